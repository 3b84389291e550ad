import { listed, quoted, type Quantity, type Question } from '../../solver/index.ts'
import { refuse, warn, type ReadContext } from './read-context.ts'

export type Dimension = 'length' | 'discharge' | 'speed' | 'unit discharge' | 'concentration' | 'time'

export interface Unit {
  symbol: string
  dimension: Dimension
  /** To the case's unit of that dimension. */
  factor: number
}

const FOOT = 0.3048
const US_GALLON = 0.003785411784
const DAY = 86_400

/** Each dimension's first unit is the case's. Patterns are for text that `tidy` has been through. */
const UNITS: Record<Dimension, [symbol: string, factor: number, pattern: RegExp][]> = {
  length: [
    ['m', 1, /^m(\+?(aod|od|ahd|asl|amsl|msl|nap|ngf|nn|nhn|taw|slm|snm|nm|[uü](nn|nhn|a|m)|ald|asd))?$/],
    ['cm', 0.01, /^cm$/],
    ['mm', 0.001, /^mm$/],
    ['ft', FOOT, /^(international|intl)?ft(navd(88)?|ngvd(29)?|msl|asl)?$/],
    ['US ft', 1200 / 3937, /^(us-?(survey)?ft|ft-?us|surveyft)$/],
    ['in', 0.0254, /^(in|inch|inches)$/],
    ['dm', 0.1, /^dm$/],
    ['km', 1000, /^km$/],
  ],
  discharge: [
    ['m³/s', 1, /^(m3\/?s|cumecs?|cms|cbm\/s|mc\/s)$/],
    ['ft³/s', FOOT ** 3, /^(ft3\/?s|cfs|cusecs?)$/],
    ['L/s', 0.001, /^(l\/s|lps|dm3\/s)$/],
    ['L/min', 0.001 / 60, /^l\/min$/],
    ['m³/min', 1 / 60, /^m3\/min$/],
    ['m³/h', 1 / 3600, /^m3\/h$/],
    ['m³/d', 1 / DAY, /^m3\/d$/],
    ['ML/d', 1000 / DAY, /^(ml\/d|mld)$/],
    ['kcfs', 1000 * FOOT ** 3, /^kcfs$/],
    ['US gal/min', US_GALLON / 60, /^(gpm|(us)?gal\/min)$/],
    ['US Mgal/d', (1e6 * US_GALLON) / DAY, /^(mgd|(us)?mgal\/d)$/],
  ],
  speed: [
    ['m/s', 1, /^m\/s$/],
    ['cm/s', 0.01, /^cm\/s$/],
    ['ft/s', FOOT, /^(ft\/s|fps)$/],
  ],
  'unit discharge': [
    ['m²/s', 1, /^m2\/s$/],
    ['ft²/s', FOOT ** 2, /^ft2\/s$/],
  ],
  concentration: [
    ['mg/L', 1, /^(mg\/l|g\/m3|ppm|mg\/dm3)$/],
    ['µg/L', 0.001, /^([uμ]g\/l|mg\/m3|ppb)$/],
    ['ng/L', 1e-6, /^ng\/l$/],
    ['g/L', 1000, /^(g\/l|kg\/m3)$/],
  ],
  time: [
    ['s', 1, /^s$/],
    ['min', 60, /^min$/],
    ['h', 3600, /^h$/],
    ['d', DAY, /^d$/],
  ],
}

