// The one table of quantities: each one's unit in a case, its US customary unit, and every unit that is understood.

export const FOOT = 0.3048
export const SURVEY_FOOT = 1200 / 3937
const MILE = 5280 * FOOT
const ACRE = 43_560 * FOOT ** 2
const POUND = 0.45359237
const US_GALLON = 0.003785411784
const DAY = 86_400
const LANGLEY = 41_840

/** A pattern is for text that `tidy` has been through. Without one, only the symbol itself is understood. */
type Row = [symbol: string, factor: number, pattern?: RegExp, offset?: number]

/** Each dimension's first unit is the case's. */
const UNITS = {
  length: [
    ['m', 1, /^m(\+?(aod|od|ahd|asl|amsl|msl|nap|ngf|nn|nhn|taw|slm|snm|nm|[uü](nn|nhn|a|m)|ald|asd))?$/],
    ['cm', 0.01],
    ['mm', 0.001],
    ['ft', FOOT, /^(international|intl)?ft(navd(88)?|ngvd(29)?|msl|asl)?$/],
    ['US ft', SURVEY_FOOT, /^(us-?(survey)?ft|ft-?us|surveyft)$/],
    ['in', 0.0254, /^(in|inch|inches)$/],
    ['dm', 0.1],
    ['km', 1000],
    ['mi', MILE, /^(mi|miles?)$/],
  ],
  discharge: [
    ['m³/s', 1, /^(m3\/?s|cumecs?|cms|cbm\/s|mc\/s)$/],
    ['ft³/s', FOOT ** 3, /^(ft3\/?s|cfs|cusecs?)$/],
    ['L/s', 0.001, /^(l\/s|lps|dm3\/s)$/],
    ['L/min', 0.001 / 60],
    ['m³/min', 1 / 60],
    ['m³/h', 1 / 3600],
    ['m³/d', 1 / DAY],
    ['ML/d', 1000 / DAY, /^(ml\/d|mld)$/],
    ['kcfs', 1000 * FOOT ** 3],
    ['US gal/min', US_GALLON / 60, /^(gpm|(us)?gal\/min)$/],
    ['US Mgal/d', (1e6 * US_GALLON) / DAY, /^(mgd|(us)?mgal\/d)$/],
  ],
  speed: [
    ['m/s', 1],
    ['cm/s', 0.01],
    ['ft/s', FOOT, /^(ft\/s|fps)$/],
    ['km/h', 1 / 3.6],
    ['mph', MILE / 3600],
  ],
  /** Also dispersion and viscosity. */
  'unit discharge': [
    ['m²/s', 1],
    ['ft²/s', FOOT ** 2],
  ],
  concentration: [
    ['mg/L', 1, /^(mg\/l|g\/m3|ppm|mg\/dm3)$/],
    ['µg/L', 0.001, /^([uμ]g\/l|mg\/m3|ppb)$/],
    ['ng/L', 1e-6],
    ['g/L', 1000, /^(g\/l|kg\/m3)$/],
  ],
  time: [
    ['s', 1],
    ['min', 60],
    ['h', 3600],
    ['d', DAY],
  ],
  area: [
    ['m²', 1, /^(m2|sqm)$/],
    ['ft²', FOOT ** 2, /^(ft2|sqft)$/],
    ['ha', 1e4],
    ['acres', ACRE, /^(ac|acres?)$/],
    ['km²', 1e6],
    ['mi²', MILE ** 2, /^(mi2|sqmi)$/],
  ],
  volume: [
    ['m³', 1],
    ['ft³', FOOT ** 3],
    ['L', 0.001],
    ['US gal', US_GALLON, /^(us)?gal(lons?)?$/],
    ['acre-ft', ACRE * FOOT, /^ac(re)?-?ft$/],
  ],
  mass: [
    ['kg', 1],
    ['lb', POUND, /^(lbs?|pounds?)$/],
    ['g', 0.001],
    ['t', 1000, /^(t|tonnes?)$/],
  ],
  load: [
    ['kg/s', 1],
    ['lb/s', POUND],
    ['g/s', 0.001],
    ['kg/h', 1 / 3600],
    ['lb/h', POUND / 3600],
    ['kg/d', 1 / DAY],
    ['lb/d', POUND / DAY, /^lbs?\/d$/],
  ],
  temperature: [
    ['°C', 1, /^(°|deg(rees?)?)?c(elsius)?$/],
    ['°F', 5 / 9, /^(°|deg(rees?)?)?f(ahrenheit)?$/, -160 / 9],
  ],
  'temperature difference': [
    ['Δ°C', 1, /^(k|(δ?°|deg)?c)$/],
    ['Δ°F', 5 / 9, /^(δ?°|deg)?f$/],
  ],
  /** Of rain, infiltration and settling. */
  intensity: [
    ['mm/h', 1],
    ['in/h', 25.4],
    ['mm/d', 1 / 24],
    ['in/d', 25.4 / 24],
    ['m/d', 1000 / 24],
    ['ft/d', (1000 * FOOT) / 24],
  ],
  acceleration: [
    ['m/s²', 1],
    ['ft/s²', FOOT],
  ],
  stress: [
    ['Pa', 1, /^(pa|n\/m2)$/],
    ['lb/ft²', (POUND * 9.80665) / FOOT ** 2, /^(lbf?\/ft2|psf)$/],
  ],
  'weir coefficient': [
    ['√m/s', 1],
    ['√ft/s', Math.sqrt(FOOT)],
  ],
  'bed demand': [
    ['g/m²/d', 1],
    ['g/ft²/d', 1 / FOOT ** 2],
  ],
  irradiance: [
    ['W/m²', 1],
    ['ly/d', LANGLEY / DAY],
  ],
} satisfies Record<string, Row[]>

