// A source on a line: spread evenly along it, or over even ports from one end to the other.
import type { Point } from '../base/errors.ts'
import { meshLocator } from '../mesh/locate.ts'
import type { Mesh, Stencil } from '../mesh/mesh.ts'
import { between, distance } from '../mesh/plane.ts'

const SAMPLES_IN_A_CELL = 16
const MOST_SAMPLES = 20_000

export const lineLength = (line: Point[]): number =>
  line.reduce((sum, point, k) => sum + (k > 0 ? distance(line[k - 1], point) : 0), 0)

/** The point at a share of the line's length. */
export function pointAlong(line: Point[], share: number): Point {
  let left = share * lineLength(line)
  for (let k = 1; k < line.length; k++) {
    const length = distance(line[k - 1], line[k])
    if (left < length) return between(line[k - 1], line[k], left / length)
    left -= length
  }
  return line[line.length - 1]
}

/** Where a source is shown and measured from. */
export const sourcePoint = ({ at, line }: { at?: Point; line?: Point[] }): Point =>
  at ?? (line ? pointAlong(line, 0.5) : [0, 0])

/** The points that share a diffuser's release equally. */
export function diffuserPoints(mesh: Mesh, line: Point[], ports?: number): Point[] {
  if (ports)
    return Array.from({ length: ports }, (_, k) => pointAlong(line, ports > 1 ? k / (ports - 1) : 0.5))
  const locator = meshLocator(mesh)
  const cellSize = Math.min(
    ...[...line, pointAlong(line, 0.5)].map((point) => locator.closest(...point).cellSize),
  )
  const count = Math.min(MOST_SAMPLES, SAMPLES_IN_A_CELL * Math.ceil(1 + lineLength(line) / cellSize))
  return Array.from({ length: count }, (_, k) => pointAlong(line, (k + 0.5) / count))
}

/** Each point goes to the cell that it lies in, which is the corner of its triangle with the greatest weight. */
export function lineStencil(mesh: Mesh, line: Point[], ports?: number): Stencil {
  const locator = meshLocator(mesh)
  const points = diffuserPoints(mesh, line, ports)
  const shares = new Map<number, number>()
  for (const point of points) {
    const { nodes, weights } = locator.closest(...point).stencil
    const most = Math.max(...weights)
    // A point on a face is shared by its cells, so that a line along one stays centred.
    const owners = [...nodes].filter((_, k) => weights[k] > most - 1e-9)
    for (const node of owners) shares.set(node, (shares.get(node) ?? 0) + 1 / (points.length * owners.length))
  }
  return { nodes: Uint32Array.from(shares.keys()), weights: Float64Array.from(shares.values()) }
}
