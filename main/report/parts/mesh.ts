import {
  defaultScale,
  formatArea,
  formatFixed,
  formatNumber,
  formatPercent,
  formatQuantity,
  formatRange,
  meshQuality,
  nextEdge,
  shownValues,
  unitHeading,
  valueRange,
  type TriangleMesh,
} from '../../../solver/index.ts'
import { addMap, counted, position, type Context } from './context.ts'

/** Bands of a triangle's smallest angle, in degrees. */
const BANDS = [0, 10, 20, 30, 40, 60]
const DEGREES_PER_COUNT = 5

/** The mean length of the edges at each node. */
function nodeSpacing({ x, y, triangles }: TriangleMesh): Float64Array {
  const sums = new Float64Array(x.length)
  const counts = new Uint32Array(x.length)
  triangles.forEach((from, corner) => {
    const to = triangles[nextEdge(corner)]
    const length = Math.hypot(x[to] - x[from], y[to] - y[from])
    for (const node of [from, to]) {
      sums[node] += length
      counts[node]++
    }
  })
  return sums.map((sum, node) => sum / counts[node])
}

export async function meshPart(context: Context): Promise<void> {
  const { document, model } = context
  const { mesh } = model
  const given = context.input.scenario.case.mesh
  const { nodes, triangles, area, edge, minAngle, maxAngle, worstAt, angleCounts } = meshQuality(mesh)
  document.section('Mesh')
  if (mesh.kind === 'channel')
    return document.paragraph(
      `The channel has ${counted(nodes, 'cell')}, each ${formatRange(edge, 'm')} long.`,
    )

  document.paragraph([
    `The mesh has ${counted(nodes, 'node')} and ${counted(triangles, 'triangle')}, and covers ${formatArea(area)}.`,
    'file' in given
      ? `It comes from the file ${given.file}.`
      : `It was made by Thalweg from ${'outline' in given ? 'an outline' : 'river' in given ? `the river’s course, with ${counted(given.river.across, 'cell')} across` : 'a rectangle'}.`,
    `Its edges are ${formatRange(edge, 'm')} long, with a median of ${formatQuantity(edge.median, 'm')}.`,
    `Its angles lie between ${formatNumber(minAngle)}° and ${formatNumber(maxAngle)}°; the smallest is at ${position(model, worstAt!)}.`,
  ])
  const bands = BANDS.slice(1).map((to, i) => ({
    name: `${BANDS[i]}° to ${to}°`,
    count: angleCounts.slice(BANDS[i] / DEGREES_PER_COUNT, to / DEGREES_PER_COUNT).reduce((a, b) => a + b),
  }))
  document.table('Quality of the mesh. Thin triangles shorten the time step and lower the accuracy.', {
    headings: ['Smallest angle', ...bands.map(({ name }) => name)],
    rows: [
      ['Triangles', ...bands.map(({ count }) => formatFixed(count, 0))],
      ['Share', ...bands.map(({ count }) => formatPercent(count / triangles))],
    ],
    wordColumns: 1,
  })
  const values = shownValues(nodeSpacing(mesh), 'm')
  const range = valueRange(values)!
  const scale = {
    ...defaultScale('level', range),
    ...(range.max > 10 * range.min && { ...range, log: true }),
  }
  await addMap(context, 'The mesh, coloured by the size of its triangles.', {
    edges: true,
    layer: { values, scale, title: unitHeading('Length of the edges', 'm') },
  })
}