/** What stands for each SI unit with `units: "us"`. The rest, such as mg/L and seconds, are the same in both. */
const US_CUSTOMARY: Record<string, string> = {
  m: 'ft',
  cm: 'in',
  mm: 'in',
  km: 'mi',
  'm³/s': 'ft³/s',
  'L/s': 'US gal/min',
  'm/s': 'ft/s',
  'm²/s': 'ft²/s',
  'm²': 'ft²',
  ha: 'acres',
  'km²': 'mi²',
  'm³': 'ft³',
  kg: 'lb',
  'kg/s': 'lb/s',
  'g/s': 'lb/d',
  'kg/h': 'lb/h',
  'kg/d': 'lb/d',
  '°C': '°F',
  'Δ°C': 'Δ°F',
  'mm/h': 'in/h',
  'm/d': 'ft/d',
  'm/s²': 'ft/s²',
  Pa: 'lb/ft²',
  '√m/s': '√ft/s',
  'g/m²/d': 'g/ft²/d',
}

export type Dimension = keyof typeof UNITS

export interface Unit {
  symbol: string
  dimension: Dimension
  /** A value times `factor`, plus `offset`, is in the case's unit of that dimension. */
  factor: number
  offset?: number
}

const WORDS: [RegExp, string][] = [
  [/(â(?=[³²µ]))|[()[\]^*.·_]/g, ''],
  [/\ufffd+(?=\/s)|\?(?=\/s)/, '3'],
  [/\b(per|pro|par|por|al)\b/g, '/'],
  [/kubikmeter|(mètres?|metres?|metros?|metri) (cubes?|c[uú]bicos?|cubi)|kubieke meter/g, 'm3'],
  [/(centi|zenti|centí)(mètres?|meter|metr[oi]s?)\b/g, 'cm'],
  [/\bmetr[oi]s?\b/g, 'm'],
  [/\bpieds?\b/g, 'ft'],
  [/\blitr[oi]s?\b/g, 'l'],
  [/centi(?=met)/g, 'c'],
  [/milli(?=m[eè]t|gram)/g, 'm'],
  [/micro(?=gram)/g, 'u'],
  [/kilo(?=met|gram)/g, 'k'],
  [/mega(?=lit)/g, 'm'],
  [/met(re|er)[sn]?|mètres?/g, 'm'],
  [/f(ee|oo)t/g, 'ft'],
  [/lit(re|er)s?/g, 'l'],
  [/grams?/g, 'g'],
  [/\b(sec(ond)?e?s?|sek(unden?)?|seg(undos?)?|second[oi])\b/g, 's'],
  [/\b(minut(es?|en|os?)|mins|mn)\b/g, 'min'],
  [/\b(hours?|hrs?|heures?|std|stunden?|horas?)\b/g, 'h'],
  [/\b(days?|jours?|tage)\b/g, 'd'],
  [/\bcu(?:bic)? *(m|ft)\b/, '$13'],
  [/ *(s|l)[-−]1$/, '/$1'],
  [/ *m[-−]3$/, '/m3'],
  [/\s/g, ''],
]

