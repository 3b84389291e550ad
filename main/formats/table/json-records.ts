// Gauge records as web services give them: JSON with lists of objects, one for each reading.
import { FORMAT_LIMITS } from '../limits.ts'
import { plainName } from '../names.ts'
import { checkCount, refuse, type ReadContext } from '../read-context.ts'
import { kindOf, listedRows, type Cell, type Rows } from './cells.ts'
import { PLAIN_VALUE } from './long-form.ts'

type Members = Record<string, unknown>

/** A list of readings, with the objects that it lies in, the nearest first. */
interface Listed {
  path: string
  records: Members[]
  parents: Members[]
}

export const isObject = (value: unknown): value is Members =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** A link or a code may be wrapped, as in {"@id": …} or [{"value": …}]. */
function cellOf(value: unknown): Cell {
  if (Array.isArray(value)) return isObject(value[0]) ? cellOf(value[0]) : ''
  if (isObject(value)) return cellOf(value['@id'] ?? value.value ?? value.unitCode)
  return typeof value === 'number' && Number.isFinite(value)
    ? value
    : typeof value === 'string'
      ? value.trim()
      : ''
}

const isReading = (entry: unknown): boolean =>
  (Array.isArray(entry) || isObject(entry)) &&
  Object.values(entry).filter(
    (value) => typeof value !== 'object' && ['number', 'date'].includes(kindOf(cellOf(value))),
  ).length > 1

function* listsIn(value: unknown, path: string, parents: Members[]): Generator<Listed> {
  if (isObject(value))
    for (const [key, member] of Object.entries(value))
      yield* listsIn(member, `${path}/${key}`, [value, ...parents])
  if (!Array.isArray(value)) return
  const entries = value.slice(0, FORMAT_LIMITS.tableColumns)
  if (entries.some(isReading)) yield { path, records: value, parents }
  for (const entry of entries) if (isObject(entry)) yield* listsIn(entry, path, parents)
}

/** What the objects round a list say of it. Lists are not looked into, since they hold the other series. */
function describer({ parents }: Listed): (key: RegExp, text?: RegExp) => Cell | undefined {
  const members = (object: Members, depth: number): [string, unknown][] =>
    Object.entries(object).flatMap(([key, value]): [string, unknown][] => [
      [key, value],
      ...(isObject(value) && depth > 0 ? members(value, depth - 1) : []),
    ])
  const all = parents
    .flatMap((parent) => members(parent, 2))
    .map(([key, value]) => [key, cellOf(value)] as const)
  return (key, text = /./) =>
    all.find(([name, cell]) => key.test(name) && text.test(String(cell).slice(0, 500)))?.[1]
}

/** The readings that a GeoJSON holds as features, where they are records at a few gauges and not a survey. */
export function featureRecords({ features }: Members): Members[] | undefined {
  if (!Array.isArray(features) || !features.every(isObject)) return undefined
  const records = features.map(({ properties }) => properties).filter(isObject)
  const first = Object.entries(records[0] ?? {})
  const isDatedValue =
    first.some(([key]) => PLAIN_VALUE.test(plainName(key))) &&
    first.some(([, value]) => kindOf(cellOf(value)) === 'date')
  if (!isDatedValue || features.some(({ geometry }) => isObject(geometry) && geometry.type !== 'Point'))
    return undefined
  const places = features.map(({ geometry }) => JSON.stringify(geometry))
  const count = new Set(places).size
  if (2 * count > features.length) return undefined
  return count > 1
    ? records.map((record, i) => ({ location: `at ${places[i]?.match(/-?[\d.]+/g)?.join(', ')}`, ...record }))
    : records
}

