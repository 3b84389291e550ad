// Turns a file's mesh into one that the solver can trust. What has one clear cure is mended, with a note.
import { InputError, type Point, type Problem } from '../errors.ts'
import type { RawMesh } from '../model/inputs.ts'
import { coordinates, counted } from '../model/words.ts'
import { fansOf, findEdge, nextEdge, previousEdge, twinsOf } from './half-edges.ts'
import { triangleMesh, type TriangleMesh } from './mesh.ts'
import { checkOutline, overlapError } from './overlaps.ts'
import { nodeDistance, nodeTurn, pointOf, rangeOf, roundingOf } from './plane.ts'

export interface MendedMesh {
  /** Its nodes are in the file's order, less those that were dropped; copies of pinched nodes come last. */
  mesh: TriangleMesh
  /** The file's node for each of the mesh's, and the mesh's for each of the file's (-1 if it is not used). */
  fileNode: Uint32Array
  meshNode: Int32Array
  notes: Problem[]
}

type Triangulation = Pick<RawMesh, 'x' | 'y' | 'triangles'>

/** Reports the nodes at which a repair was made. */
type Note = (nodes: number[], noun: string, text: string) => void

/** A triangle is flat if its height is under this share of its longest side. */
const FLAT = 1e-7

export function mendMesh(raw: Triangulation): MendedMesh {
  checkNumbers(raw)
  const notes: Problem[] = []
  const note: Note = (nodes, noun, text) => {
    if (nodes.length === 0) return
    const at = pointOf(raw, nodes[0])
    const cause = text.replace('#', counted(nodes.length, noun))
    if (!at.every(Number.isFinite)) notes.push({ cause: `${cause}.` })
    else notes.push({ cause: `${cause}, ${nodes.length > 1 ? 'the first ' : ''}at ${coordinates(at)}.`, at })
  }
  const merged = mergeDuplicates(raw, note)
  const solid = withoutFlat({ ...raw, triangles: raw.triangles.map((node) => merged[node]) }, note)
  const triangles = withoutRepeats({ ...raw, triangles: solid }, note)

  const used = new Uint8Array(raw.x.length)
  triangles.forEach((node) => (used[node] = 1))
  const kept = [...used.keys()].filter((node) => used[node])
  const unused = [...used.keys()].filter((node) => !used[merged[node]])
  note(unused, 'node', 'Left out # that no triangle uses')
  const place = new Int32Array(raw.x.length).fill(-1)
  kept.forEach((node, k) => (place[node] = k))
  const renumbered = triangles.map((node) => place[node])
  const pinched = splitPinches(kept.length, renumbered).map((node) => kept[node])
  note(pinched, 'node', 'Split # where the outline touches itself, so that no water passes')

  const fileNode = Uint32Array.from(kept.concat(pinched))
  const mesh = triangleMesh(pick(raw.x, fileNode), pick(raw.y, fileNode), renumbered)
  notes.push(...checkOutline(mesh))
  return { mesh, fileNode, meshNode: place.map((_, node) => place[merged[node]]), notes }
}

export const pick = (values: Float64Array, nodes: Uint32Array): Float64Array =>
  new Float64Array(nodes.length).map((_, k) => values[nodes[k]])

function checkNumbers({ x, y, triangles }: Triangulation): void {
  const remedy = 'Export the mesh again from the program that made it.'
  for (const node of triangles) {
    if (node >= x.length)
      throw new InputError({ cause: 'A triangle uses a node that the mesh lacks.', remedy })
    if (!(Math.abs(x[node]) + Math.abs(y[node]) < 1e12))
      throw new InputError({ cause: `Node ${node + 1} has no usable coordinates.`, remedy })
  }
}

/** For each node, the first of the file's that is in the same place. */
function mergeDuplicates({ x, y, triangles }: Triangulation, note: Note): Uint32Array {
  const merged = new Uint32Array(x.length).map((_, node) => node)
  const used = new Uint8Array(x.length)
  triangles.forEach((node) => (used[node] = 1))
  const nodes = merged.filter((node) => used[node])
  const [minX, maxX] = rangeOf(pick(x, nodes))
  const [minY, maxY] = rangeOf(pick(y, nodes))
  const rounding = roundingOf([minX, minY, maxX, maxY])
  // Sorted along a slanting direction, since rows and columns of a regular mesh tie along the axes.
  const along = x.map((_, node) => 0.8191520443 * (x[node] - minX) + 0.5735764364 * (y[node] - minY))
  nodes.sort((a, b) => along[a] - along[b])
  const duplicates: number[] = []
  const root = (node: number): number => (merged[node] === node ? node : (merged[node] = root(merged[node])))
  for (let k = 1; k < nodes.length; k++)
    for (let j = k - 1; j >= 0 && along[nodes[k]] - along[nodes[j]] <= rounding; j--) {
      if (nodeDistance({ x, y }, nodes[j], nodes[k]) > rounding) continue
      const [first, second] = [root(nodes[j]), nodes[k]].sort((a, b) => a - b)
      merged[second] = first
      duplicates.push(second)
      break
    }
  note(duplicates, 'duplicate node', 'Merged #')
  return merged.map((_, node) => root(node))
}