function tidy(text: string): string {
  const [mojibake, ...rest] = WORDS
  const plain = text
    .slice(0, 60)
    .toLowerCase()
    .trim()
    .replace(...mojibake)
    .normalize('NFKC')
  return rest.reduce((words, [pattern, short]) => words.replace(pattern, short), plain)
}

const TABLE = (Object.entries(UNITS) as [Dimension, Row[]][]).flatMap(([dimension, rows]) =>
  rows.map(([symbol, factor, pattern, offset]) => ({
    unit: { symbol, dimension, factor, ...(offset && { offset }) } as Unit,
    spelt: pattern ?? tidy(symbol),
  })),
)
const BY_SYMBOL = new Map(TABLE.map(({ unit }) => [unit.symbol, unit]))

/** A unit as people write it: "cfs", "cubic metres per second", "m3 s-1". */
export function parseUnit(text: string, among?: readonly Dimension[]): Unit | undefined {
  const given = tidy(text)
  return TABLE.find(
    ({ unit, spelt }) =>
      (!among || among.includes(unit.dimension)) &&
      (typeof spelt === 'string' ? spelt === given : spelt.test(given)),
  )?.unit
}

export const unitBySymbol = (symbol: string): Unit | undefined => BY_SYMBOL.get(symbol)

/** The case's unit comes first. */
export const unitSymbols = (dimension: Dimension): string[] => UNITS[dimension].map(([symbol]) => symbol)

export const SI_WITH_US_UNIT = Object.keys(US_CUSTOMARY)

export const usCustomary = (symbol: string): Unit | undefined =>
  Object.hasOwn(US_CUSTOMARY, symbol) ? BY_SYMBOL.get(US_CUSTOMARY[symbol]) : undefined

/** Between two units of one dimension. */
export function convertUnit(value: number, from: Unit, to: Unit): number {
  if (from === to) return value
  return (value * from.factor + ((from.offset ?? 0) - (to.offset ?? 0))) / to.factor
}

export const DEFAULT_SUBSTANCE_UNIT = 'mg/L'
/** Those that are offered. Any other is taken as it is written. */
export const SUBSTANCE_UNITS = ['mg/L', 'µg/L', 'ng/L', 'g/L', 'CFU/100 mL', 'Bq/L', '°C']

export interface SubstanceUnit {
  /** Of its concentrations and limits. */
  unit: string
  /** Of its masses and budgets: kg, CFU, Bq or °C·m³. */
  amountUnit: string
  /** The amount in a cubic metre at a concentration of 1. */
  amountPerVolume: number
}

const PER_CUBIC_METRE: Record<string, number> = { m3: 1, l: 1e3, dm3: 1e3, '100ml': 1e4, dl: 1e4, ml: 1e6 }

/** What follows from the unit that a substance is counted in. */
export function substanceUnit(given = DEFAULT_SUBSTANCE_UNIT): SubstanceUnit {
  const known = parseUnit(given, ['concentration', 'temperature'])
  if (known?.dimension === 'concentration')
    return { unit: known.symbol, amountUnit: 'kg', amountPerVolume: known.factor / 1000 }
  const unit = known?.symbol ?? given.trim()
  const [, counted, volume] = /^(.+?)\s*(?:\/|\bper\b)\s*([^/]+)$/.exec(unit) ?? []
  const volumes = volume && Object.hasOwn(PER_CUBIC_METRE, tidy(volume)) && PER_CUBIC_METRE[tidy(volume)]
  if (!volumes) return { unit, amountUnit: `${unit}·m³`, amountPerVolume: 1 }
  // A mass of an element, as in "mg N/L", is a mass.
  const mass = parseUnit(`${counted.split(/[ -]/)[0]}/L`, ['concentration'])
  return mass
    ? { unit, amountUnit: 'kg', amountPerVolume: (mass.factor * volumes) / 1e6 }
    : { unit, amountUnit: counted, amountPerVolume: volumes }
}
