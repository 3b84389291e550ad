// Cuts triangles at the middles of their sides, which refines any mesh and leaves its outline and its nodes as they are.
//
// A triangle with any side to be cut has its longest cut too, and is then cut into two, three or four. The angles then
// stay bounded however often it is done.
import { triangleMesh, type TriangleMesh } from './mesh.ts'
import { nodeDistance } from './plane.ts'

export interface SplitMesh {
  mesh: TriangleMesh
  /** The two nodes that each new node lies between. The new nodes follow the old. */
  parents: Uint32Array
  /** The node in the middle of a side, if that was cut. */
  middleOf(a: number, b: number): number | undefined
}

export function splitSides(mesh: TriangleMesh, isWanted: (a: number, b: number) => boolean): SplitMesh {
  const { triangles } = mesh
  const count = mesh.x.length
  const key = (a: number, b: number): number => (a < b ? a * count + b : b * count + a)
  const middles = new Map<number, number>()
  const parents: number[] = []
  const middleOf = (a: number, b: number): number | undefined => middles.get(key(a, b))
  const cut = (a: number, b: number): void => {
    if (middles.has(key(a, b))) return
    middles.set(key(a, b), count + parents.length / 2)
    parents.push(a, b)
  }
  /** With its longest side first. */
  const cornersOf = (t: number): [number, number, number] => {
    const side = (k: number): number => nodeDistance(mesh, triangles[t + k], triangles[t + ((k + 1) % 3)])
    const first = [1, 2].reduce((best, k) => (side(k) > side(best) ? k : best), 0)
    return [triangles[t + first], triangles[t + ((first + 1) % 3)], triangles[t + ((first + 2) % 3)]]
  }
  let open = Array.from({ length: triangles.length / 3 }, (_, t) => cornersOf(3 * t))
  const all = open
  for (const corners of all)
    corners.forEach((a, k) => isWanted(a, corners[(k + 1) % 3]) && cut(a, corners[(k + 1) % 3]))
  for (let before = 0; before < parents.length;) {
    before = parents.length
    open = open.filter(([a, b]) => middleOf(a, b) === undefined)
    for (const [a, b, c] of open) if ((middleOf(b, c) ?? middleOf(c, a)) !== undefined) cut(a, b)
  }

  const pieces: number[] = []
  for (const [a, b, c] of all) {
    const [ab, bc, ca] = [middleOf(a, b), middleOf(b, c), middleOf(c, a)]
    if (ab === undefined) pieces.push(a, b, c)
    else if (bc !== undefined && ca !== undefined) pieces.push(a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca)
    else {
      pieces.push(...(ca === undefined ? [a, ab, c] : [a, ab, ca, ca, ab, c]))
      pieces.push(...(bc === undefined ? [ab, b, c] : [ab, b, bc, ab, bc, c]))
    }
  }
  const ends = Uint32Array.from(parents)
  const finer = triangleMesh(withMiddles(mesh.x, ends), withMiddles(mesh.y, ends), Uint32Array.from(pieces))
  return { mesh: finer, parents: ends, middleOf }
}

/** A field on the split mesh. */
export function withMiddles(values: Float64Array, parents: Uint32Array): Float64Array {
  const longer = new Float64Array(values.length + parents.length / 2)
  longer.set(values)
  for (let k = 0; k < parents.length; k += 2)
    longer[values.length + k / 2] = (values[parents[k]] + values[parents[k + 1]]) / 2
  return longer
}
