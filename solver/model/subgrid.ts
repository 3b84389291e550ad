// The terrain and friction inside the cells, on the lattice of mesh/lattice.ts.
import { latticeSize, latticeValue } from '../mesh/lattice.ts'
import { meshLocator } from '../mesh/locate.ts'
import type { Mesh, Stencil } from '../mesh/mesh.ts'
import type { Point } from '../base/errors.ts'

export interface Subgrid {
  /** The pieces that the lattice cuts an element's side into. */
  divisions: number
  /** The terrain less the nodes' bed, which is linear in a triangle and level in a channel's cell. Null for none. */
  relief: Float32Array | null
  /** In the law of the model's friction. Null where each cell has its node's value. */
  friction: Float32Array | null
}

/** What the terrain is read from. Results of a model without a sub-grid bed have the nodes' bed alone. */
export interface Ground {
  mesh: Mesh
  bed: ArrayLike<number>
  subgrid?: Subgrid | null
}

/** A place in an element: `s` and `t` are the weights of a triangle's second and third corner, or `s` the share of a channel's cell. */
export interface ElementPlace {
  element: number
  s: number
  t: number
}

export function terrainIn({ mesh, bed, subgrid }: Ground, element: number, s: number, t: number): number {
  let level = bed[element]
  if (mesh.kind === 'triangles') {
    const first = bed[mesh.triangles[3 * element]]
    level =
      first +
      s * (bed[mesh.triangles[3 * element + 1]] - first) +
      t * (bed[mesh.triangles[3 * element + 2]] - first)
  }
  if (!subgrid?.relief) return level
  const n = subgrid.divisions
  return level + latticeValue(subgrid.relief, element * latticeSize(mesh, n), n, s * n, t * n)
}

/** Manning's n or Nikuradse's height. `values` are the nodes'. */
export function frictionIn(
  { mesh, subgrid }: Omit<Ground, 'bed'>,
  values: ArrayLike<number>,
  element: number,
  s: number,
  t: number,
): number {
  if (subgrid?.friction) {
    const n = subgrid.divisions
    return latticeValue(subgrid.friction, element * latticeSize(mesh, n), n, s * n, t * n)
  }
  if (mesh.kind === 'channel') return values[element]
  return values[mesh.triangles[3 * element + (1 - s - t >= Math.max(s, t) ? 0 : s >= t ? 1 : 2)]]
}

/** The place of the mesh that is nearest to a point. */
export function elementPlace(mesh: Mesh, x: number, y: number): ElementPlace {
  const { stencil, element } = meshLocator(mesh).closest(x, y)
  if (mesh.kind === 'channel') {
    const share = (x - mesh.faces[element]) / (mesh.faces[element + 1] - mesh.faces[element])
    return { element, s: Math.max(0, Math.min(1, share)), t: 0 }
  }
  return { element, s: stencil.weights[1], t: stencil.weights[2] }
}

export function terrainAt(ground: Ground, x: number, y: number): number {
  const { element, s, t } = elementPlace(ground.mesh, x, y)
  return terrainIn(ground, element, s, t)
}

/** The terrain at a gauge, where there is a sub-grid bed. */
export const terrainUnder = (ground: Ground, [x, y]: Point): number | undefined =>
  ground.subgrid ? terrainAt(ground, x, y) : undefined

/** A crest stands at least this much (m) above the ground on both sides. */
export const CREST = 0.05

/** Interpolation at a point from the nodes on its own side of any crest, so that a gauge behind a levee stays dry. */
export function stencilBehindCrests(ground: Ground, at: Point, stencil: Stencil): Stencil {
  if (!ground.subgrid?.relief) return stencil
  const { mesh, subgrid } = ground
  const place = elementPlace(mesh, ...at)
  const isCutOff = (node: number): boolean => {
    const corner =
      mesh.kind === 'triangles' ? mesh.triangles.indexOf(node, 3 * place.element) - 3 * place.element : 0
    const levels = Array.from({ length: 2 * subgrid.divisions + 1 }, (_, k) => {
      const share = k / (2 * subgrid.divisions)
      if (mesh.kind === 'channel') return terrainAt(ground, at[0] + share * (mesh.x[node] - at[0]), 0)
      const towards = (from: number, to: boolean): number => from + share * (Number(to) - from)
      return terrainIn(ground, place.element, towards(place.s, corner === 1), towards(place.t, corner === 2))
    })
    return Math.max(...levels) > Math.max(levels[0], levels.at(-1)!) + CREST
  }
  const kept = stencil.weights.map((weight, k) => (weight > 0 && isCutOff(stencil.nodes[k]) ? 0 : weight))
  const total = kept.reduce((sum, weight) => sum + weight, 0)
  return total > 0 && kept.some((weight, k) => weight !== stencil.weights[k])
    ? { nodes: stencil.nodes, weights: kept.map((weight) => weight / total) }
    : stencil
}
