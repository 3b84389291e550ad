// Gauge records as web services give them: JSON with a list of objects, one for each reading.
import { FORMAT_LIMITS } from '../limits.ts'
import { checkCount, refuse, type ReadContext } from '../read-context.ts'
import { kindOf, listedRows, type Cell, type Rows } from './cells.ts'

type Members = Record<string, unknown>

export const isObject = (value: unknown): value is Members =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

function* everything(value: unknown, key = ''): Generator<[string, unknown]> {
  yield [key, value]
  if (Array.isArray(value)) for (const entry of value.slice(0, 5)) yield* everything(entry, key)
  else if (isObject(value))
    for (const [name, member] of Object.entries(value)) yield* everything(member, name)
}

const cellOf = (value: unknown): Cell =>
  typeof value === 'number' && Number.isFinite(value) ? value : typeof value === 'string' ? value.trim() : ''

/** The heading of the values, for services that leave their unit to be known. */
function valueHeading(key: string, record: Members, parts: [string, unknown][]): string {
  if (key.startsWith('resultat_obs')) {
    // Hub'Eau gives discharges in L/s and stages in mm.
    const measure = String(record.grandeur_hydro_elab ?? record.grandeur_hydro)
    return measure.startsWith('Q') ? 'discharge (L/s)' : measure.startsWith('H') ? 'stage (mm)' : key
  }
  const texts = parts.flatMap(([name, value]) =>
    typeof value === 'string' ? [[name, value.slice(0, 500)]] : [],
  )
  // England's Environment Agency puts the quantity and the unit in the measure's name.
  const measure = texts
    .map(([, text]) => /-(flow|level)-[\w-]{1,60}?-(m3_?s|m[A-Z]{3}|m)(?=$|[-/])/.exec(text))
    .find(Boolean)
  if (measure) return measure[1] === 'flow' ? 'flow (m3/s)' : 'level (m)'
  const unit = texts.find(([name]) => /^units?(.?(code|name|of.?measure))?$/i.test(name))?.[1]
  return unit ? `${key} (${unit})` : key
}

export function jsonRows(reading: ReadContext, document: unknown): Rows {
  const parts = [...everything(document)]
  const isReading = (entry: unknown): boolean =>
    (Array.isArray(entry) || isObject(entry)) &&
    Object.values(entry).filter((value) => ['number', 'date'].includes(kindOf(cellOf(value)))).length > 1
  const lists = parts
    .map(([, value]) => value)
    .filter((value): value is Members[] => Array.isArray(value) && isReading(value[0]))
  const records = lists.sort((a, b) => b.length - a.length)[0]
  if (!records)
    refuse(reading, {
      cause: 'The JSON holds neither GeoJSON shapes nor a list of dated readings.',
      remedy: 'If it is a case file, open or run it instead.',
    })
  const all = Object.keys(records[0])
  const value = all.find((key) => /^(value|resultat_obs(_elab)?)$/.test(key))
  const keys = value
    ? [...all.filter((key) => kindOf(cellOf(records[0][key])) === 'date' || /^(t|time)$/i.test(key)), value]
    : all
  checkCount(reading, keys.length * records.length, FORMAT_LIMITS.tableCells, 'cells')
  const header = {
    cells: keys.map((key) => (key === value ? valueHeading(key, records[0], parts) : key)),
    line: 0,
  }
  const rows = records.map((record, i) => ({ cells: keys.map((key) => cellOf(record?.[key])), line: i + 1 }))
  return listedRows('JSON records', 'record', Array.isArray(records[0]) ? rows : [header, ...rows])
}