/** The heading that the values of a lone series go by, for services that leave their unit to be known. */
function valueHeading(key: string, { grandeur_hydro, grandeur_hydro_elab, measure, unit }: Members): string {
  const hubEau = String(grandeur_hydro_elab ?? grandeur_hydro)
  if (key.startsWith('resultat_obs')) return { Q: 'discharge (L/s)', H: 'stage (mm)' }[hubEau[0]] ?? key
  const english = /-(flow|level)-[\w-]{1,60}?-(m3_?s|m[A-Z]{3}|m)(?=$|[-/])/.exec(
    String(cellOf(measure)).slice(0, 500),
  )
  if (english) return english[1] === 'flow' ? 'flow (m3/s)' : 'level (m)'
  return cellOf(unit) ? `${key} (${cellOf(unit)})` : key
}

export function jsonRows(reading: ReadContext, document: unknown): Rows {
  const kinds = [...Map.groupBy(listsIn(document, '', []), ({ path }) => path).values()]
  const size = (lists: Listed[]): number => lists.reduce((sum, { records }) => sum + records.length, 0)
  const isDated = ([{ records }]: Listed[]): number =>
    Number(Object.values(records.find(isReading)!).some((value) => kindOf(cellOf(value)) === 'date'))
  const lists = kinds.sort((a, b) => isDated(b) - isDated(a) || size(b) - size(a))[0]
  if (!lists)
    refuse(reading, {
      cause: 'The JSON holds neither GeoJSON shapes nor a list of dated readings.',
      remedy: 'If it is a case file, open or run it instead.',
    })
  const first = lists[0].records.find(isReading)!
  const value = Object.keys(first).find((key) => /^(value|resultat_obs(_elab)?)$/.test(key))
  const records = lists.flatMap((list, i) => {
    const about = describer(list)
    const absent = Number(about(/^(no_?data|missing|fill|null)_?(value)?$/i) ?? NaN)
    const context = Object.entries({
      site: lists.length > 1 ? about(/^(site|station)_?(code|id|no|name)?$/i) : undefined,
      series: lists.length > 1 ? `no. ${i + 1}` : undefined,
      parameter: about(/^(variable|parameter)_?code$/i) ?? about(/^(variable|parameter|quantity)_?(name)?$/i),
      measure: about(/./, /-(flow|level)-[\w-]+-m/),
      unit: about(/^units?(.?(code|name|symbol|of.?measure))?$/i),
    }).filter(([, cell]) => cell !== undefined)
    return list.records.map((record): Members => {
      if (!isObject(record))
        return lists.length > 1 ? { ...Object.fromEntries(context), ...(record as object) } : record
      const isAbsent = value !== undefined && Number(record[value]) === absent
      return {
        ...record,
        ...Object.fromEntries(context.filter(([key]) => !(key in record))),
        ...(isAbsent && { [value]: '' }),
      }
    })
  })
  const sample = records.find(isReading)!
  const isTime = (key: string): boolean => kindOf(cellOf(sample[key])) === 'date' || /^(t|time)$/i.test(key)
  const keys = Object.keys(sample).filter(
    (key) =>
      !value ||
      key === value ||
      isTime(key) ||
      kindOf(cellOf(sample[key])) !== 'number' ||
      /param|site|station|statistic|series/i.test(key),
  )
  checkCount(reading, keys.length * records.length, FORMAT_LIMITS.tableCells, 'cells')
  // The dates come first and the values next, so that a column's position does not depend on what else is sent.
  const rank = (key: string): number => (isTime(key) ? 0 : key === value ? 1 : 2)
  if (value) keys.sort((a, b) => rank(a) - rank(b))
  const headings = new Set(value ? records.map((record) => valueHeading(value, record ?? {})) : [])
  const header = {
    cells: keys.map((key) => (key === value && headings.size === 1 ? [...headings][0] : key)),
    line: 0,
  }
  const rows = records.map((record, i) => ({ cells: keys.map((key) => cellOf(record?.[key])), line: i + 1 }))
  return listedRows('JSON records', 'record', Array.isArray(sample) ? rows : [header, ...rows])
}
