// Where a flood reaches, and what differs between two floods.
import type { Point } from '../base/errors.ts'
import { WET_DEPTH } from '../base/limits.ts'
import { latticePlace, latticePoints, latticeSize } from '../mesh/lattice.ts'
import { interpolate, meshLocator } from '../mesh/locate.ts'
import { triangleMesh, type Mesh, type TriangleMesh } from '../mesh/mesh.ts'
import { ringArea } from '../mesh/plane.ts'
import type { Model } from '../model/model.ts'
import { CREST, terrainIn } from '../model/subgrid.ts'
import { mapValues, type Mappable, type MapVariable } from '../presentation/variables.ts'
import { outlineAbove } from './contours.ts'
import { mapDifference } from './difference.ts'
import { extendToShore } from './shoreline.ts'

/** Each polygon is its outer ring and then its holes. */
export type Polygons = Point[][][]

/** The lattice on which an outline follows the terrain has at most about this many triangles. */
const MOST_TRIANGLES = 2e6
/** Stands for ground that no water reaches (m). */
const FAR_ABOVE = -1

/** Depths on a mesh that may be finer than the model's. They are negative on dry ground. */
export interface FloodDepths {
  mesh: Mesh
  depths: Float64Array
}

export const polygonsArea = (polygons: Polygons): number =>
  polygons.flat().reduce((sum, ring) => sum + ringArea(ring), 0)

const waterOf = (frame: number | undefined): MapVariable[] =>
  frame === undefined
    ? [{ kind: 'maxLevel' }, { kind: 'maxDepth' }]
    : [
        { kind: 'level', frame },
        { kind: 'depth', frame },
      ]

function latticeMesh(mesh: TriangleMesh, n: number): { fine: TriangleMesh; pointAt: Uint32Array } {
  const { x, y, pointAt } = latticePoints(mesh, n)
  const corners = new Uint32Array(mesh.triangles.length * n * n)
  for (let start = 0, next = 0; start < pointAt.length; start += latticeSize(mesh, n))
    for (let j = 0; j < n; j++)
      for (let i = 0; i + j < n; i++) {
        const [here, above] = [start + latticePlace(n, i, j), start + latticePlace(n, i, j + 1)]
        const places =
          i + j < n - 1 ? [here, here + 1, above, here + 1, above + 1, above] : [here, here + 1, above]
        for (const place of places) corners[next++] = pointAt[place]
      }
  return { fine: triangleMesh(x, y, corners), pointAt }
}

/** The deepest that the water of any wet corner stands at a place of a triangle, unless a crest or a structure keeps it out. */
function depthIn(
  model: Model,
  element: number,
  weights: number[],
  wet: boolean[],
  levels: number[],
  parted: boolean,
): number {
  const ground = terrainIn(model, element, weights[1], weights[2])
  const own = weights.indexOf(Math.max(...weights))
  const reaches = (corner: number): boolean => {
    const along = (share: number): number =>
      terrainIn(
        model,
        element,
        (1 - share) * weights[1] + share * Number(corner === 1),
        (1 - share) * weights[2] + share * Number(corner === 2),
      )
    const highest = Math.max(along(0.2), along(0.4), along(0.6), along(0.8))
    return highest <= Math.max(levels[corner], ground, along(1)) + CREST
  }
  const sources = [0, 1, 2].filter((corner) => wet[corner] && (corner === own || !parted) && reaches(corner))
  const total = sources.reduce((sum, corner) => sum + weights[corner], 0)
  if (total < 1e-9) return FAR_ABOVE
  const depth = sources.reduce((sum, corner) => sum + (weights[corner] / total) * levels[corner], 0) - ground
  // A dry cell that lies lower has not been reached, so the water ends where that cell begins.
  return wet[own] ? depth : Math.min(depth, -WET_DEPTH)
}

