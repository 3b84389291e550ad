// Turns a file's mesh into one that the solver can trust. What has one clear cure is mended, with a note.
import { InputError, type Point, type Problem } from '../base/errors.ts'
import type { RawMesh } from './mesh.ts'
import { nodesWhere } from './gaps.ts'
import { coordinates, counted } from '../base/text.ts'
import { reorder } from './cells.ts'
import { fansOf, findEdge, nextEdge, previousEdge, startsOf, twinsOf } from './half-edges.ts'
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
  const solid = withoutFlat({ ...raw, triangles: renumber(raw.triangles.slice(), merged) }, note)
  const triangles = withoutRepeats({ ...raw, triangles: solid }, note)

  const kept = usedNodes(raw.x.length, triangles)
  const place = new Int32Array(raw.x.length).fill(-1)
  kept.forEach((node, k) => (place[node] = k))
  const meshNode = renumber(new Int32Array(merged), place)
  note(
    nodesWhere(meshNode, (node) => node < 0),
    'node',
    'Left out # that no triangle uses',
  )
  const pinched = splitPinches(kept.length, renumber(triangles, place)).map((node) => kept[node])
  note(pinched, 'node', 'Split # where the outline touches itself, so that no water passes')

  const fileNode = new Uint32Array(kept.length + pinched.length)
  fileNode.set(kept)
  fileNode.set(pinched, kept.length)
  const mesh = triangleMesh(reorder(raw.x, fileNode), reorder(raw.y, fileNode), triangles)
  notes.push(...checkOutline(mesh))
  return { mesh, fileNode, meshNode, notes }
}

/** In place. */
function renumber<Nodes extends Uint32Array | Int32Array>(nodes: Nodes, numbers: ArrayLike<number>): Nodes {
  for (let k = 0; k < nodes.length; k++) nodes[k] = numbers[nodes[k]]
  return nodes
}

function usedNodes(nodeCount: number, triangles: Uint32Array): Uint32Array {
  const start = startsOf(nodeCount, 1, triangles)
  const nodes = new Uint32Array(nodeCount)
  let count = 0
  for (let node = 0; node < nodeCount; node++) if (start[node + 1] > start[node]) nodes[count++] = node
  return nodes.subarray(0, count)
}

function checkNumbers({ x, y, triangles }: Triangulation): void {
  const remedy = 'Export the mesh again from the program that made it.'
  for (let k = 0; k < triangles.length; k++) {
    const node = triangles[k]
    if (node >= x.length)
      throw new InputError({ cause: 'A triangle uses a node that the mesh lacks.', remedy })
    if (!(Math.abs(x[node]) + Math.abs(y[node]) < 1e12))
      throw new InputError({ cause: `Node ${node + 1} has no usable coordinates.`, remedy })
  }
}

/** For each node, the first of the file's that is in the same place. */
function mergeDuplicates({ x, y, triangles }: Triangulation, note: Note): Uint32Array {
  const merged = new Uint32Array(x.length).map((_, node) => node)
  const nodes = usedNodes(x.length, triangles)
  const [minX, maxX] = rangeOf(reorder(x, nodes))
  const [minY, maxY] = rangeOf(reorder(y, nodes))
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

/** Anticlockwise triangles, in place. A flat one is dropped, and its neighbour is cut at its middle node to close the crack. */
function withoutFlat(mesh: Triangulation, note: Note): Uint32Array {
  const { triangles } = mesh
  let end = 0
  const flat: number[] = []
  let cracks: number[][] = []
  for (let t = 0; t < triangles.length; t += 3) {
    const a = triangles[t]
    const b = triangles[t + 1]
    const c = triangles[t + 2]
    const longest = Math.max(nodeDistance(mesh, a, b), nodeDistance(mesh, b, c), nodeDistance(mesh, c, a))
    const area = nodeTurn(mesh, a, b, c)
    if (Math.abs(area) > FLAT * longest ** 2) {
      triangles[end++] = a
      triangles[end++] = area > 0 ? b : c
      triangles[end++] = area > 0 ? c : b
    } else {
      flat.push(a)
      const sides = [nodeDistance(mesh, a, b), nodeDistance(mesh, b, c), nodeDistance(mesh, c, a)]
      if (Math.min(...sides) > 0) cracks.push([a, b, c, a, b].slice(sides.indexOf(longest)))
    }
  }
  if (end === 0)
    throw new InputError({
      cause: 'The mesh has no triangle with an area.',
      remedy: 'Export a 2D mesh of triangles or quadrangles in the x-y plane.',
    })
  note(flat, 'flat triangle', 'Removed #')
  if (flat.length === 0) return triangles
  const kept = Array.from(triangles.subarray(0, end))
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
    const from = triangles[edge]
    const to = triangles[nextEdge(edge)]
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
