// Turns runs of points into polygons and lines.
import Flatbush from 'flatbush'
import { boxOf, polygonTest, ringArea, type Point } from '../../../solver/index.ts'
import type { Feature, Vertex } from '../content.ts'

const samePlace = (a: Vertex, b: Vertex): boolean =>
  Math.abs(a[0] - b[0]) < 1e-9 && Math.abs(a[1] - b[1]) < 1e-9

export const isClosed = (run: Vertex[]): boolean => run.length > 3 && samePlace(run[0], run[run.length - 1])

/** In plan, without points that repeat the one before. */
export function planLine(run: Vertex[]): Point[] {
  return run.filter((vertex, i) => i === 0 || !samePlace(vertex, run[i - 1])).map(([x, y]) => [x, y])
}

/** Without the last point, where it repeats the first. */
export function openRing(run: Vertex[]): Point[] {
  const ring = planLine(run)
  return ring.length > 1 && samePlace(ring[0], ring[ring.length - 1]) ? ring.slice(0, -1) : ring
}

/** Drawings often hold one thing twice, on top of itself, from either end. Its copy would undo it. */
export function withoutCopies(runs: Point[][]): Point[][] {
  const alike = Map.groupBy(runs, (run) => boxOf(run).join())
  const copies = new Set<Point[]>()
  for (const group of alike.values())
    if (group.length > 1)
      for (const same of Map.groupBy(group, (run) => run.map(String).sort().join(' ')).values())
        for (const copy of same.slice(1)) copies.add(copy)
  return runs.filter((run) => !copies.has(run))
}

/** A ring that lies inside another is a hole in it, and a ring inside a hole is a polygon again. */
export function nestRings(given: Point[][]): Point[][][] {
  if (given.length < 2) return given.filter(({ length }) => length > 2).map((ring) => [ring])
  const rings = withoutCopies(given.filter(({ length }) => length > 2))
  if (rings.length === 0) return []
  const areas = rings.map((ring) => Math.abs(ringArea(ring)))
  const extents = rings.map((ring) => boxOf(ring))
  const index = new Flatbush(rings.length)
  for (const extent of extents) index.add(...extent)
  index.finish()
  const tests: ReturnType<typeof polygonTest>[] = []
  const holds = (outer: number, inner: number): boolean => {
    const test = (tests[outer] ??= polygonTest([rings[outer]]))
    return rings[inner].every(([x, y]) => test(x, y))
  }
  const polygons = new Map<number, Point[][]>()
  for (const i of Array.from(rings.keys()).sort((a, b) => areas[b] - areas[a])) {
    const [x, y] = rings[i][0]
    const larger = index.search(x, y, x, y, (j) => areas[j] > areas[i]).sort((a, b) => areas[a] - areas[b])
    const parent = polygons.get(larger.find((j) => holds(j, i)) ?? -1)
    if (parent) parent.push(rings[i])
    else polygons.set(i, [rings[i]])
  }
  return [...polygons].sort((a, b) => a[0] - b[0]).map(([, polygon]) => polygon)
}

export const heightRuns = (runs: Vertex[][]): Feature['heights'] =>
  runs.filter(
    (run): run is [number, number, number][] => run.length > 0 && run.every((vertex) => vertex.length === 3),
  )

/** For formats that do not tell polygons from lines: runs that close are rings. */
export function featureOfRuns(layer: string, runs: Vertex[][]): Feature {
  return {
    layer,
    polygons: nestRings(runs.filter(isClosed).map(openRing)),
    lines: runs
      .filter((run) => !isClosed(run))
      .map(planLine)
      .filter(({ length }) => length > 1),
    heights: heightRuns(runs),
  }
}

export function lineFeature(layer: string, runs: Vertex[][]): Feature {
  return {
    layer,
    polygons: [],
    lines: runs.map(planLine).filter(({ length }) => length > 1),
    heights: heightRuns(runs),
  }
}

/** Each polygon is its outer ring and then its holes. */
export function polygonFeature(layer: string, polygons: Vertex[][][]): Feature {
  const opened = polygons.map((rings) => rings.map(openRing)).filter(([outer]) => outer?.length > 2)
  return {
    layer,
    polygons: opened.map((rings) => rings.filter(({ length }) => length > 2)),
    lines: [],
    heights: heightRuns(polygons.flat()),
  }
}

export function pointFeature(layer: string, points: Vertex[]): Feature {
  return {
    layer,
    polygons: [],
    lines: [],
    points: points.map(([x, y]) => [x, y]),
    heights: heightRuns(points.map((point) => [point])),
  }
}