/** At a frame, or else the greatest of the run. With a sub-grid bed they follow its terrain. */
export function floodDepths(results: Mappable, frame?: number): FloodDepths {
  const { model } = results
  const { mesh, subgrid, bed } = model
  const [level, depth] = waterOf(frame).map((variable) => mapValues(results, variable))
  const elements = mesh.kind === 'triangles' ? mesh.triangles.length / 3 : 0
  const n = Math.min(
    subgrid?.relief ? subgrid.divisions : 1,
    Math.floor(Math.sqrt(MOST_TRIANGLES / elements)),
  )
  if (mesh.kind === 'channel' || n < 2) {
    const [shore, beside] = [extendToShore(mesh, level, depth), extendToShore(mesh, depth, depth)]
    const depths = shore.map((at, node) =>
      Number.isNaN(at)
        ? FAR_ABOVE
        : depth[node] > WET_DEPTH || at <= bed[node]
          ? at - bed[node]
          : -beside[node],
    )
    return { mesh, depths }
  }
  const { fine, pointAt } = latticeMesh(mesh, n)
  const depths = new Float64Array(fine.x.length).fill(FAR_ABOVE)
  const closed = new Set(
    model.structures.flatMap(({ passages }) =>
      passages.flatMap(({ from, to, closesFace }) => (closesFace ? [`${from} ${to}`, `${to} ${from}`] : [])),
    ),
  )
  for (let element = 0; element < elements; element++) {
    const corners = [...mesh.triangles.subarray(3 * element, 3 * element + 3)]
    const wet = corners.map((node) => depth[node] > WET_DEPTH || level[node] < bed[node])
    if (!wet.includes(true)) continue
    const levels = corners.map((node) => level[node])
    const parted = closed.size > 0 && corners.some((node, k) => closed.has(`${node} ${corners[(k + 1) % 3]}`))
    for (let j = 0, place = element * latticeSize(mesh, n); j <= n; j++)
      for (let i = 0; i + j <= n; i++, place++)
        if (depths[pointAt[place]] === FAR_ABOVE)
          depths[pointAt[place]] = depthIn(
            model,
            element,
            [1 - (i + j) / n, i / n, j / n],
            wet,
            levels,
            parted,
          )
  }
  return { mesh: fine, depths }
}

export const floodOutline = ({ mesh, depths }: FloodDepths, deeperThan = 0): Polygons =>
  outlineAbove(mesh, depths, deeperThan)

/** One flood against another, such as a scheme's against today's. */
export interface Afflux {
  /** At the nodes of the first: how much higher its water is. NaN unless both are wet. */
  rise: Float64Array
  wasDryNowWet: Polygons
  wasWetNowDry: Polygons
}

/** Of the highest levels. */
export function afflux(results: Mappable, before: Mappable): Afflux {
  const [level, depth] = waterOf(undefined)
  const [ours, deeperBy] = [mapValues(results, depth), mapDifference(results, before, depth)]
  const rise = mapDifference(results, before, level).map((value, node) =>
    Math.min(ours[node], ours[node] - deeperBy[node]) > WET_DEPTH ? value : NaN,
  )
  const [now, then] = [floodDepths(results), floodDepths(before)]
  const { mesh } = now
  const isSame =
    mesh.x.length === then.mesh.x.length &&
    mesh.x.every((x, k) => x === then.mesh.x[k] && mesh.y[k] === then.mesh.y[k])
  const was = isSame
    ? then.depths
    : mesh.x.map((x, k) => {
        const stencil = meshLocator(then.mesh).stencil(x, mesh.y[k])
        return stencil ? interpolate(stencil, then.depths) : NaN
      })
  const only = (wet: Float64Array, dry: Float64Array): Polygons =>
    outlineAbove(
      mesh,
      wet.map((value, k) => Math.min(value - WET_DEPTH, -dry[k]) || FAR_ABOVE),
      0,
    )
  return { rise, wasDryNowWet: only(now.depths, was), wasWetNowDry: only(was, now.depths) }
}
