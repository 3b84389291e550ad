// Where a flood reaches, and what differs between two floods.
import type { Point } from '../base/errors.ts'
import { WET_DEPTH } from '../base/limits.ts'
import { interpolate, meshLocator } from '../mesh/locate.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { ringArea } from '../mesh/plane.ts'
import { mapValues, type Mappable, type MapVariable } from '../presentation/variables.ts'
import { outlineAbove } from './contours.ts'
import { detailedView } from './detailed-view.ts'
import { mapDifference } from './difference.ts'
import { signedDepth } from './shoreline.ts'

/** Each polygon is its outer ring and then its holes. */
export type Polygons = Point[][][]

/** The lattice on which an outline follows the terrain has at most about this many points. */
const MOST_NODES = 5e5
/** Stands for ground that no water reaches (m). */
const FAR_ABOVE = -1

/** Depths on a mesh that may be finer than the model's. They are negative on dry ground. */
export interface FloodDepths {
  mesh: Mesh
  depths: Float64Array
}

export const polygonsArea = (polygons: Polygons): number =>
  polygons.flat().reduce((sum, ring) => sum + ringArea(ring), 0)

const MAX_DEPTH: MapVariable = { kind: 'maxDepth' }

/** At a frame, or else the greatest of the run. With a sub-grid bed they follow its terrain. */
export function floodDepths(results: Mappable, frame?: number): FloodDepths {
  const view = detailedView(results, MOST_NODES)
  const { mesh, bed } = view.model
  const depth = mapValues(view, frame === undefined ? MAX_DEPTH : { kind: 'depth', frame })
  return { mesh, depths: signedDepth(mesh, bed, depth) }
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
  const [ours, deeperBy] = [mapValues(results, MAX_DEPTH), mapDifference(results, before, MAX_DEPTH)]
  const rise = mapDifference(results, before, { kind: 'maxLevel' }).map((value, node) =>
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
