// An inspection in words, for the command line.
import type { Inspection, Range } from '../../../preload/previews.ts'
import { formatDuration, listed } from '../../../solver/index.ts'
import { counted } from '../read-context.ts'

type Fact = [label: string, value: string | null | undefined]

const TITLES = {
  mesh: 'Mesh',
  raster: 'Raster',
  points: 'Points',
  outline: 'Shapes',
  image: 'Image',
  series: 'Series',
  rating: 'Rating curve',
}

const figure = (value: number, digits = 6): string => String(Number(value.toPrecision(digits)))
const span = (range: Range | null, unit: string | null): string | undefined =>
  range ? `${figure(range.min)} to ${figure(range.max)} ${unit ?? '(no unit given)'}` : undefined
const area = (value: number): string => `${value.toLocaleString('en-GB', { maximumSignificantDigits: 7 })} m²`

function contents(found: Inspection): Fact[] {
  switch (found.kind) {
    case 'mesh':
      return [
        ['Nodes', counted(found.nodes)],
        ['Triangles', counted(found.triangles)],
        ['Area', area(found.area)],
        ['Bed', span(found.bed, 'm') ?? 'none'],
        ['Smallest angle', `${figure(found.minAngle, 3)}°`],
        ['Boundaries', listed(found.boundaries, 'and')],
        ['Materials', listed(found.materials, 'and')],
        ['Variables', listed(found.variables, 'and')],
      ]
    case 'raster':
      return [
        ['Cells', `${counted(found.columns)} × ${counted(found.rows)}, of ${figure(found.cellSize)} m`],
        ['Without data', counted(found.nodata)],
        ['Area with data', area(found.area)],
        ['Values', `${span(found.bed, 'm')}, mean ${figure(found.bed.mean)} m`],
      ]
    case 'points':
      return [
        ['Points', counted(found.points)],
        ['Values', span(found.bed, 'm')],
        ['Columns', listed(found.variables, 'and')],
        [
          'Cross-sections',
          found.crossSections > 0
            ? `${counted(found.crossSections)}, if read with "crossSections": true`
            : '',
        ],
      ]
    case 'outline':
      return [
        ['Polygons', counted(found.polygons)],
        ['Lines', counted(found.lines)],
        ['Area', area(found.area)],
        ['Heights', span(found.bed, 'm')],
        ['Layers', listed(found.layers, 'and')],
      ]
    case 'image':
      return [['Pixels', `${counted(found.columns)} × ${counted(found.rows)}`]]
    default:
      return [
        ['Rows', counted(found.rows)],
        ['Starts', found.startDate?.replace('T', ' ')],
        found.kind === 'rating'
          ? ['Levels', span(found.span, 'm')]
          : ['Lasts', formatDuration(found.span.max - found.span.min)],
        ...found.columns.map(({ name, unit, convertedTo, ...range }): Fact => [
          name,
          `${span(range, convertedTo ?? unit)}${convertedTo && convertedTo !== unit ? `, from ${unit}` : ''}`,
        ]),
      ]
  }
}

function position(found: Inspection): Fact[] {
  if (!('extent' in found)) return []
  const [west, south, east, north] = found.extent.map((value) => figure(value, 9))
  const from = found.asGiven && (found.asGiven.crs ?? 'the file’s own')
  return [
    ['x', `${west} to ${east} m`],
    ['y', `${south} to ${north} m`],
    ['Coordinates', `${found.crs ?? 'metres, with no EPSG code'}${from ? `, converted from ${from}` : ''}`],
  ]
}

export function describeInspection(found: Inspection): string {
  const facts = [...contents(found), ...position(found)].filter(([, value]) => value)
  const width = Math.min(30, Math.max(...facts.map(([label]) => label.length)))
  const lines = [
    `${TITLES[found.kind]} (${found.format})`,
    ...facts.map(([label, value]) => `  ${label.padEnd(width)}  ${value}`),
    ...found.warnings.map((warning) => `Warning: ${warning}`),
  ]
  // Names come from the file, and must not be able to steer the terminal.
  return lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n')
}
