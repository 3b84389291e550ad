// A constrained Delaunay triangulation that takes new nodes, by splits and Lawson's flips.
import type { Point } from '../base/errors.ts'
import { fansOf, nextEdge, previousEdge, twinsOf } from '../mesh/half-edges.ts'
import { nodeTurn } from '../mesh/plane.ts'

/** The `line` of an edge or a node that is on none. */
export const FREE = -1

/** What becomes of a point that is offered: the triangle that holds it, or a fixed edge that is in its way. */
export type Landing = { triangle: number } | { blockedBy: number } | undefined

export class Triangulation {
  readonly x: number[]
  readonly y: number[]
  readonly triangles: number[]
  readonly twins: number[]
  /** For each half-edge, the input segment that it is part of. Such an edge is never flipped. */
  readonly line: number[]
  /** The triangles that have changed since this was last emptied. */
  readonly changed: number[] = []
  readonly #onGrowth: (nodes: number) => void

  constructor(
    { x, y, triangles }: { x: number[]; y: number[]; triangles: Uint32Array },
    lineOf: (from: number, to: number) => number,
    onGrowth: (nodes: number) => void,
  ) {
    this.x = x
    this.y = y
    this.triangles = Array.from(triangles)
    this.twins = Array.from(twinsOf(triangles, fansOf(x.length, triangles)))
    this.line = this.triangles.map((node, edge) => lineOf(node, triangles[nextEdge(edge)]))
    this.#onGrowth = onGrowth
  }

  get count(): number {
    return this.triangles.length / 3
  }

  start(edge: number): Point {
    return [this.x[this.triangles[edge]], this.y[this.triangles[edge]]]
  }

  end(edge: number): Point {
    return this.start(nextEdge(edge))
  }

