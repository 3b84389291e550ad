import {
  boxOf,
  distancesAlong,
  formatArea,
  formatDistance,
  formatQuantity,
  formatRange,
  mapGrid,
  measured,
  valueRange,
  type Model,
  type Point,
} from '../../../solver/index.ts'
import type { Marker } from '../figures/markers.ts'
import { nodePoints } from '../figures/view.ts'
import { addMap, counted, listed, positionCells, positionHeadings, type Context } from './context.ts'
import { waterProfileFigure } from './profiles.ts'

const GRID_UNITS: Record<string, string> = { m: 'metres', ft: 'feet', 'US ft': 'US survey feet' }

/** Joins a boundary's edges end to end. */
function boundaryLines({ x, y }: Model['mesh'], edges: Uint32Array): Point[][] {
  const links = new Map<number, Set<number>>()
  edges.forEach((node, i) => links.set(node, (links.get(node) ?? new Set<number>()).add(edges[i ^ 1])))
  const starts = [...links].sort((a, b) => a[1].size - b[1].size).map(([node]) => node)
  return starts.flatMap((start) => {
    const nodes = [start]
    for (let at = start; links.get(at)!.size; nodes.push(at)) {
      const [next] = links.get(at)!
      links.get(at)!.delete(next)
      links.get(next)!.delete(at)
      at = next
    }
    return nodes.length > 1 ? [nodes.map((node): Point => [x[node], y[node]])] : []
  })
}

/** With many, only those that are `labelled` have their names. */
export function pointMarkers({ sources, gauges }: Model, labelled?: Context['labelled']): Marker[] {
  const marker = (kind: 'source' | 'gauge', place: Context['labelled'][number]): Marker => ({
    kind,
    name: !labelled || labelled.includes(place) ? place.name : '',
    at: place.at,
  })
  return [
    ...sources.map((source) => marker('source', source)),
    ...gauges.map((gauge) => marker('gauge', gauge)),
  ]
}

const allMarkers = ({ model, labelled }: Context): Marker[] => [
  ...pointMarkers(model, labelled),
  ...model.boundaries.flatMap(({ name, on }): Marker[] =>
    typeof on === 'string' ? [] : [{ kind: 'boundary', name, lines: boundaryLines(model.mesh, on) }],
  ),
  ...model.structures.map(({ name, line }): Marker => ({ kind: 'structure', name, lines: [line] })),
  ...model.sections.map(({ name, line }): Marker => ({ kind: 'section', name, lines: [line] })),
]

export async function site(context: Context): Promise<void> {
  const { document, model, results, input } = context
  const { mesh, sources, gauges, sections, boundaries } = model
  document.section('Site')
  document.paragraph(input.scenario.case.description ?? '')
  const contents = listed([
    counted(boundaries.length, 'open boundary', 'open boundaries'),
    counted(sources.length, 'source'),
    counted(gauges.length, 'gauge'),
    counted(sections.length, 'section'),
  ]).replace(/\b(?<!,)0 /g, 'no ')
  if (mesh.kind === 'channel') {
    const [from, to] = [mesh.faces[0], mesh.faces.at(-1)!].map((value) => formatQuantity(value, 'm', 5))
    const width = formatRange(valueRange(mesh.widths ?? [mesh.width]), 'm')
    document.paragraph(
      `The model is a straight channel, ${width} wide, from x = ${from} to x = ${to}. It has ${contents}.`,
    )
    waterProfileFigure(context, 'The channel, with the water at the start of the run.', [0])
  } else {
    const { symbol, definition, name } = mapGrid()
    const crs = definition ? name : model.crs
    const [west, south, east, north] = boxOf(nodePoints(mesh))
    document.paragraph([
      `The model covers ${formatArea(results.summary.mesh.area)}, within ${formatDistance(east - west)} from west to east and ${formatDistance(north - south)} from south to north.`,
      `It has ${contents}.`,
      crs
        ? `Coordinates are ${GRID_UNITS[symbol] ?? symbol} in ${crs}; north is that of the model's grid.`
        : `Coordinates are ${GRID_UNITS[symbol]} on a local grid, whose y axis is taken as north.`,
    ])
    const depth = results.flow(0).depth
    const water = depth.some((value) => value > 0) ? 'Water at the start' : undefined
    await addMap(
      context,
      `Site map.${sections.length ? ' The arrowhead on a section shows which way counts as positive.' : ''}`,
      { tallest: 320, depth, water, markers: allMarkers(context) },
    )
  }
  const position = positionHeadings(model)
  const { axis } = mesh.kind === 'channel' ? { axis: undefined } : context
  document.table('Positions of the sources and gauges.', {
    headings: ['Name', 'Kind', ...(axis ? ['Along the river'] : []), ...position],
    rows: [...sources, ...gauges].map(({ name, at }, i) => [
      name,
      i < sources.length ? 'source' : 'gauge',
      ...(axis ? [measured(axis.chainageAt(at), 'm')] : []),
      ...positionCells(model, at),
    ]),
    wordColumns: 2,
  })
  if (mesh.kind === 'channel')
    return document.table('Sections.', {
      headings: ['Name', ...position],
      rows: sections.map(({ name, line }) => [name, ...positionCells(model, line[0])]),
      wordColumns: 1,
    })
  document.table('Sections. Left and right are as seen from the start of each.', {
    headings: [
      'Name',
      ...position.map((axis) => `Start, ${axis}`),
      ...position.map((axis) => `End, ${axis}`),
      'Length',
    ],
    rows: sections.map(({ name, line }) => [
      name,
      ...positionCells(model, line[0]),
      ...positionCells(model, line.at(-1)!),
      measured(distancesAlong(line).at(-1)!, 'm'),
    ]),
    wordColumns: 1,
  })
}