const WORDS: [RegExp, string][] = [
  [/(â(?=[³²µ]))|[()[\]^*.·_]/g, ''],
  [/\ufffd+(?=\/s)|\?(?=\/s)/, '3'],
  [/\bper\b|\bpro\b/g, '/'],
  [/centi(?=met)/g, 'c'],
  [/milli(?=met|gram)/g, 'm'],
  [/micro(?=gram)/g, 'u'],
  [/kilo(?=met|gram)/g, 'k'],
  [/mega(?=lit)/g, 'm'],
  [/met(re|er)[sn]?|mètres?/g, 'm'],
  [/f(ee|oo)t/g, 'ft'],
  [/lit(re|er)s?/g, 'l'],
  [/grams?/g, 'g'],
  [/\b(sec(ond)?e?s?|sek(unden?)?|segundos?)\b/g, 's'],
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

export function parseUnit(text: string): Unit | undefined {
  const spelt = tidy(text)
  for (const dimension of Object.keys(UNITS) as Dimension[])
    for (const [symbol, factor, pattern] of UNITS[dimension])
      if (pattern.test(spelt)) return { symbol, dimension, factor }
  return undefined
}

export const caseUnit = (dimension: Dimension): string => UNITS[dimension][0][0]

export function unitQuestion(dimension: Dimension): Question {
  return { key: 'unit', choices: UNITS[dimension].map(([symbol]) => ({ value: symbol, label: symbol })) }
}

/** Friction has no one dimension: Manning's n is the same number in metres and in feet. */
export const DIMENSIONS: Record<Quantity, Dimension | undefined> = {
  bed: 'length',
  level: 'length',
  depth: 'length',
  u: 'speed',
  v: 'speed',
  speed: 'speed',
  qx: 'unit discharge',
  qy: 'unit discharge',
  friction: undefined,
  discharge: 'discharge',
  concentration: 'concentration',
}

/** A unit that the user gave, as the value of `key`. */
export function givenUnit(reading: ReadContext, key: string, text: string, wanted?: Dimension): Unit {
  const unit = parseUnit(text)
  if (unit && (!wanted || unit.dimension === wanted)) return unit
  const symbols = wanted ? UNITS[wanted].map(([symbol]) => symbol) : ['m', 'cm', 'ft', 'm3/s', 'ft3/s', 'L/s']
  return refuse(reading, {
    cause: `${quoted(text)} is not a known unit${wanted ? ` of ${wanted}` : ''}.`,
    remedy: `Set "${key}" to ${listed(symbols, 'or')}.`,
    question: wanted && key === 'unit' ? unitQuestion(wanted) : undefined,
  })
}

/** The unit of some values: the user's word, or else the file's. Undefined leaves them as they are. */
export function unitOf(
  reading: ReadContext,
  values: { name: string; unit?: string },
  wanted: Dimension | undefined,
  key: 'unit' | 'levelUnit' | 'timeUnit' = 'unit',
): Unit | undefined {
  const declared = values.unit ? parseUnit(values.unit) : undefined
  const answer = reading.reference[key]
  if (answer !== undefined) {
    const given = givenUnit(reading, key, answer, wanted)
    const cause = `The file gives ${quoted(values.name)} in ${declared?.symbol}, but it was read as ${given.symbol}, as "${key}" says.`
    if (declared && declared.symbol !== given.symbol)
      warn(reading, { cause, remedy: `Remove "${key}" if the file is right.` })
    return given
  }
  if (!wanted || !values.unit || declared?.dimension === wanted) return declared
  // A substance may be counted in anything, such as cfu/100 mL.
  if (!declared && wanted === 'concentration') {
    warn(reading, {
      cause: `${quoted(values.name)} is in ${quoted(values.unit)}. Its numbers are used unchanged, and shown as mg/L.`,
    })
    return undefined
  }
  return refuse(reading, {
    cause: `${quoted(values.name)} is in ${quoted(values.unit)}, which is not a known unit of ${wanted}.`,
    remedy: `Choose other values from the file, or set "${key}" if these are the right ones.`,
    question: key === 'unit' ? unitQuestion(wanted) : undefined,
  })
}

export function converted(values: Float64Array, unit: Unit | undefined, offset = 0): Float64Array {
  const factor = unit?.factor ?? 1
  if (factor === 1 && offset === 0) return values
  // Dividing gives 1.15 m for 115 cm, where multiplying gives 1.1500000000000001.
  const divisor = 1 / factor
  return values.map((value) => (Number.isInteger(divisor) ? value / divisor : value * factor) + offset)
}
