// Wherever the size is constant the nodes lie on a lattice of equilateral triangles.
import type { Point } from '../base/errors.ts'
import { boxOf } from '../mesh/plane.ts'
import { ringSides, type Polygon, type Side } from './polygons.ts'

type Span = [from: number, to: number]

/** The points of the lattice of one size that lie in a zone and in the outline. Its rows run along the unit vector. */
export function* latticePoints(
  zones: Polygon[],
  outline: Polygon[],
  size: number,
  [ux, uy]: Point,
): Generator<Point> {
  const rowHeight = (size * Math.sqrt(3)) / 2
  const toLattice = (polygon: Polygon): Polygon =>
    polygon.map((ring) =>
      ring.map(([x, y]): Point => [(x * ux + y * uy) / size, (y * ux - x * uy) / rowHeight]),
    )
  const [inner, outer] = [zones.map(toLattice), outline.map(toLattice)]
  const [innerBox, outerBox] = [boxOf(inner.flat(2)), boxOf(outer.flat(2))]
  const rows: Span = [Math.max(innerBox[1], outerBox[1]), Math.min(innerBox[3], outerBox[3])]
  const water = rowSpans(outer, rows)
  for (const [row, spans] of [...rowSpans(inner, rows)].sort((a, b) => a[0] - b[0])) {
    const shift = (row & 1) / 2
    const common = spans.flatMap(([from, to]) =>
      (water.get(row) ?? []).map(([left, right]): Span => [Math.max(from, left), Math.min(to, right)]),
    )
    let column = -Infinity
    for (const [from, to] of common.filter(([from, to]) => from < to).sort((a, b) => a[0] - b[0]))
      for (column = Math.max(column, Math.ceil(from - shift)); column + shift < to; column++) {
        const [along, across] = [(column + shift) * size, row * rowHeight]
        yield [along * ux - across * uy, along * uy + across * ux]
      }
  }
}

/** For each whole y in a range, the spans of x that the polygons cover. */
function rowSpans(polygons: Polygon[], [low, high]: Span): Map<number, Span[]> {
  const spans = new Map<number, Span[]>()
  for (const polygon of polygons) {
    const crossings = new Map<number, number[]>()
    for (const side of polygon.flatMap(ringSides)) {
      const [a, b]: Side = side[0][1] < side[1][1] ? side : [side[1], side[0]]
      for (let row = Math.ceil(Math.max(a[1], low)); row < Math.min(b[1], high); row++)
        append(crossings, row, a[0] + ((row - a[1]) * (b[0] - a[0])) / (b[1] - a[1]))
    }
    for (const [row, xs] of crossings) {
      xs.sort((a, b) => a - b)
      for (let k = 0; k < xs.length; k += 2) append<Span>(spans, row, [xs[k], xs[k + 1]])
    }
  }
  return spans
}

function append<T>(lists: Map<number, T[]>, key: number, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item])
}
