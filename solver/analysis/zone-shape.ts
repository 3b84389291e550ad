// The size of a region in which the peak concentration exceeds a threshold.
import { constantSeries, maxOver, meanOver } from '../base/series.ts'
import type { Point } from '../base/errors.ts'
import { WET_DEPTH } from '../base/limits.ts'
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
import { distancesAlong, valueIn } from './profile.ts'
import { armSections } from './zone-arms.ts'
import { type Beside, bridged, joinedTo } from './zone-water.ts'

export type ZoneShape = Pick<MixingZone, 'length' | 'width' | 'widthShare' | 'area' | 'axis' | 'outline'>

/** A source, and the wet nodes at which its plume may start. */
export interface Origin {
  at: Point
  nodes: number[]
}

/** Measures the plume of one source. */
export interface Surveyor {
  /** Of these nodes, which are all wet and over the threshold. */
  shapeOf(zone: Set<number>): ZoneShape
  /** The highest concentration across the river, against distance from the source. */
  decline(): Point[]
  /** The wet width at the source (m), or 0 where that is not known. */
  riverWidth(): number
}

const NO_ZONE = { length: 0, width: 0, widthShare: 0, area: 0, axis: [], outline: [] }

/** Dilution is followed until the rise over the background has fallen to this share of that at the source. */
const FAINTEST = 1e-4

const faintLevel = (top: number, background: number, threshold: number): number =>
  background +
  Math.min(FAINTEST * (top - background), threshold > background ? (threshold - background) / 10 : Infinity)

export function channelSurveyor(
  mesh: ChannelMesh,
  source: Origin,
  peak: Float64Array,
  background: number,
  threshold: number,
): Surveyor {
  const widths = mesh.widths ? { times: mesh.faces, values: mesh.widths } : constantSeries(mesh.width)
  const origin = source.at[0]
  const farEnd = (from: number, to: number): number => (origin - from > to - origin ? from : to)
  const shapeOf = (zone: Set<number>): ZoneShape => {
    const own = peak.map((value, node) => (zone.has(node) || value <= threshold ? value : 0))
    const stretches = stretchesAbove(mesh, own, threshold)
    if (stretches.length === 0) return NO_ZONE
    const end = farEnd(stretches[0][0], stretches.at(-1)![1])
    return {
      length: Math.abs(end - origin),
      width: Math.max(...stretches.map(([from, to]) => maxOver(widths, from, to))),
      widthShare: 1,
      area: stretches.reduce((sum, [from, to]) => sum + (to - from) * meanOver(widths, from, to), 0),
      axis: [origin, end].map((x) => [x, 0]),
      outline: outlineAbove(mesh, own, threshold),
    }
  }
  if (source.nodes.length === 0) return { shapeOf, decline: () => [], riverWidth: () => mesh.width }
  const top = source.nodes.reduce((best, node) => (peak[node] > peak[best] ? node : best))
  const start = mesh.x[top]
  const [from, to] = stretchesAbove(mesh, peak, faintLevel(peak[top], background, threshold)).find(
    ([from, to]) => from <= start && start <= to,
  ) ?? [start, start]
  const end = farEnd(from, to)
  const decline = [...mesh.x.keys()]
    .filter((i) => (mesh.x[i] - start) * (end - mesh.x[i]) >= 0)
    .map((i): Point => [Math.abs(mesh.x[i] - start), peak[i]])
    .sort((a, b) => a[0] - b[0])
  return { shapeOf, decline: () => decline, riverWidth: () => mesh.width }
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

/** Sections whose widths differ by less than this share need not all be tried. */
const SAME_WIDTH = 0.005
/** A section is turned in this many steps, through half a circle, in search of the shortest way across the river. */
const TURNS = 12

/** The shortest line from shore to shore through the middle of a section's main stretch. */
function narrowestCrossing(field: PlumeField, section: Sample[][]): number {
  const { x, y, area } = field.mesh
  const placeOf = ({ stencil }: Sample): Point => [valueIn(stencil, x), valueIn(stencil, y)]
  const [main] = section
  const [from, to] = [main[0], main.at(-1)!].map(placeOf)
  const middle: Point = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]
  const along = Math.atan2(from[0] - to[0], to[1] - from[1])
  const size = Math.sqrt(area[main[main.length >> 1].stencil.nodes[0]])
  let best = { angle: along, width: wetWidth(section) }
  const consider = (angle: number): void => {
    const width = wetWidth(crossSection(field, middle, [Math.cos(angle), Math.sin(angle)], size))
    if (width > 0 && width < best.width) best = { angle, width }
  }
  for (let turn = 1; turn < TURNS; turn++) consider(along + (turn * Math.PI) / TURNS)
  for (let step = Math.PI / TURNS / 2; step > 0.005; step /= 2)
    [best.angle - step, best.angle + step].forEach(consider)
  return best.width
}

