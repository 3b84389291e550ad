// A mesh for maps, fine enough to show the terrain within the cells. The water on it is the level less that terrain.
import { WET_DEPTH } from '../base/limits.ts'
import { latticePlace, latticePoints, latticeSize } from '../mesh/lattice.ts'
import { triangleMesh, type TriangleMesh } from '../mesh/mesh.ts'
import { faceKey } from '../model/bays.ts'
import type { Passage } from '../model/structure-types.ts'
import { CREST, terrainIn, type Ground } from '../model/subgrid.ts'
import { interpolateAll } from './resample.ts'

/** Where each point lies in the mesh: the three corners of its triangle, with their weights. */
interface Corners {
  nodes: Uint32Array
  weights: Float32Array
  /** The level that a corner's water must pass to get to the point. */
  sills: Float32Array
}

/** The water on the points. `weights` are the corners', over those whose water it is. */
export interface DetailedWater {
  depth: Float64Array
  level: Float64Array
  weights: Float32Array
}

/** The pieces to cut each side into, for the terrain and for transport's cells, with at most `mostNodes` nodes. */
export function detailDivisions({ mesh, subgrid }: Ground, refine: number, mostNodes: number): number {
  const wanted = Math.max(refine, subgrid?.relief ? subgrid.divisions : 1)
  return Math.max(1, Math.min(wanted, Math.floor(Math.sqrt(mostNodes / mesh.x.length))))
}

type BuiltGround = Ground & { structures?: { passages: Passage[] }[] }

export class Detail {
  readonly mesh: TriangleMesh
  readonly bed: Float64Array
  private readonly ground: BuiltGround
  private readonly divisions: number
  private readonly pointAt: Uint32Array
  private known: Corners | undefined

  /** `ground` has a mesh of triangles. Its nodes come first among the points. */
  constructor(ground: BuiltGround, divisions: number) {
    const n = divisions
    const { x, y, pointAt } = latticePoints(ground.mesh, n)
    this.ground = ground
    this.divisions = n
    this.pointAt = pointAt
    this.bed = new Float64Array(x.length)
    const triangles = new Uint32Array((ground.mesh as TriangleMesh).triangles.length * n * n)
    let length = 0
    this.eachPlace((point, element, i, j, place) => {
      this.bed[point] = terrainIn(ground, element, i / n, j / n)
      if (i + j === n) return
      const above = place + n + 1 - j
      triangles[length++] = point
      triangles[length++] = pointAt[place + 1]
      triangles[length++] = pointAt[above]
      if (i + j === n - 1) return
      triangles[length++] = pointAt[place + 1]
      triangles[length++] = pointAt[above + 1]
      triangles[length++] = pointAt[above]
    })
    this.mesh = triangleMesh(x, y, triangles)
  }

  private eachPlace(
    visit: (point: number, element: number, i: number, j: number, place: number) => void,
  ): void {
    const { pointAt, divisions: n } = this
    const size = latticeSize(this.ground.mesh, n)
    for (let element = 0; element * size < pointAt.length; element++)
      for (let j = 0; j <= n; j++)
        for (let i = 0; i + j <= n; i++) {
          const place = element * size + latticePlace(n, i, j)
          visit(pointAt[place], element, i, j, place)
        }
  }

  /** The top of a crest on the straight way from a place to a corner of its triangle, or −Infinity. */
  private sill(element: number, s: number, t: number, corner: number): number {
    const steps = this.ground.subgrid!.divisions
    const [toS, toT] = [Number(corner === 1), Number(corner === 2)]
    let [top, level] = [-Infinity, 0]
    for (let step = 1; step <= steps; step++) {
      level = terrainIn(this.ground, element, s + ((toS - s) * step) / steps, t + ((toT - t) * step) / steps)
      top = Math.max(top, level)
    }
    return top > Math.max(level, terrainIn(this.ground, element, s, t)) + CREST ? top : -Infinity
  }

  private get corners(): Corners {
    if (this.known) return this.known
    const { triangles } = this.ground.mesh as TriangleMesh
    const n = this.divisions
    const size = 3 * this.bed.length
    const [nodes, weights, sills] = [
      new Uint32Array(size),
      new Float32Array(size),
      new Float32Array(size).fill(NaN),
    ]
    const passages = (this.ground.structures ?? []).flatMap((structure) => structure.passages)
    const closed = new Set(passages.filter(({ closesFace }) => closesFace).map(faceKey))
    const atLine = new Set(passages.map(({ from }) => from))
    this.eachPlace((point, element, i, j) => {
      if (!Number.isNaN(sills[3 * point])) return
      for (let k = 0; k < 3; k++) {
        const weight = (k === 0 ? n - i - j : k === 1 ? i : j) / n
        nodes[3 * point + k] = triangles[3 * element + k]
        weights[3 * point + k] = weight
        const mayCross = this.ground.subgrid?.relief && weight > 0 && weight < 1
        sills[3 * point + k] = mayCross ? this.sill(element, i / n, j / n, k) : -Infinity
      }
      // A weir's line parts a point from the corners beyond it, as a crest in the terrain does.
      if (closed.size === 0) return
      const corners = [...nodes.subarray(3 * point, 3 * point + 3)]
      if (!corners.some((node) => atLine.has(node))) return
      const own = corners[n - i - j >= Math.max(i, j) ? 0 : i >= j ? 1 : 2]
      corners.forEach(
        (node, k) => closed.has(faceKey({ from: own, to: node })) && (sills[3 * point + k] = Infinity),
      )
    })
    return (this.known = { nodes, weights, sills })
  }

  /** From each cell's mean depth and its level. */
  water(depth: ArrayLike<number>, level: ArrayLike<number>): DetailedWater {
    const { nodes, weights: all, sills } = this.corners
    const { bed } = this
    const water = {
      depth: new Float64Array(bed.length),
      level: bed.slice(),
      weights: new Float32Array(all.length),
    }
    for (let point = 0; point < bed.length; point++) {
      let total = 0
      let sum = 0
      let own = 3 * point
      for (let k = 3 * point; k < 3 * point + 3; k++) {
        if (all[k] > all[own]) own = k
        if (!(depth[nodes[k]] > WET_DEPTH && level[nodes[k]] > sills[k])) continue
        total += all[k]
        sum += all[k] * level[nodes[k]]
        water.weights[k] = all[k]
      }
      const surface = sum / total
      // A dry cell that lies lower than the water beside it has not been reached yet.
      const isAhead =
        !(depth[nodes[own]] > WET_DEPTH) &&
        this.ground.bed[nodes[own]] + WET_DEPTH < surface &&
        sills[own] === -Infinity
      if (surface > bed[point] && !isAhead) {
        water.depth[point] = surface - bed[point]
        water.level[point] = surface
      }
      for (let k = 3 * point; k < 3 * point + 3; k++)
        water.weights[k] = total > 0 ? water.weights[k] / total : all[k]
    }
    return water
  }

  /** Values at the nodes, on the points. A point has none where the corners without one weigh more than half. */
  carry(values: ArrayLike<number>, weights = this.corners.weights): Float64Array {
    return interpolateAll(values, this.corners.nodes, weights)
  }
}
