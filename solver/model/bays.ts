// Lays the line of a weir, a gate or a bridge on the mesh, as bays between pairs of nodes.
import type { Point } from '../base/errors.ts'
import { cellSizeAt, cutEdges, cutsAcrossGap, type Cut } from '../mesh/cuts.ts'
import { meshLocator } from '../mesh/locate.ts'
import { widthAt, type ChannelMesh, type TriangleMesh } from '../mesh/mesh.ts'
import { between, distance, pointOf, rangeOf } from '../mesh/plane.ts'
import type { Polyline } from '../mesh/polyline.ts'
import type { Site } from './structure-site.ts'
import type { Bay, Strip } from './structure-types.ts'

/** The level over which water passes, at a chainage. */
export type Sill = (chainage: number) => number

/** A bay is sampled every half metre, within these counts. */
const [FEWEST_STRIPS, MOST_STRIPS] = [2, 12]
/** Neighbouring strips whose levels are this close (m) become one. */
const LEVEL_ENOUGH = 0.005

function stripsOf(sill: Sill, from: number, to: number, scale = 1): Strip[] {
  if (!(to > from)) return []
  const count = Math.min(MOST_STRIPS, Math.max(FEWEST_STRIPS, Math.ceil(2 * (to - from))))
  const step = (to - from) / count
  const strips: Strip[] = []
  for (let k = 0; k < count; k++) {
    const [width, level] = [scale * step, sill(from + (k + 0.5) * step)]
    const last = strips.at(-1)
    if (!last || Math.abs(level - last.level) > LEVEL_ENOUGH) strips.push({ width, level })
    else last.level += ((level - last.level) * width) / (last.width += width)
  }
  return strips
}

function bayOf(site: Site, line: Polyline, cut: Cut, closesFace: boolean, strips: Strip[]): Bay {
  const normal = line.normalAt((cut.from + cut.to) / 2)
  const [a, b] = [pointOf(site.mesh, cut.left), pointOf(site.mesh, cut.right)]
  return {
    ...{ from: cut.left, to: cut.right, closesFace, normal, strips, isFlank: false },
    floors: [site.floorOf(cut.left), site.floorOf(cut.right)],
    frontage: cut.to - cut.from,
    reach: Math.abs((b[0] - a[0]) * normal[0] + (b[1] - a[1]) * normal[1]),
  }
}

/** The face nearest to where the line crosses the axis. A line that is longer than the channel is wide counts as that wide. */
function channelBays(site: Site, mesh: ChannelMesh, line: Polyline, sill: Sill): Bay[] {
  const k = line.points.findIndex((point, k) => {
    const [low, high] = rangeOf([point[1], line.points[k + 1]?.[1] ?? point[1]])
    return low <= 0 && high >= 0 && low < high
  })
  if (k < 0 || mesh.x.length < 2) return []
  const [a, b] = [line.points[k], line.points[k + 1]]
  const [x] = between(a, b, a[1] / (a[1] - b[1]))
  if (!meshLocator(mesh).stencil(x, 0)) return []
  const cell = meshLocator(mesh).nearest(x, 0)
  const east = Math.min(mesh.x.length - 1, Math.max(1, x > mesh.x[cell] ? cell + 1 : cell))
  const [left, right] = b[1] > a[1] ? [east - 1, east] : [east, east - 1]
  const width = widthAt(mesh, mesh.faces[east])
  const scale = Math.min(1, width / line.length)
  const strips = line.chainages.slice(1).flatMap((to, k) => stripsOf(sill, line.chainages[k], to, scale))
  const bay = bayOf(site, line, { left, right, from: 0, to: width }, true, strips)
  return [{ ...bay, normal: [right - left, 0], reach: mesh.x[east] - mesh.x[east - 1] }]
}

const covered = (cuts: Cut[], length: number): number =>
  cuts.reduce((sum, { from, to }) => sum + Math.max(0, Math.min(to, length) - Math.max(from, 0)), 0)

/**
 * The line goes on for a cell at each end, so that water cannot slip round it inside a cell. There it passes over the
 * ground, unless the line has stopped just short of the outline, which is taken as reaching it.
 */