  circumcentre(triangle: number): Point {
    const [a, b, c] = [this.start(3 * triangle), this.start(3 * triangle + 1), this.start(3 * triangle + 2)]
    const [bx, by, cx, cy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]]
    const [b2, c2, scale] = [bx * bx + by * by, cx * cx + cy * cy, 0.5 / (bx * cy - by * cx)]
    return [a[0] + (cy * b2 - by * c2) * scale, a[1] + (bx * c2 - cx * b2) * scale]
  }

  /** Searches the triangles that a point would replace. A fixed edge blocks it if it sees the edge under an angle whose cosine is below `cosine`. */
  landing(seed: number, [px, py]: Point, cosine: number): Landing {
    const cavity = [seed]
    let [holder, blocker, worst] = [-1, -1, cosine]
    for (const triangle of cavity) {
      let holds = true
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const [a, b] = [this.triangles[edge], this.triangles[nextEdge(edge)]]
        const [ax, ay, bx, by] = [this.x[a] - px, this.y[a] - py, this.x[b] - px, this.y[b] - py]
        const behind = ax * by - ay * bx < 0
        if (behind) holds = false
        if (this.line[edge] !== FREE) {
          const seen = (ax * bx + ay * by) / Math.sqrt((ax * ax + ay * ay) * (bx * bx + by * by))
          const urgency = behind ? seen - 3 : seen
          if (!(urgency >= worst)) [blocker, worst] = [edge, urgency]
          continue
        }
        const other = Math.floor(this.twins[edge] / 3)
        if (!cavity.includes(other) && this.#inCircle(3 * other, px, py)) cavity.push(other)
      }
      if (holds) holder = triangle
    }
    if (blocker >= 0) return { blockedBy: blocker }
    return holder >= 0 ? { triangle: holder } : undefined
  }

  insert(triangle: number, point: Point): void {
    const first = 3 * triangle
    const node = this.#addNode(point)
    const rim = [first, first + 1, first + 2]
    const areas = rim.map((edge) =>
      nodeTurn(this, this.triangles[edge], this.triangles[nextEdge(edge)], node),
    )
    const onEdge = areas.findIndex((area) => area < 1e-9 * (areas[0] + areas[1] + areas[2]))
    if (onEdge >= 0) this.#splitAt(first + onEdge, node)
    else this.#fan(node, rim, [triangle], [FREE, FREE, FREE])
  }

  /** Returns the new node. */
  split(edge: number, point: Point): number {
    const node = this.#addNode(point)
    this.#splitAt(edge, node)
    return node
  }

  /** Flips the given edges, and those that this exposes, until the triangulation is Delaunay there. */
  legalize(edges: number[]): void {
    const { triangles, twins, line } = this
    for (let edge = edges.pop(); edge !== undefined; edge = edges.pop()) {
      if (line[edge] !== FREE) continue
      const twin = twins[edge]
      const opposite = triangles[previousEdge(twin)]
      if (this.#inCircle(edge, this.x[opposite], this.y[opposite]) && this.flip(edge))
        edges.push(edge, nextEdge(edge), twin, nextEdge(twin))
    }
  }

  legalizeAll(): void {
    const { triangles, twins, x, y } = this
    for (let edge = 0; edge < twins.length; edge++) {
      if (twins[edge] < edge) continue
      const opposite = triangles[previousEdge(twins[edge])]
      if (this.#inCircle(edge, x[opposite], y[opposite])) this.legalize([edge])
    }
    this.changed.length = 0
  }

  /** Swaps a free edge for the other diagonal of its two triangles, if they make a convex shape. */
  flip(edge: number): boolean {
    const { triangles, twins, line } = this
    const twin = twins[edge]
    const [before, twinBefore] = [previousEdge(edge), previousEdge(twin)]
    const [apex, opposite] = [triangles[before], triangles[twinBefore]]
    if (nodeTurn(this, apex, triangles[edge], opposite) <= 0) return false
    if (nodeTurn(this, opposite, triangles[twin], apex) <= 0) return false
    triangles[edge] = opposite
    triangles[twin] = apex
    this.#link(edge, twins[twinBefore], line[twinBefore])
    this.#link(twin, twins[before], line[before])
    this.#link(before, twinBefore, FREE)
    this.changed.push(Math.floor(edge / 3), Math.floor(twin / 3))
    return true
  }

  #addNode([x, y]: Point): number {
    this.#onGrowth(this.x.length + 1)
    this.y.push(y)
    return this.x.push(x) - 1
  }

  #splitAt(edge: number, node: number): void {
    const [twin, line] = [this.twins[edge], this.line[edge]]
    const sides = twin < 0 ? [edge] : [edge, twin]
    const rim = sides.flatMap((side) => [nextEdge(side), previousEdge(side)])
    const slots = sides.map((side) => Math.floor(side / 3))
    this.#fan(node, rim, slots, [line, FREE, line, FREE], twin >= 0)
  }

  /** Replaces triangles by a fan from a node to the edges round them. Spoke k goes to the start of rim edge k. */
  #fan(node: number, rim: number[], slots: number[], spokes: number[], closed = true): void {
    const { triangles, twins, line } = this
    const old = rim.map((edge) => [triangles[edge], triangles[nextEdge(edge)], twins[edge], line[edge]])
    while (slots.length < rim.length) {
      slots.push(this.count)
      for (const list of [triangles, twins, line]) list.push(-1, -1, -1)
    }
    old.forEach(([from, to, twin, rimLine], k) => {
      const first = 3 * slots[k]
      triangles[first] = from
      triangles[first + 1] = to
      triangles[first + 2] = node
      this.#link(first, twin, rimLine)
      this.#link(first + 2, k > 0 || closed ? 3 * slots.at(k - 1)! + 1 : -1, spokes[k])
    })
    if (!closed) this.#link(3 * slots.at(-1)! + 1, -1, spokes[0])
    this.changed.push(...slots)
    this.legalize(slots.map((slot) => 3 * slot))
  }

  #link(edge: number, twin: number, line: number): void {
    this.twins[edge] = twin
    this.line[edge] = line
    if (twin < 0) return
    this.twins[twin] = edge
    this.line[twin] = line
  }

  /** Whether a point is inside the circle through an edge's triangle by more than rounding, so that flips cannot cycle. */
  #inCircle(edge: number, px: number, py: number): boolean {
    const { x, y, triangles } = this
    const a = triangles[edge]
    const b = triangles[nextEdge(edge)]
    const c = triangles[previousEdge(edge)]
    const ax = x[a] - px
    const ay = y[a] - py
    const bx = x[b] - px
    const by = y[b] - py
    const cx = x[c] - px
    const cy = y[c] - py
    const first = (ax * ax + ay * ay) * (bx * cy - cx * by)
    const second = (bx * bx + by * by) * (cx * ay - ax * cy)
    const third = (cx * cx + cy * cy) * (ax * by - bx * ay)
    return first + second + third > 1e-10 * (Math.abs(first) + Math.abs(second) + Math.abs(third))
  }
}
