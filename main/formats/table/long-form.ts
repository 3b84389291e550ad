// Records as agencies publish them: one reading on each row, beside columns that say whose it is, of what, and in which unit.
import { quoted } from '../../../solver/index.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import { plainName } from '../names.ts'
import { checkCount, refuse, type ReadContext } from '../read-context.ts'
import { parseUnit } from '../units.ts'
import { isMissing } from './cells.ts'
import { valueColumns } from './columns.ts'
import { dimensionOf, parseHeading, roleOfUnit, usgsParameter, type Heading } from './headings.ts'
import { isUnitColumn, type Column, type Table } from './table.ts'
import type { Timeline } from './timeline.ts'

type Meaning = Pick<Heading, 'role' | 'unit'>

const IDENTIFIER = String.raw`( ?(id|no|nr|number|nummer|code|cd|name|nom|reference|identifier))?`
/** Columns that say what was measured, and those that say where or how. */
const WHAT = new RegExp(
  String.raw`^(param(eter|etre|etro)?|parm|variable|measure|quantity|characteristic|determinand|grandeur( hydro( elab)?)?|messgro(ss|ß)e)${IDENTIFIER}$`,
)
const WHOSE = new RegExp(
  String.raw`^(code |libelle )?((monitoring )?location|site|station|gauge|estacion|messstelle|statistic|stat|(time )?series|ts|sensor)${IDENTIFIER}$`,
)
/** A column of readings that says nothing itself of what they are. */
export const PLAIN_VALUE =
  /^(value|val|valeur|valor|valore|wert|messwert|waarde|result|reading|result measure( ?value)?|resultat obs( elab)?)$/

/** What a service means by its name or code for a quantity. */
function meaningOf(text: string, key: Column): Meaning {
  // Hub'Eau gives discharges in L/s and stages in mm.
  if (/^grandeur.hydro/i.test(key.name))
    return /^Q/i.test(text) ? { role: 'discharge', unit: 'L/s' } : { role: 'level', unit: 'mm' }
  // England's Environment Agency puts the quantity and the unit in the measure's name.
  const measure = /-(flow|level)-[\w-]{1,60}?-(m3_?s|m[A-Z]{3}|m)(?=$|[-/])/.exec(text.slice(0, 500))
  if (measure)
    return measure[1] === 'flow' ? { role: 'discharge', unit: 'm3/s' } : { role: 'level', unit: 'm' }
  // A spreadsheet drops a code's leading zeros. One that is not known is never picked unasked.
  if (/^\d{2,5}$/.test(text) && /^par/i.test(key.name))
    return usgsParameter(text.padStart(5, '0')) ?? { role: 'flag' }
  return parseHeading(text)
}

/** The columns whose cells tell one series from another. A row's own number does not. */
function keyColumns(table: Table, { seconds, columns }: Timeline): Column[] {
  const timesRepeat = new Set(seconds).size < seconds.length
  const others = table.columns.filter((column) => !columns.includes(column))
  const count = (column: Column): number => new Set(column.texts()).size
  const named = others.filter((column) => {
    const name = plainName(column.name)
    if (column.unit || !(WHAT.test(name) || WHOSE.test(name))) return false
    if (column.kind === 'text')
      return timesRepeat || WHAT.test(name) || count(column) < Math.max(2, table.rowCount)
    const isCoded = column.kind === 'number' && column.numbers().every(Number.isInteger)
    return isCoded && (/ (id|no|nr|number|code|cd)$|^code /.test(name) || timesRepeat)
  })
  if (!timesRepeat || named.some((column) => count(column) > 1)) return named
  const separates = (column: Column): boolean =>
    column.kind === 'text' &&
    column.role !== 'flag' &&
    !isUnitColumn(column) &&
    2 * count(column) <= table.rowCount &&
    2 * new Set(seconds).size <= table.rowCount + count(column) &&
    new Set(column.texts().map((text, row) => `${seconds[row]} ${text}`)).size === table.rowCount
  return [...named, ...others.filter(separates).slice(0, 1)]
}