function meshBays(site: Site, mesh: TriangleMesh, line: Polyline, sill: Sill): Bay[] {
  const { length, points } = line
  const isRing = distance(points[0], points.at(-1)!) === 0
  const [before, after] = [points[0], points.at(-1)!].map((end) => (isRing ? 0 : cellSizeAt(mesh, end)))
  const cuts = cutEdges(mesh, line, -before, length + after)
  const inside = covered(cuts, length)
  const gaps = inside < length / 2 || runsOnOutline(mesh, line) ? cutsAcrossGap(mesh, line) : []
  if (covered(gaps, length) > (runsOnOutline(mesh, line) ? 0 : inside))
    return gaps.map((cut) => bayOf(site, line, cut, false, stripsOf(sill, cut.from, cut.to)))
  if (inside === 0 || runsOnOutline(mesh, line)) return []
  const isOpen = (chainage: number): boolean => !!meshLocator(mesh).stencil(...line.at(chainage))
  const [opensBefore, opensAfter] = [isOpen(-0.45 * before), isOpen(length + 0.45 * after)]
  const ground: Sill = (chainage) => site.terrainAt(line.at(chainage))
  return cuts.flatMap((cut) => {
    const part = (from: number, to: number, level: Sill, isFlank: boolean): Bay => ({
      ...bayOf(site, line, { ...cut, from, to: Math.max(from, to) }, true, stripsOf(level, from, to)),
      isFlank,
    })
    const flanks = [
      ...(opensBefore && cut.from < 0 ? [part(cut.from, Math.min(cut.to, 0), ground, true)] : []),
      ...(opensAfter && cut.to > length ? [part(Math.max(cut.from, length), cut.to, ground, true)] : []),
    ]
    const own = part(Math.max(cut.from, 0), Math.min(cut.to, length), sill, false)
    return own.frontage > 0 || flanks.length === 0 ? [own, ...flanks] : flanks
  })
}

/** Whether the mesh lies on one side of the line only, all along it. */
function runsOnOutline(mesh: TriangleMesh, line: Polyline): boolean {
  const locator = meshLocator(mesh)
  return [0.1, 0.3, 0.5, 0.7, 0.9].every((share) => {
    const chainage = share * line.length
    const size = cellSizeAt(mesh, line.at(chainage))
    const sides = [-0.05, 0.05].filter((cells) => locator.stencil(...line.at(chainage, cells * size)))
    return sides.length === 1
  })
}

/** Empty where the line parts no two cells. */
export function layBays(site: Site, line: Polyline, sill: Sill): Bay[] {
  const { mesh } = site
  return mesh.kind === 'channel' ? channelBays(site, mesh, line, sill) : meshBays(site, mesh, line, sill)
}

/** The top of the terrain within half a cell of the line, on either side: a line drawn beside a ridge still finds it. */
export function ridgeAt(site: Site, line: Polyline, chainage: number): number {
  const size = cellSizeAt(site.mesh, line.at(chainage))
  const across = Array.from({ length: 25 }, (_, k): Point => line.at(chainage, (size * (k - 12)) / 24))
  return Math.max(...across.map((point) => site.terrainAt(point)))
}

export const faceKey = ({ from, to }: { from: number; to: number }): string =>
  from < to ? `${from} ${to}` : `${to} ${from}`

/** A flank must not open a way through another line, such as the weir that a gate stands in. */
export function withoutCoveredFlanks(lines: Bay[][]): Bay[][] {
  const owners = new Map<string, Set<number>>()
  lines.forEach((bays, index) => {
    for (const bay of bays)
      if (!bay.isFlank) owners.set(faceKey(bay), (owners.get(faceKey(bay)) ?? new Set<number>()).add(index))
  })
  return lines.map((bays, index) =>
    bays.filter((bay) => {
      if (!bay.isFlank) return true
      if (!owners.has(faceKey(bay))) owners.set(faceKey(bay), new Set([index]))
      return [...owners.get(faceKey(bay))!].every((owner) => owner === index)
    }),
  )
}
