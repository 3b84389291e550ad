// The size of the region, joined to a source, in which the peak concentration exceeds a threshold.
import type { Point } from '../errors.ts'
import { WET_DEPTH } from '../limits.ts'
import type { ChannelMesh } from '../mesh/mesh.ts'
import { distance, pointOf, ringArea } from '../mesh/plane.ts'
import type { MixingZone } from './answer-types.ts'
import { outlineAbove, stretchesAbove } from './contours.ts'
import { longestPath } from './paths.ts'
import {
  crossSection,
  distancesOnAxis,
  plumeAxis,
  type PlumeField,
  type Sample,
  tangents,
  wetWidth,
} from './plume-axis.ts'
import { distancesAlong } from './profile.ts'

export interface ZoneShape extends Pick<
  MixingZone,
  'length' | 'width' | 'widthShare' | 'area' | 'axis' | 'outline'
> {
  has(node: number): boolean
  /** The highest concentration across the river, against distance from the source. */
  decline: Point[]
}

/** A source, and the nodes at which its plume may start. */
export interface Origin {
  at: Point
  nodes: number[]
}

const NO_ZONE = { length: 0, width: 0, widthShare: 0, area: 0, axis: [], outline: [], has: () => false }

/** Dilution is followed until the rise over the background has fallen to this share of that at the source. */
const FAINTEST = 1e-4

const faintLevel = (top: number, background: number, threshold: number): number =>
  background +
  Math.min(FAINTEST * (top - background), threshold > background ? (threshold - background) / 10 : Infinity)

export function channelZone(
  mesh: ChannelMesh,
  source: Origin,
  peak: Float64Array,
  background: number,
  threshold: number,
): ZoneShape {
  const start = source.nodes.reduce((best, node) => (peak[node] > peak[best] ? node : best))
  const origin = mesh.x[start]
  const stretchOver = (level: number): Point | undefined =>
    stretchesAbove(mesh, peak, level).find(([from, to]) => from <= origin && origin <= to)
  const farEnd = ([from, to]: Point): number => (origin - from > to - origin ? from : to)
  const end = farEnd(stretchOver(faintLevel(peak[start], background, threshold)) ?? [origin, origin])
  const decline = [...mesh.x.keys()]
    .filter((i) => (mesh.x[i] - origin) * (end - mesh.x[i]) >= 0)
    .map((i): Point => [Math.abs(mesh.x[i] - origin), peak[i]])
    .sort((a, b) => a[0] - b[0])
  const zone = stretchOver(threshold)
  if (!zone) return { ...NO_ZONE, decline }
  return {
    length: Math.abs(farEnd(zone) - origin),
    width: mesh.width,
    widthShare: 1,
    area: (zone[1] - zone[0]) * mesh.width,
    axis: [origin, farEnd(zone)].map((x) => [x, 0]),
    outline: outlineAbove(mesh, peak, threshold).filter(([ring]) => ring[0][0] === zone[0]),
    has: (node) => mesh.x[node] >= zone[0] && mesh.x[node] <= zone[1],
    decline,
  }
}

/** The part of a convex polygon in which entry `k` of its corners is positive. */
function clip(polygon: number[][], k: number): number[][] {
  return polygon.flatMap((from, i) => {
    const to = polygon[(i + 1) % polygon.length]
    const share = from[k] / (from[k] - to[k])
    const crossing =
      from[k] > 0 === to[k] > 0 ? [] : [from.map((value, j) => value + share * (to[j] - value))]
    return from[k] > 0 ? [from, ...crossing] : crossing
  })
}

