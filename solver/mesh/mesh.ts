import { valueAt } from '../base/series.ts'

/** A checked mesh in map coordinates. Its nodes keep the order of their file, and all results use it. */
export type Mesh = TriangleMesh | ChannelMesh

interface Nodes {
  x: Float64Array
  y: Float64Array
  /** The plan area of each node's control volume. */
  area: Float64Array
}

/** A node's control volume is its median dual cell: a third of each triangle round it. */
export interface TriangleMesh extends Nodes {
  kind: 'triangles'
  /** Three nodes each, anticlockwise. */
  triangles: Uint32Array
}

/** The 1D channel. Its nodes are the centres of its cells, with y = 0. */
export interface ChannelMesh extends Nodes {
  kind: 'channel'
  faces: Float64Array
  /** The mean, where it varies. */
  width: number
  /** At each face, where it varies. It is linear between them. */
  widths?: Float64Array
}

/** Takes anticlockwise triangles that use every node, with an outline that passes no node twice. */
export function triangleMesh(x: Float64Array, y: Float64Array, triangles: Uint32Array): TriangleMesh {
  const area = new Float64Array(x.length)
  for (let t = 0; t < triangles.length; t += 3) {
    const a = triangles[t]
    const b = triangles[t + 1]
    const c = triangles[t + 2]
    const third = ((x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a])) / 6
    area[a] += third
    area[b] += third
    area[c] += third
  }
  return { kind: 'triangles', x, y, area, triangles }
}

export function channelMesh(faces: Float64Array, width: number | Float64Array): ChannelMesh {
  const starts = faces.subarray(0, -1)
  const x = starts.map((start, i) => (start + faces[i + 1]) / 2)
  const common = { kind: 'channel', x, y: new Float64Array(x.length), faces } as const
  if (typeof width === 'number')
    return { ...common, area: starts.map((start, i) => (faces[i + 1] - start) * width), width }
  const area = starts.map((start, i) => ((faces[i + 1] - start) * (width[i] + width[i + 1])) / 2)
  const mean = area.reduce((sum, each) => sum + each, 0) / (faces[x.length] - faces[0])
  return { ...common, area, width: mean, widths: width }
}

export const faceWidth = ({ width, widths }: ChannelMesh, face: number): number => widths?.[face] ?? width

export const cellWidth = (mesh: ChannelMesh, cell: number): number =>
  (faceWidth(mesh, cell) + faceWidth(mesh, cell + 1)) / 2

export const cellLength = (mesh: ChannelMesh, cell: number): number => mesh.area[cell] / cellWidth(mesh, cell)

export const widthAt = ({ faces, width, widths }: ChannelMesh, x: number): number =>
  widths ? valueAt({ times: faces, values: widths }, x) : width

/** Nodes with weights that sum to 1. */
export interface Stencil {
  nodes: Uint32Array
  weights: Float64Array
}

/** A mesh as its file has it: neither checked nor mended. Indices count from 0, in the file's order. */
export interface RawMesh {
  x: Float64Array
  y: Float64Array
  /** Three nodes each, in either orientation. A quadrangle is two triangles. */
  triangles: Uint32Array
  bed?: Float64Array
  /** Named lines, each as pairs of nodes. */
  boundaries: { name: string; edges: Uint32Array }[]
  /** Named sets of triangles. */
  materials: { name: string; triangles: Uint32Array }[]
}
