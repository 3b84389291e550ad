// Rebay's frontal Delaunay method (J. Comput. Phys. 106, 1993): each new node makes an equilateral triangle on an
// edge between the triangles that are small enough and those that are not.
import type { Point } from '../base/errors.ts'
import { between, distance } from '../mesh/plane.ts'
import type { SizeField } from './sizes.ts'
import { FREE, type Triangulation } from './triangulation.ts'

/** A triangle is small enough if its circumradius is under this share of the size. An equilateral one has 0.577. */
const RADIUS = 0.72

/** A new node may not see a fixed edge under more than about 100°. */
const CLEARANCE = -0.17

const [UNKNOWN, SMALL, LARGE] = [0, 1, 2]

export function advanceFront(mesh: Triangulation, sizes: SizeField, smallest: number): void {
  const state = new Array<number>(mesh.count).fill(UNKNOWN)
  const isSmall = (triangle: number): boolean => {
    if (state[triangle] === UNKNOWN) {
      const [a, b, c] = [mesh.start(3 * triangle), mesh.start(3 * triangle + 1), mesh.start(3 * triangle + 2)]
      const size = distance(mesh.circumcentre(triangle), a) / RADIUS
      state[triangle] = size < smallest || size < sizes(between(between(a, b, 0.5), c, 1 / 3)) ? SMALL : LARGE
    }
    return state[triangle] === SMALL
  }
  const neighbour = (edge: number): number => Math.floor(mesh.twins[edge] / 3)

  const length = (edge: number): number => distance(mesh.start(edge), mesh.end(edge))

  // Short edges go first, so that the mesh grows outwards from its fine parts.
  let waiting = new Set(state.keys())
  for (let longest = smallest; waiting.size > 0;) {
    const queue = [...waiting]
    waiting = new Set()
    let next = Infinity
    for (const triangle of queue) {
      if (isSmall(triangle)) continue
      const edges = [3 * triangle, 3 * triangle + 1, 3 * triangle + 2]
      const front = edges.filter((edge) => mesh.line[edge] !== FREE || isSmall(neighbour(edge)))
      if (front.length === 0) continue
      if (length(front.sort((a, b) => length(a) - length(b))[0]) > longest) {
        waiting.add(triangle)
        next = Math.min(next, length(front[0]))
        continue
      }
      if (!front.some((edge) => buildOn(mesh, edge, sizes))) {
        state[triangle] = SMALL
        queue.push(...edges.filter((edge) => mesh.line[edge] === FREE).map(neighbour))
      }
      for (const changed of new Set(mesh.changed.splice(0).sort((a, b) => a - b))) {
        state[changed] = UNKNOWN
        queue.push(changed)
        for (let edge = 3 * changed; edge < 3 * changed + 3; edge++)
          if (mesh.line[edge] === FREE) queue.push(neighbour(edge))
      }
    }
    longest = 1.2 * next
  }
}

function buildOn(mesh: Triangulation, edge: number, sizes: SizeField): boolean {
  const triangle = Math.floor(edge / 3)
  const [a, b] = [mesh.start(edge), mesh.end(edge)]
  const length = distance(a, b)
  const middle = between(a, b, 0.5)
  const [nx, ny] = [(a[1] - b[1]) / length, (b[0] - a[0]) / length]
  const ahead = (height: number): Point => [middle[0] + height * nx, middle[1] + height * ny]
  // No node is nearer to a point short of the circumcentre than the edge's own ends are.
  const centre = mesh.circumcentre(triangle)
  const room = (centre[0] - middle[0]) * nx + (centre[1] - middle[1]) * ny
  const size = sizes(ahead(0.4 * length))
  const height = Math.min(room, Math.sqrt(Math.max(size ** 2 - length ** 2 / 4, length ** 2 / 4)))
  if (height <= 0 || Math.hypot(height, length / 2) < 0.65 * size) return false
  const landing = mesh.landing(triangle, ahead(height), CLEARANCE)
  if (!landing || 'blockedBy' in landing) return false
  mesh.insert(landing.triangle, ahead(height))
  return true
}