/** A section that is square to the axis may cut the river at a slant, and then overstates a zone that fills it. */
function greatestWidth(field: PlumeField, sections: Sample[][][], widths: number[]): number {
  let greatest = 0
  for (const k of [...widths.keys()].sort((a, b) => widths[b] - widths[a])) {
    if (widths[k] <= (1 + SAME_WIDTH) * greatest) break
    greatest = Math.max(greatest, Math.min(widths[k], narrowestCrossing(field, sections[k])))
  }
  return greatest
}

/** A region's axis, and the river's sections along it. */
interface Survey {
  has(node: number): boolean
  axis: Point[]
  sections: Sample[][][]
  /** The distance between sections, in cells. */
  spacing: number
}

function survey(field: PlumeField, source: Origin, region: Set<number>, beside: Beside): Survey | undefined {
  if (region.size === 0) return undefined
  const { mesh, depth } = field
  const marks = new Uint8Array(depth.length)
  for (const node of region) marks[node] = 1
  const has = (node: number): boolean => marks[node] === 1
  const offCentre = (node: number): number => distance(pointOf(mesh, node), source.at)
  const starts = source.nodes.some(has)
    ? source.nodes.filter(has)
    : source.nodes.length
      ? source.nodes
      : [...region]
  const seed = starts.reduce((best, node) => (offCentre(node) < offCentre(best) ? node : best))
  const ways = bridged(region, seed, depth, beside)
  const { reached, path } = longestPath(mesh, seed, (node) => ways[node] === 1)
  const { points, size } = plumeAxis(field, path, reached)
  const sections = tangents(points).map((along, i) => crossSection(field, points[i], along, size))
  return { has, axis: points, sections, spacing: distance(points[0], points[1]) / size }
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

function riverZone(
  field: PlumeField,
  source: Origin,
  zone: Set<number>,
  threshold: number,
  beside: Beside,
): ZoneShape {
  const { mesh, concentration, depth } = field
  const surveyed = survey(field, source, zone, beside)
  if (!surveyed) return NO_ZONE
  const { has, axis, spacing } = surveyed
  const arms = armSections(field, zone, surveyed.sections, Math.ceil(spacing) + 1, beside)
  const sections = [...surveyed.sections, ...arms]
  const { area, rim } = zonePieces(field, has, threshold)
  const nodes = [...zone].map((node) => pointOf(mesh, node))
  const [start, ...alongAxis] = distancesOnAxis(axis, [source.at].concat(rim, nodes))
  const widths = sections.map((section) => widthAbove(section, has, threshold))
  const own = concentration.map((value, node) =>
    has(node) || (value <= threshold && depth[node] > WET_DEPTH) ? value : 0,
  )
  return {
    length: alongAxis.reduce((most, along) => Math.max(most, along - start), 0),
    width: greatestWidth(field, sections, widths),
    widthShare: Math.max(...widths.map((width, i) => Math.min(1, width / wetWidth(sections[i]) || 0))),
    area,
    axis,
    outline: outlineAbove(mesh, own, threshold),
  }
}

export function riverSurveyor(
  field: PlumeField,
  source: Origin,
  threshold: number,
  beside: Beside,
): Surveyor {
  const { concentration, depth, background } = field
  const top = source.nodes.reduce((most, node) => Math.max(most, concentration[node]), 0)
  const faint = faintLevel(top, background, threshold)
  const isTinged = (node: number): boolean => depth[node] > WET_DEPTH && concentration[node] > faint
  let surveyed: Survey[] | undefined
  const plume = (): Survey[] =>
    (surveyed ??= [survey(field, source, joinedTo(source.nodes, isTinged, beside), beside) ?? []].flat())
  return {
    shapeOf: (zone) => riverZone(field, source, zone, threshold, beside),
    decline: () => plume().flatMap(declineAlong),
    riverWidth: () => wetWidth(plume()[0]?.sections[0] ?? []),
  }
}
