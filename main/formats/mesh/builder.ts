// Gathers the nodes and elements of a mesh file, which may be numbered in any way and come in any order.
import { LIMITS, ringArea, type RawMesh } from '../../../solver/index.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import { checkCount, COPY_AGAIN, counted, refuse, type ReadContext } from '../read-context.ts'

/** Two triangles, parted by a diagonal that lies inside the quadrangle: the shorter, where both do. */
export function splitQuadrangle(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  [a, b, c, d]: number[],
): number[] {
  const turn = (p: number, q: number, r: number): number =>
    Math.sign((x[q] - x[p]) * (y[r] - y[p]) - (x[r] - x[p]) * (y[q] - y[p]))
  const length = (p: number, q: number): number => Math.hypot(x[q] - x[p], y[q] - y[p])
  const firstFits = turn(a, b, c) * turn(a, c, d) > 0
  const secondFits = turn(a, b, d) * turn(b, c, d) > 0
  const useSecond = secondFits && (!firstFits || length(b, d) < length(a, c) * (1 - 1e-9))
  return useSecond ? [a, b, d, b, c, d] : [a, b, c, a, c, d]
}

function addTo<Key>(groups: Map<Key, number[]>, key: Key, ...members: number[]): void {
  const group = groups.get(key)
  if (group) group.push(...members)
  else groups.set(key, members)
}

export class MeshBuilder {
  /** Line elements, named or not. */
  lineCount = 0
  private readonly reading: ReadContext
  private readonly x: number[] = []
  private readonly y: number[] = []
  private readonly z: number[] = []
  private readonly indices = new Map<number, number>()
  /** For each face: where it is in the file, and four node numbers, the last NaN in a triangle. */
  private readonly faces: number[] = []
  /** For each edge: where it is in the file, and two node numbers. */
  private readonly edges = new Map<string, number[]>()
  private readonly materials = new Map<number, number[]>()
  private readonly describePlace: (position: number) => string

  constructor(reading: ReadContext, describePlace: (position: number) => string) {
    this.reading = reading
    this.describePlace = describePlace
  }

  addNode(id: number, x: number, y: number, z: number, position: number): void {
    if (this.indices.has(id)) this.fail(position, `Node ${id} is given twice.`)
    if (![x, y, z].every(Number.isFinite))
      this.fail(position, `Node ${id} has a coordinate that is not a number.`)
    checkCount(this.reading, this.x.length + 1, LIMITS.nodes, 'nodes')
    this.indices.set(id, this.x.length)
    this.x.push(x)
    this.y.push(y)
    this.z.push(z)
  }

  /** Gmsh 2.2 repeats an element for each of its groups: such repeats are one face. */
  addFace(corners: number[], materials: number[], position: number): void {
    const { faces } = this
    const [a, b, c, d = NaN] = corners
    const last = faces.length - 4
    const isRepeat = [a, b, c, d].every((id, i) => Object.is(id, faces[last + i]))
    if (!isRepeat) faces.push(position, a, b, c, d)
    checkCount(this.reading, faces.length / 5, FORMAT_LIMITS.triangles, 'elements')
    for (const material of materials) addTo(this.materials, material, faces.length / 5 - 1)
  }

  addEdge(name: string, from: number, to: number, position: number): void {
    addTo(this.edges, name, position, from, to)
  }

  finish(materialName: (id: number) => string): RawMesh {
    if (this.faces.length === 0) this.refuseEmpty()
    const triangles: number[] = []
    const firstTriangle = [0]
    for (let f = 0; f < this.faces.length; f += 5) {
      const ids = this.faces.slice(f + 1, f + (Number.isNaN(this.faces[f + 4]) ? 4 : 5))
      const corners = [...new Set(ids)].map((id) => this.indexOf(id, this.faces[f]))
      // Some programs write a triangle as a quadrangle with a repeated corner.
      while (corners.length < 3) corners.push(corners[0])
      triangles.push(...(corners.length === 4 ? splitQuadrangle(this.x, this.y, corners) : corners))
      firstTriangle.push(triangles.length / 3)
    }
    const materials = new Map<string, number[]>()
    for (const [id, faces] of [...this.materials].sort((p, q) => p[0] - q[0])) {
      const name = materialName(id)
      for (const face of faces)
        for (let t = firstTriangle[face]; t < firstTriangle[face + 1]; t++) addTo(materials, name, t)
    }
    return {
      x: Float64Array.from(this.x),
      y: Float64Array.from(this.y),
      bed: Float64Array.from(this.z),
      triangles: Uint32Array.from(triangles),
      boundaries: Array.from(this.edges, ([name, list]) => ({
        name,
        edges: Uint32Array.from(list.flatMap((id, i) => (i % 3 ? this.indexOf(id, list[i - (i % 3)]) : []))),
      })),
      materials: Array.from(materials, ([name, list]) => ({ name, triangles: Uint32Array.from(list) })),
    }
  }

  /** Each node gets the mean of its elements' levels by their areas, which keeps the volume under the bed. */
  atNodes(elements: { corners: number[]; level: number }[]): Float64Array {
    const { x, y } = this
    const [means, weights] = [new Float64Array(x.length), new Float64Array(x.length)]
    for (const { corners, level } of elements) {
      const nodes = corners.map((id) => this.indices.get(id)!)
      const share = Math.abs(ringArea(nodes.map((node) => [x[node], y[node]]))) / nodes.length || 1e-30
      for (const node of nodes) means[node] += (level - means[node]) * (share / (weights[node] += share))
    }
    const used = means[weights.findIndex(Boolean)]
    return means.map((mean, node) => (weights[node] ? mean : used))
  }

  private indexOf(id: number, position: number): number {
    return (
      this.indices.get(id) ??
      this.fail(position, `Node ${id} is used here, but the file has no such node: it may be cut short.`)
    )
  }

  private fail(position: number, cause: string): never {
    return refuse(this.reading, { place: this.describePlace(position), cause, remedy: COPY_AGAIN })
  }

  private refuseEmpty(): never {
    const held =
      this.lineCount > 0
        ? `only line elements (${counted(this.lineCount)})`
        : `${counted(this.x.length)} nodes and no elements`
    return refuse(this.reading, {
      cause: `The mesh has no triangles or quadrangles: it has ${held}.`,
      remedy: 'Export a 2D mesh. In Gmsh, put the surfaces in a physical group too, or they are not saved.',
    })
  }
}