/** The zone's area, cut at the threshold and at the shore, and the corners of the pieces on its edge. */
function zonePieces(
  { mesh, concentration, depth }: PlumeField,
  has: (node: number) => boolean,
  threshold: number,
): { area: number; rim: Point[] } {
  const { x, y, triangles } = mesh
  let area = 0
  const rim: Point[] = []
  for (let t = 0; t < triangles.length; t += 3) {
    if (!has(triangles[t]) && !has(triangles[t + 1]) && !has(triangles[t + 2])) continue
    const nodes = [...triangles.subarray(t, t + 3)]
    const corners = nodes.map((node) => [x[node], y[node], concentration[node] - threshold, depth[node]])
    const whole = nodes.every(has)
    const piece = (whole ? corners : clip(clip(corners, 2), 3)) as Point[]
    if (piece.length) area += ringArea(piece)
    if (!whole) rim.push(...piece)
  }
  return { area, rim }
}

function widthAbove(stretches: Sample[][], has: (node: number) => boolean, threshold: number): number {
  let width = 0
  for (const stretch of stretches)
    for (let i = 1; i < stretch.length; i++) {
      const [a, b] = [stretch[i - 1], stretch[i]]
      const [low, high] = a.concentration < b.concentration ? [a, b] : [b, a]
      if (!(high.concentration > threshold) || !high.stencil.nodes.some(has)) continue
      const share = (high.concentration - threshold) / (high.concentration - low.concentration)
      width += Math.min(1, share) * (b.offset - a.offset)
    }
  return width
}

/** The region joined to a source in which a level is exceeded, and the river's sections along its axis. */
interface Survey {
  has(node: number): boolean
  axis: Point[]
  sections: Sample[][][]
}

function survey(field: PlumeField, source: Origin, level: number): Survey | undefined {
  const { mesh, concentration, depth } = field
  const isOpen = (node: number): boolean => depth[node] > WET_DEPTH && concentration[node] > level
  const offCentre = (node: number): number => distance(pointOf(mesh, node), source.at)
  const [seed] = source.nodes.filter(isOpen).sort((a, b) => offCentre(a) - offCentre(b))
  if (seed === undefined) return undefined
  const { reached, path } = longestPath(mesh, seed, isOpen)
  const { points, size } = plumeAxis(field, path, reached)
  const sections = tangents(points).map((along, i) => crossSection(field, points[i], along, size))
  return { has: reached, axis: points, sections }
}

function declineAlong({ has, axis, sections }: Survey): Point[] {
  const highest = sections.map((section) =>
    section
      .flat()
      .reduce(
        (most, { stencil, concentration }) =>
          stencil.nodes.some(has) ? Math.max(most, concentration) : most,
        0,
      ),
  )
  // A section that misses a narrow, winding channel gives a dip, which would claim a dilution that is not there.
  const among = (from: number, to: number): number => Math.max(...highest.slice(Math.max(0, from), to))
  return Array.from(distancesAlong(axis), (along, i) => [
    along,
    Math.min(among(i - 2, i + 1), among(i, i + 3)),
  ])
}

export function riverZone(field: PlumeField, source: Origin, threshold: number): ZoneShape {
  const { mesh, concentration, depth, background } = field
  const top = source.nodes.reduce((most, node) => Math.max(most, concentration[node] || 0), 0)
  const plume = survey(field, source, faintLevel(top, background, threshold))
  const decline = plume ? declineAlong(plume) : []
  const zone = survey(field, source, threshold)
  if (!zone) return { ...NO_ZONE, decline }

  const { has, axis, sections } = zone
  const { area, rim } = zonePieces(field, has, threshold)
  const nodes = [...mesh.x.keys()].filter(has).map((node) => pointOf(mesh, node))
  const [start, ...alongAxis] = distancesOnAxis(axis, [source.at].concat(rim, nodes))
  const widths = sections.map((section) => widthAbove(section, has, threshold))
  const own = concentration.map((value, node) =>
    has(node) || (value <= threshold && depth[node] > WET_DEPTH) ? value : 0,
  )
  return {
    length: alongAxis.reduce((most, along) => Math.max(most, along - start), 0),
    width: Math.max(...widths),
    widthShare: Math.max(...widths.map((width, i) => Math.min(1, width / wetWidth(sections[i]) || 0))),
    area,
    axis,
    outline: outlineAbove(mesh, own, threshold),
    has,
    decline,
  }
}
