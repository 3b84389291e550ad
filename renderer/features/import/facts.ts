// What was understood of a file, in words.
import type { Inspection, Range } from '../../../preload/previews.ts'
import {
  formatDuration,
  formatFixed,
  formatNumber,
  formatQuantity,
  formatValue,
} from '../../../solver/index.ts'

type Fact = [label: string, value: string]

const MOST_NAMES = 8
const count = (value: number): string => formatFixed(value, 0)
const span = ({ min, max }: Range, unit: string, digits = 5): string =>
  `${formatValue(min, unit, digits)} to ${formatQuantity(max, unit, digits)}`
const names = (label: string, list: string[]): Fact[] =>
  list.length === 0
    ? []
    : [[label, list.slice(0, MOST_NAMES).join(', ') + (list.length > MOST_NAMES ? ', …' : '')]]
export const pretty = (unit: string): string => unit.replace('3/', '³/').replace('2/', '²/')

/** Its unit is shown apart, and may have been converted. */
export const bareHeading = (heading: string): string =>
  heading.replace(/\s*[([][^()[\]]*[)\]]$/, '') || heading

function contents(found: Inspection): Fact[] {
  switch (found.kind) {
    case 'mesh':
      return [
        ['Mesh', `${count(found.nodes)} nodes, ${count(found.triangles)} triangles`],
        ['Bed', found.bed ? span(found.bed, 'm') : 'none'],
        ['Smallest angle', `${formatNumber(found.minAngle)}°`],
        ...names('Named lines', found.boundaries),
        ...names('Materials', found.materials),
      ]
    case 'raster':
      return [
        [
          'Cells',
          `${count(found.columns)} × ${count(found.rows)}, of ${formatQuantity(found.cellSize, 'm')}`,
        ],
        ['Values', span(found.bed, 'm')],
        ['Without data', `${count(found.nodata)} cells`],
      ]
    case 'points':
      return [
        ['Points', count(found.points)],
        ['Values', span(found.bed, 'm')],
      ]
    case 'outline':
      return [
        ['Polygons', count(found.polygons)],
        ['Lines', count(found.lines)],
        ...names('Area', found.polygons > 0 ? [formatQuantity(found.area, 'm²')] : []),
        ...names('Heights', found.bed ? [span(found.bed, 'm')] : []),
      ]
    case 'image':
      return [['Pixels', `${count(found.columns)} × ${count(found.rows)}`]]
    default:
      return [
        ['Rows', count(found.rows)],
        ...names('Starts', found.startDate ? [found.startDate.replace('T', ' ')] : []),
        found.kind === 'rating'
          ? ['Levels', span(found.span, 'm')]
          : ['Lasts', formatDuration(found.span.max - found.span.min)],
        ...found.columns.slice(0, MOST_NAMES).map(({ name, unit, convertedTo, ...range }): Fact => {
          const note = !unit
            ? ' (no unit given)'
            : convertedTo && pretty(convertedTo) !== pretty(unit)
              ? ` (from ${pretty(unit)})`
              : ''
          return [bareHeading(name), span(range, pretty(convertedTo ?? unit ?? ''), 4) + note]
        }),
      ]
  }
}

export function factsOf(found: Inspection): Fact[] {
  const facts: Fact[] = [['Format', found.format], ...contents(found)]
  if (!('extent' in found)) return facts
  const [west, south, east, north] = found.extent
  return [
    ...facts,
    // Not converted: these are the coordinate system's own metres.
    ['x', `${formatNumber(west, 6)} to ${formatNumber(east, 6)}\u00a0m`],
    ['y', `${formatNumber(south, 6)} to ${formatNumber(north, 6)}\u00a0m`],
    ['Coordinates', found.crs ?? 'not declared: taken as metres'],
  ]
}
