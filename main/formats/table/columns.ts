// Picks the column that the user means, and gives its values in the case's units.
import { listed, quoted, rangeOf, suggestion, type Quantity, type Question } from '../../../solver/index.ts'
import { plainName, roleOf, type Role } from '../names.ts'
import { refuse, type ReadContext } from '../read-context.ts'
import { isCustomaryCode, isNoDataCode } from '../text/numbers.ts'
import { converted, DIMENSIONS, parseUnit, unitOf, type Dimension, type Unit } from '../units.ts'
import { dimensionOf, unitInNotes } from './headings.ts'
import type { Column, Table } from './table.ts'

interface Named {
  name: string
  heading?: string
  role?: Role
}

type ChoiceKey = 'column' | 'variable' | 'timeColumn'

const labelOf = ({ heading, name }: Named): string => heading ?? name

export function choiceQuestion(key: ChoiceKey, choices: Named[]): Question | undefined {
  return choices.length > 0
    ? { key, choices: choices.map(labelOf).map((label) => ({ value: label, label })) }
    : undefined
}

/** By its heading, with or without its unit and in any letter case, or by another language's name for it. */
export function findNamed<Choice extends Named>(
  reading: ReadContext,
  key: ChoiceKey,
  wanted: string,
  choices: Choice[],
): Choice {
  const role = roleOf(wanted)
  const tests: ((choice: Choice) => boolean)[] = [
    (choice) => labelOf(choice) === wanted.trim(),
    (choice) => [labelOf(choice), choice.name].some((name) => plainName(name) === plainName(wanted)),
    (choice) =>
      key === 'variable' &&
      role !== undefined &&
      /^(water depth|free surface|bottom( friction)?|velocity [uv])$/.test(plainName(wanted)) &&
      choice.role === role,
  ]
  const found = tests.map((test) => choices.filter(test)).find(({ length }) => length > 0) ?? []
  if (found.length === 1) return found[0]
  if (found.length > 1)
    refuse(reading, {
      cause: `The file has ${found.length} ${key}s named ${quoted(wanted)}.`,
      remedy: 'Rename all but one of them.',
    })
  const names = choices.map(labelOf)
  return refuse(reading, {
    cause: `The file has no ${key} ${quoted(wanted)}${names.length > 0 ? `: it has ${listed(names.map(quoted), 'and')}` : ''}.`,
    remedy:
      names.length > 0
        ? suggestion(wanted, names).replace(/^Use .*/, `Set "${key}" to one of these.`)
        : `Remove "${key}", or use another file.`,
    question: choiceQuestion(key, choices),
  })
}

/** The roles that will do for a quantity, the best first. A height is a bed or a level, as it is used. */
function acceptedRoles(quantity: Quantity, choices: Named[]): (Role | undefined)[][] {
  if (quantity === 'level') return [['level'], ['bed'], [undefined]]
  if (quantity !== 'bed') return [[quantity], [undefined]]
  // Beside soundings, a name that is not known may be the bed's, or the water's temperature.
  const hasUnknown = choices.some(({ role }) => role === undefined)
  return hasUnknown ? [['bed'], [undefined, 'level', 'depth']] : [['bed'], ['level'], ['depth']]
}

/** The one choice that holds the quantity. Where there are more, or only others, the user is asked. */
export function findQuantity<Choice extends Named>(
  reading: ReadContext,
  key: ChoiceKey,
  quantity: Quantity,
  choices: Choice[],
): Choice {
  const fitting = acceptedRoles(quantity, choices)
    .map((roles) => choices.filter((choice) => roles.includes(choice.role)))
    .find(({ length }) => length > 0)
  if (fitting?.length === 1) return fitting[0]
  const names = listed((fitting ?? choices).map(labelOf).map(quoted), fitting ? 'or' : 'and')
  return refuse(reading, {
    cause: fitting
      ? `The ${quantity} could be ${names}.`
      : `The file has no ${key} that looks like the ${quantity}${names && `: it has ${names}`}.`,
    remedy: names ? `Set "${key}" to the one that you mean.` : 'Use another file.',
    question: choiceQuestion(key, choices),
  })
}

