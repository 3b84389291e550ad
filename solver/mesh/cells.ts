// The control volumes and their faces, in the order that the kernels walk them. 1D and 2D look alike here.
import { dualCells } from './dual-cells.ts'
import { startsOf } from './half-edges.ts'
import { faceWidth, type ChannelMesh, type Mesh } from './mesh.ts'
import { addShare, keptShares, outerFaces, type OuterShares } from './outer-faces.ts'

export interface OpenStretch {
  /** Edges of the outline as pairs of nodes, in any order and direction, or an end of the channel. */
  on: Uint32Array | 'west' | 'east'
}

/** Faces with their unit normals and lengths. */
interface Normals {
  count: number
  nx: Float64Array
  ny: Float64Array
  length: Float64Array
}

/** Faces between two cells, sorted by `left`. `left < right`, and the normal points from left to right. */
export interface InnerFaces extends Normals {
  left: Uint32Array
  right: Uint32Array
}

/** Faces on the outline, with outward normals. A cell has at most one for its wall and for each boundary. */
export interface OuterFaces extends Normals {
  cell: Uint32Array
}

export interface Cells {
  count: number
  /** The mesh node of each cell, and the cell of each mesh node. */
  nodeOf: Uint32Array
  cellOf: Uint32Array
  /** Map coordinates are large, so `x` and `y` are relative to this. */
  origin: [number, number]
  x: Float64Array
  y: Float64Array
  area: Float64Array
  faces: InnerFaces
  walls: OuterFaces
  /** Boundary b has the faces from `start[b]` up to `start[b + 1]`. */
  open: OuterFaces & { start: Uint32Array }
  /** Cell i has the entries from `start[i]` up to `start[i + 1]`. */
  around: { start: Uint32Array; cell: Uint32Array; face: Uint32Array }
}

export interface CellGraph extends Pick<Cells, 'nodeOf' | 'cellOf' | 'faces'> {
  walls: OuterShares
  open: OuterShares[]
}

export function buildCells(mesh: Mesh, boundaries: OpenStretch[]): Cells {
  const graph = mesh.kind === 'channel' ? channelCells(mesh, boundaries) : dualCells(mesh, boundaries)
  const { nodeOf, cellOf, faces } = graph
  const origin: Cells['origin'] = mesh.kind === 'channel' ? [0, 0] : [mesh.x[0], mesh.y[0]]
  const start = new Uint32Array(boundaries.length + 1)
  const open = graph.open.map(keptShares)
  open.forEach((shares, b) => (start[b + 1] = start[b] + shares.length))
  return {
    count: nodeOf.length,
    nodeOf,
    cellOf,
    origin,
    x: reorder(mesh.x, nodeOf, origin[0]),
    y: reorder(mesh.y, nodeOf, origin[1]),
    area: reorder(mesh.area, nodeOf),
    faces,
    walls: outerFaces(keptShares(graph.walls)),
    open: { ...outerFaces(open.flat()), start },
    around: facesAround(nodeOf.length, faces),
  }
}

/** `reorder(nodeValues, cells.nodeOf)` gives cell values, and `reorder(cellValues, cells.cellOf)` node values. */
export function reorder(values: Float64Array, order: Uint32Array, less = 0): Float64Array {
  const result = new Float64Array(order.length)
  for (let i = 0; i < order.length; i++) result[i] = values[order[i]] - less
  return result
}

function channelCells(mesh: ChannelMesh, boundaries: OpenStretch[]): CellGraph {
  const count = mesh.x.length - 1
  const order = Uint32Array.from(mesh.x, (_, i) => i)
  const faces = {
    count,
    left: order.slice(0, -1),
    right: order.slice(1),
    nx: new Float64Array(count).fill(1),
    ny: new Float64Array(count),
    length: new Float64Array(count).map((_, face) => faceWidth(mesh, face + 1)),
  }
  const walls: OuterShares = new Map()
  const open = boundaries.map((): OuterShares => new Map())
  for (const end of ['west', 'east']) {
    const shares = open[boundaries.findIndex(({ on }) => on === end)] ?? walls
    if (end === 'west') addShare(shares, 0, -faceWidth(mesh, 0), 0)
    else addShare(shares, count, faceWidth(mesh, count + 1), 0)
  }
  return { nodeOf: order, cellOf: order, faces, walls, open }
}

export function facesAround(count: number, { left, right }: InnerFaces): Cells['around'] {
  const start = startsOf(count, 1, left, right)
  const next = start.slice()
  const cell = new Uint32Array(2 * left.length)
  const face = new Uint32Array(2 * left.length)
  for (let f = 0; f < left.length; f++) {
    cell[next[left[f]]] = right[f]
    face[next[left[f]]++] = f
    cell[next[right[f]]] = left[f]
    face[next[right[f]]++] = f
  }
  return { start, cell, face }
}