/** Of several columns of units, each follows its values. One alone is for the values that it fits. */
function unitColumnFor(table: Table, column: Column, values: Column[]): Column | undefined {
  const units = table.columns.filter(isUnitColumn)
  const next = table.columns[table.columns.findIndex(({ numbers }) => numbers === column.numbers) + 1]
  if (units.length !== 1) return units.includes(next) ? next : undefined
  const dimension = parseUnit(units[0].texts()[0])?.dimension
  const fits = column.role
    ? dimension !== undefined && dimensionOf(column.role) === dimension
    : PLAIN_VALUE.test(plainName(column.name)) || next === units[0]
  return values.length === 1 || fits ? units[0] : undefined
}

function splitColumn(
  reading: ReadContext,
  column: Column,
  keys: Column[],
  units: Column | undefined,
): Column[] {
  const groups = [
    ...Map.groupBy(column.numbers().keys(), (row) => keys.map((key) => key.texts()[row]).join('\n')).values(),
  ]
  checkCount(reading, groups.length, FORMAT_LIMITS.tableColumns, 'series')
  const varying = keys.filter((key) => groups.some(([row]) => key.texts()[row] !== key.texts()[groups[0][0]]))
  const isPlain = column.role === undefined
  return groups.flatMap((group) => {
    // One series may change its unit part of the way through, or lack it where it has no reading.
    const byUnit = Map.groupBy(
      group.filter((row) => !isMissing(units?.texts()[row])),
      (row) => parseUnit(units!.texts()[row])?.symbol ?? units!.texts()[row],
    )
    return (byUnit.size > 1 ? [...byUnit.values()] : [group]).map((rows): Column => {
      const meanings = keys
        .filter((key) => isPlain && !WHOSE.test(plainName(key.name)))
        .map((key) => meaningOf(key.texts()[rows[0]], key))
      const stated = units && rows.map((row) => units.texts()[row]).find((text) => !isMissing(text))
      const unit =
        stated ??
        column.unit ??
        meanings.find((meaning) => meaning.unit)?.unit ??
        (/^resultat.obs/i.test(column.name) ? 'L/s or mm' : undefined)
      const roles = [column.role, ...meanings.map(({ role }) => role), roleOfUnit(unit)]
      const role = roles.find((found) => found && found !== 'flag') ?? roles.find(Boolean)
      if (groups.length === 1 && byUnit.size < 2) return { ...column, unit, role }
      const name = [column.name, ...varying.map((key) => key.texts()[rows[0]].split('/').at(-1))].join(' ')
      return {
        ...column,
        heading: unit ? `${name} (${unit})` : name,
        name,
        unit,
        role,
        rows,
        numbers() {
          const [all, own] = [column.numbers(), new Float64Array(column.numbers().length).fill(NaN)]
          for (const row of rows) own[row] = all[row]
          return own
        },
      }
    })
  })
}

/** A column for each series that the table holds. */
export function seriesColumns(reading: ReadContext, table: Table, timeline: Timeline): Column[] {
  const keys = keyColumns(table, timeline)
  const found = valueColumns(table, [...timeline.columns, ...keys])
  const measured = found.filter(({ role }) => role !== 'longitude' && role !== 'latitude')
  const plain = measured.filter(({ name }) => PLAIN_VALUE.test(plainName(name)))
  const values = keys.length > 0 && plain.length === 1 ? plain : measured
  const split = new Map(
    values.map((column) => {
      const units = unitColumnFor(table, column, values)
      const isSimple = keys.length === 0 && !units && !/^resultat.obs/i.test(column.name)
      return [column.numbers, isSimple ? [column] : splitColumn(reading, column, keys, units)]
    }),
  )
  const wanted = reading.reference.column
  const several = table.columns.find(
    (column, i) =>
      (split.get(column.numbers)?.length ?? 0) > 1 && (wanted === column.heading || wanted === i + 1),
  )
  if (several) {
    const choices = split.get(several.numbers)!.map(({ heading }) => ({ value: heading, label: heading }))
    refuse(reading, {
      cause: `The column ${quoted(several.heading)} holds ${choices.length} series, such as ${quoted(choices[0].label)}.`,
      remedy: 'Set "column" to the name of the one that you mean.',
      question: { key: 'column', choices },
    })
  }
  return [...split.values()].flat()
}
