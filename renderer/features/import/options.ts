import type { Inspection } from '../../../preload/previews.ts'
import type { Quantity } from '../../../solver/index.ts'

type Choice = [value: string, label: string]

/** The parts of a file that can be chosen. */
export interface Offers {
  column: string[]
  variable: string[]
  layer: string[]
  crossSections: number
  /** Its times are calendar dates, which need no unit. */
  dated: boolean
  /** The column that is taken for each quantity when none is chosen. */
  automatic?: Partial<Record<Quantity | 'rating', string>>
}

export const NO_OFFERS: Offers = { column: [], variable: [], layer: [], crossSections: 0, dated: false }

/** Choosing one part narrows what an inspection shows, so what was offered before stays on offer. */
export function withOffers(before: Offers, inspection: Inspection): Offers {
  const longer = (a: string[], b: string[]): string[] => (b.length >= a.length ? b : a)
  return {
    column: longer(before.column, 'span' in inspection ? inspection.columns.map(({ name }) => name) : []),
    variable: longer(before.variable, 'variables' in inspection ? inspection.variables : []),
    layer: longer(before.layer, 'layers' in inspection ? inspection.layers : []),
    crossSections: 'crossSections' in inspection ? inspection.crossSections : 0,
    automatic: 'span' in inspection ? inspection.automatic : undefined,
    dated: 'span' in inspection && inspection.startDate !== null,
  }
}

export const LENGTH_UNITS: Choice[] = [
  ['m', 'm'],
  ['cm', 'cm'],
  ['mm', 'mm'],
  ['ft', 'ft'],
]
const DISCHARGE_UNITS: Choice[] = [
  ['m3/s', 'm³/s'],
  ['L/s', 'L/s'],
  ['ft3/s', 'ft³/s'],
]
const CONCENTRATION_UNITS: Choice[] = [
  ['mg/L', 'mg/L'],
  ['ug/L', 'µg/L'],
  ['g/L', 'g/L'],
]

/** The model's own unit comes first. */
export function unitsOf(quantity: Quantity | 'rating' | undefined): Choice[] {
  if (quantity === undefined) return [...LENGTH_UNITS, ...CONCENTRATION_UNITS]
  if (quantity === 'discharge' || quantity === 'rating') return DISCHARGE_UNITS
  if (quantity === 'concentration') return CONCENTRATION_UNITS
  return ['bed', 'level', 'depth'].includes(quantity) ? LENGTH_UNITS : []
}

/** With an empty choice first, and with the present answer even if it is none of the usual ones. */
export function choicesFor(
  values: (string | Choice)[],
  present: string,
  none = 'As the file says',
): { value: string; label: string }[] {
  const choices = [['', none], ...values.map((value) => (typeof value === 'string' ? [value, value] : value))]
  if (!choices.some(([value]) => value === present)) choices.push([present, present])
  return choices.map(([value, label]) => ({ value, label }))
}