/** The columns that could be values. A lone one may take its unit from the table's title. */
export function valueColumns(table: Table, except: (Column | undefined)[]): Column[] {
  const numeric = table.columns.filter((column) => column.kind === 'number' && !except.includes(column))
  const plain = numeric.filter(({ role }) => role !== 'flag' && role !== 'label')
  const columns = plain.length > 0 ? plain : numeric
  const noted = unitInNotes(table.notes)
  const dimension = parseUnit(noted?.unit ?? '')?.dimension
  return columns.map((column) => {
    const applies = column.role ? dimensionOf(column.role) === dimension : columns.length === 1
    return noted && !column.unit && applies
      ? { ...column, unit: noted.unit, role: column.role ?? noted.role }
      : column
  })
}

/** A position counts from 1, over all the columns of the file. */
export function chooseColumn(
  reading: ReadContext,
  table: Table,
  choices: Column[],
  key: ChoiceKey,
  quantity: Quantity,
): Column {
  const wanted = reading.reference[key]
  if (wanted === undefined) {
    // The column that is named for the quantity must not be passed over for having words in it.
    const worded = table.columns.find(({ kind, role }) => kind === 'text' && role === quantity)
    if (worded && !choices.some(({ role }) => role === quantity))
      refuse(reading, {
        place: table.place(0),
        cause: `The column ${quoted(worded.heading)} holds text, such as ${quoted(worded.texts()[0])}, and not numbers.`,
        remedy: `Keep only numbers in its cells, with the unit in its heading, or set "${key}" to another.`,
      })
    return findQuantity(reading, key, quantity, choices)
  }
  const isPosition =
    typeof wanted === 'number' ||
    (/^\d+$/.test(wanted) && !table.columns.some(({ heading }) => heading === wanted))
  const column = isPosition
    ? table.columns[Number(wanted) - 1]
    : table.columns.find(({ heading, kind }) => heading === wanted && kind === 'number')
  if (isPosition && !column)
    refuse(reading, {
      cause: `The file has no column ${wanted}: it has ${table.columns.length}.`,
      remedy: 'Count the columns from 1.',
      question: choiceQuestion(key, choices),
    })
  const isOnly = column && table.columns.filter(({ heading }) => heading === column.heading).length === 1
  if (column && (isPosition || isOnly))
    return choices.find(({ numbers }) => numbers === column.numbers) ?? column
  return findNamed(reading, key, String(wanted), choices)
}

/** With NaN for the numbers that stand for a missing value. */
export function measuredValues(
  table: Table,
  column: Column,
  unit: Unit | undefined,
  offset?: number,
): Float64Array {
  const isCode = (value: number): boolean =>
    table.missingCodes?.includes(value) || [-999, -999.9, -999.99].includes(value) || isNoDataCode(value)
  const values = column.numbers().map((value) => (isCode(value) ? NaN : value))
  if (!values.some(isCustomaryCode)) return converted(values, unit, offset)
  // A code that is not declared is told from a reading by lying far from all the others.
  const [low, high] = rangeOf(values.filter((value) => !Number.isNaN(value) && !isCustomaryCode(value)))
  const isFar = (value: number): boolean =>
    high > low && (value < 0 ? low >= 0 || low - value > 5 * (high - low) : value > 20 * Math.max(high, -low))
  return converted(
    values.map((value) => (isCustomaryCode(value) && isFar(value) ? NaN : value)),
    unit,
    offset,
  )
}

export function columnValues(
  reading: ReadContext,
  table: Table,
  column: Column,
  wanted: Quantity | Dimension,
): Float64Array {
  const dimension = wanted in DIMENSIONS ? DIMENSIONS[wanted as Quantity] : (wanted as Dimension)
  return measuredValues(table, column, unitOf(reading, column, dimension), reading.reference.offset)
}

/** Refuses a row that lacks a value which it cannot do without. */
export function completeNumbers(reading: ReadContext, table: Table, column: Column): Float64Array {
  const values = column.numbers()
  const gap = values.findIndex(Number.isNaN)
  if (gap >= 0)
    refuse(reading, {
      place: table.place(gap),
      cause: `This row has no value for ${quoted(column.heading)}.`,
      remedy: 'Fill it in, or remove the row.',
    })
  return values
}
