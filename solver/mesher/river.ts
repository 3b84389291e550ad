// Long, narrow cells that follow a river: rows across it, each cut into the same number of strips.
import { InputError, type Point } from '../base/errors.ts'
import { LIMITS } from '../base/limits.ts'
import { counted } from '../base/text.ts'
import { triangleMesh, type RawMesh, type TriangleMesh } from '../mesh/mesh.ts'
import { between, distance, nodeDistance, nodeTurn, pointOf, ringArea } from '../mesh/plane.ts'
import { selfCrossing } from './polygons.ts'
import { folded, medianWidth, type Ladder, type Rung } from './rungs.ts'

export interface RiverMesh {
  mesh: TriangleMesh
  /** upstream, downstream, left and right. */
  lines: RawMesh['boundaries']
}

/** Unless told otherwise, cells are this many times as long as they are wide. */
export const RIVER_CELL_ASPECT = 4
/** In a bend the rows close up, so that the river turns by at most this from one to the next (10°). */
const LARGEST_TURN = Math.PI / 18
/** Widths over which the rows fan out, tried in this order until no cell folds. */
const REACHES = [0.5, 1, 0.25, 2, 4]
/** A cell takes its other diagonal where that is shorter by this factor. */
const SKEWED = 0.9

const middle = (rung: Rung): Point => between(...rung, 0.5)

function angleBetween([a, b]: Rung, [c, d]: Rung): number {
  const [x, y, u, v] = [b[0] - a[0], b[1] - a[1], d[0] - c[0], d[1] - c[1]]
  return Math.abs(Math.atan2(x * v - y * u, x * u + y * v))
}

function rowsOf(rungs: Rung[], across: number, along: number): Rung[] {
  const counts = [0]
  for (let k = 1; k < rungs.length; k++) {
    const length = distance(middle(rungs[k - 1]), middle(rungs[k]))
    const square = (length * across) / distance(...rungs[k])
    const bend = Math.min(square, angleBetween(rungs[k - 1], rungs[k]) / LARGEST_TURN)
    counts.push(counts[k - 1] + Math.max(length / along, bend, 1e-12))
  }
  const rows = Math.max(1, Math.round(counts.at(-1)!))
  if (!((rows + 1) * (across + 1) <= LIMITS.nodes))
    throw new InputError({
      place: 'mesh.river',
      cause: `The mesh would have more than the limit of ${counted(LIMITS.nodes, 'node')}.`,
      remedy: 'Use fewer cells across, or longer ones.',
    })
  let k = 1
  return Array.from({ length: rows + 1 }, (_, row): Rung => {
    const count = (counts.at(-1)! * row) / rows
    while (k < counts.length - 1 && counts[k] < count) k++
    const share = (count - counts[k - 1]) / (counts[k] - counts[k - 1])
    return [between(rungs[k - 1][0], rungs[k][0], share), between(rungs[k - 1][1], rungs[k][1], share)]
  })
}

const outlineOf = (rows: Rung[]): Point[] => [
  ...rows.map(([, right]) => right),
  ...rows.map(([left]) => left).reverse(),
]

/** Nodes go row by row, from the right bank to the left. Gives a place instead, if a cell there is folded. */
function triangulate(rows: Rung[], across: number): TriangleMesh | Point {
  const points = rows.flatMap(([left, right]) =>
    Array.from({ length: across + 1 }, (_, j) => between(right, left, j / across)),
  )
  const nodes = { x: Float64Array.from(points, ([x]) => x), y: Float64Array.from(points, ([, y]) => y) }
  const triangles = new Uint32Array(6 * across * (rows.length - 1))
  const isSound = (corners: number[]): boolean =>
    [0, 3].every((k) => {
      const [a, b, c] = corners.slice(k)
      return nodeTurn(nodes, a, b, c) > 0.01 * nodeDistance(nodes, a, b) * nodeDistance(nodes, b, c)
    })
  for (let i = 0; i < rows.length - 1; i++)
    for (let j = 0; j < across; j++) {
      const a = i * (across + 1) + j
      const [b, c, d] = [a + across + 1, a + across + 2, a + 1]
      const cuts = [
        [a, b, c, c, d, a],
        [d, a, b, b, c, d],
      ]
      // A corner of the mesh with one triangle would have a small cell, which sets the time step.
      const isCorner = (i === 0 && j === across - 1) || (i === rows.length - 2 && j === 0)
      if (isCorner || nodeDistance(nodes, b, d) < SKEWED * nodeDistance(nodes, a, c)) cuts.reverse()
      const cut = cuts.find(isSound)
      if (!cut) return pointOf(nodes, a)
      triangles.set(cut, 6 * (i * across + j))
    }
  return selfCrossing(outlineOf(rows)) ?? triangleMesh(nodes.x, nodes.y, triangles)
}

export function riverMesh(ladder: Ladder, across: number, along?: number): RiverMesh {
  let fold: Point | undefined
  for (const reach of REACHES) {
    const given = ladder(reach)
    const rungs = ringArea(outlineOf(given)) > 0 ? given : given.map(([a, b]): Rung => [b, a])
    const rows = rowsOf(rungs, across, along ?? (RIVER_CELL_ASPECT * medianWidth(rungs)) / across)
    const mesh = triangulate(rows, across)
    if (Array.isArray(mesh)) {
      fold ??= mesh
      continue
    }
    const side = (name: string, first: number, step: number, count: number): RiverMesh['lines'][0] => ({
      name,
      edges: new Uint32Array(2 * count).map((_, k) => first + step * Math.ceil(k / 2)),
    })
    const [row, last] = [across + 1, rows.length - 1]
    const lines = [
      side('upstream', 0, 1, across),
      side('downstream', last * row, 1, across),
      side('left', across, row, last),
      side('right', 0, row, last),
    ]
    return { mesh, lines }
  }
  throw folded(fold!)
}