/** Anticlockwise triangles. A flat one is dropped, and its neighbour is cut at its middle node to close the crack. */
function withoutFlat(mesh: Triangulation, note: Note): Uint32Array {
  const kept: number[] = []
  const flat: number[] = []
  let cracks: number[][] = []
  for (let t = 0; t < mesh.triangles.length; t += 3) {
    const [a, b, c] = [mesh.triangles[t], mesh.triangles[t + 1], mesh.triangles[t + 2]]
    const sides = [nodeDistance(mesh, a, b), nodeDistance(mesh, b, c), nodeDistance(mesh, c, a)]
    const longest = Math.max(...sides)
    const area = nodeTurn(mesh, a, b, c)
    if (Math.abs(area) > FLAT * longest ** 2) kept.push(a, area > 0 ? b : c, area > 0 ? c : b)
    else {
      flat.push(a)
      if (Math.min(...sides) > 0) cracks.push([a, b, c, a, b].slice(sides.indexOf(longest)))
    }
  }
  if (kept.length === 0)
    throw new InputError({
      cause: 'The mesh has no triangle with an area.',
      remedy: 'Export a 2D mesh of triangles or quadrangles in the x-y plane.',
    })
  note(flat, 'flat triangle', 'Removed #')
  // Flat triangles may be stacked, so that one's long side appears only once another's crack is closed.
  for (let pass = 0, before = Infinity; pass < 32 && cracks.length > 0 && cracks.length < before; pass++) {
    before = cracks.length
    cracks = closeCracks(mesh.x.length, kept, cracks)
  }
  return Uint32Array.from(kept)
}

function closeCracks(nodeCount: number, kept: number[], cracks: number[][]): number[][] {
  const triangles = Uint32Array.from(kept)
  const fans = fansOf(nodeCount, triangles)
  const cut = new Set<number>()
  return cracks.filter(([a, b, middle]) => {
    const [forth, back] = [findEdge(triangles, fans, a, b), findEdge(triangles, fans, b, a)]
    const edge = Math.max(forth, back)
    if (edge < 0 || Math.min(forth, back) >= 0 || cut.has(Math.floor(edge / 3))) return true
    cut.add(Math.floor(edge / 3))
    kept.push(middle, kept[nextEdge(edge)], kept[previousEdge(edge)])
    kept[nextEdge(edge)] = middle
    return false
  })
}

/** Two triangles on one side of an edge are one triangle given twice, or else they overlap. */
function withoutRepeats(mesh: Triangulation, note: Note): Uint32Array {
  const { triangles } = mesh
  const fans = fansOf(mesh.x.length, triangles)
  const repeats = new Set<number>()
  for (let edge = 0; edge < triangles.length; edge++) {
    const [from, to] = [triangles[edge], triangles[nextEdge(edge)]]
    const first = findEdge(triangles, fans, from, to)
    if (first === edge) continue
    const middle: Point = [(mesh.x[from] + mesh.x[to]) / 2, (mesh.y[from] + mesh.y[to]) / 2]
    if (triangles[previousEdge(first)] !== triangles[previousEdge(edge)]) throw overlapError(middle)
    repeats.add(Math.floor(edge / 3))
  }
  if (repeats.size === 0) return triangles
  const corners = [...repeats].map((triangle) => triangles[3 * triangle])
  note(corners, 'repeated triangle', 'Removed #')
  return triangles.filter((_, edge) => !repeats.has(Math.floor(edge / 3)))
}

/** Gives each further fan of triangles round a node a new node of its own, and returns the nodes that were copied. */
export function splitPinches(nodeCount: number, triangles: Uint32Array): number[] {
  const twins = twinsOf(triangles, fansOf(nodeCount, triangles))
  const seen = new Uint8Array(nodeCount)
  const copied: number[] = []
  for (let first = 0; first < twins.length; first++) {
    if (twins[first] >= 0) continue
    const node = triangles[first]
    if (seen[node]) {
      for (let edge = first; edge >= 0; edge = twins[previousEdge(edge)])
        triangles[edge] = nodeCount + copied.length
      copied.push(node)
    }
    seen[node] = 1
  }
  return copied
}
