// What a GIS layer's table says of its shapes: their names, and the values of soundings and contours.
import { listed, quoted, type Quantity } from '../../../solver/index.ts'
import type { Feature, Triple } from '../content.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import { checkCount, refuse, type ReadContext } from '../read-context.ts'
import { choiceQuestion } from '../table/columns.ts'
import { parseHeading, type Heading } from '../table/headings.ts'
import type { Column, Table } from '../table/table.ts'
import { fieldNumber } from '../text/numbers.ts'

export const NAME_FIELDS = /^(layer|name|nom|label)$/i

export const namesOf = (feature: Feature): string[] => [
  feature.layer,
  ...Object.entries(feature.attributes?.() ?? {}).flatMap(([key, value]) =>
    NAME_FIELDS.test(key) && typeof value === 'string' ? value : [],
  ),
]

export function numericColumns(reading: ReadContext, features: Feature[]): Column[] {
  const found = new Map<string, Float64Array>()
  features.forEach((feature, row) => {
    for (const [name, cell] of Object.entries(feature.attributes?.() ?? {})) {
      const value = typeof cell === 'string' ? fieldNumber(cell) : cell
      if (typeof value !== 'number' || !Number.isFinite(value)) continue
      if (!found.has(name)) {
        checkCount(reading, (found.size + 1) * features.length, FORMAT_LIMITS.tableCells, 'attribute values')
        found.set(name, new Float64Array(features.length).fill(NaN))
      }
      found.get(name)![row] = value
    }
  })
  return Array.from(found, ([name, values]) => ({
    ...parseHeading(name),
    kind: 'number',
    numbers: () => values,
    texts: () => Array.from(values, String),
  }))
}

/** A layer has lengths, areas and numbers of its own, so an attribute is used unasked only if its name fits. */
const fits = ({ role }: Heading, quantity: Quantity): boolean =>
  role === quantity ||
  (quantity === 'bed' && (role === 'level' || role === 'depth')) ||
  (quantity === 'level' && role === 'bed')

/** Whether the shapes' own z serves, is 0 throughout as when a GIS makes a layer 3D, or is absent. */
export function heightsOf(features: Feature[]): 'given' | 'zero' | 'none' {
  const runs = features.flatMap(({ heights, isFlat }) => (isFlat ? [] : heights))
  return runs.some((run) => run.some(([, , z]) => z !== 0)) ? 'given' : runs.length > 0 ? 'zero' : 'none'
}

/** A row for each feature, with the attributes that may hold the quantity. Undefined where z is to be used. */
export function attributeTable(
  reading: ReadContext,
  features: Feature[],
  quantity: Quantity,
): Table | undefined {
  const { variable } = reading.reference
  const heights = heightsOf(features)
  if (heights === 'given' && (variable === undefined || /^z$/i.test(variable))) return undefined
  const all = numericColumns(reading, features)
  const columns = variable === undefined ? all.filter((column) => fits(column, quantity)) : all
  if (variable === undefined && columns.length === 0 && (heights === 'zero' || all.length === 0))
    return undefined
  if (features.some(({ polygons }) => polygons.length > 0) && all.length > 0)
    refuse(reading, {
      cause: 'Values are read from the attributes of points and lines, and these shapes are polygons.',
      remedy:
        'Give each zone as a layer, {"in": {"file", "layer"}, "value"}, or turn the polygons into a raster.',
    })
  if (variable === undefined && columns.length === 0)
    refuse(reading, {
      cause: `The shapes have no heights, and no attribute that looks like the ${quantity}: they have ${listed(
        all.map(({ heading }) => quoted(heading)),
        'and',
      )}.`,
      remedy: 'Set "variable" to the one that you mean.',
      question: choiceQuestion('variable', all),
    })
  return {
    columns,
    headed: true,
    rowCount: features.length,
    notes: [],
    breaks: [],
    place: (row) => `shape ${row + 1}`,
  }
}

/** Each feature's points and lines, at its value. */
export function attributeRuns(features: Feature[], values: Float64Array): Triple[][] {
  return features.flatMap(({ lines, points = [] }, row) =>
    Number.isNaN(values[row])
      ? []
      : [...lines, points].map((run) => run.map(([x, y]): Triple => [x, y, values[row]])),
  )
}
