// An approximate Jacobian of the flow: how fast each cell loses volume, and volume × velocity, as levels and velocities
// change. It is that of a first-order scheme. It steers the steady solver, and has no part in where that ends.
import * as at from '../../kernels/flow/layout.ts'
import { DEPTH as SECTION_DEPTH, MEAN } from '../../model/tables/tables.ts'
import { closedFaces } from '../../record/layout.ts'
import { DEPTH, GAIN, GAIN_X, GAIN_Y, LEVEL, STRIDE, U, V } from '../kernel.ts'
import type { Stepper } from '../stepper.ts'
import type { Graph } from './dissection.ts'
import { probe } from './probe.ts'

/** The second-order scheme mixes less than the first. These shares of the first's mixing lie between the two. */
const MIXING = 0.7
/** A cell shallower than this (m) is held back as if it had water so deep all round, since its faces may open at any time. */
const SHALLOW = 0.02
const NUDGE = 1e-6

export class Jacobian {
  readonly graph: Graph
  private readonly stepper: Stepper
  /** A structure's passages: their place in the record, and the cells that they join. */
  private readonly passages: [number, number, number][]
  private readonly isClosed: Uint8Array
  private blocks: Float32Array = new Float32Array()
  /** The cells' own blocks, in double precision while they are summed. */
  private readonly own: Float64Array

  constructor(stepper: Stepper) {
    const { cells, kernel, model } = stepper
    const { faces, around } = cells
    const { links, firstLink } = kernel.layout
    const closed = closedFaces(model, cells)
    this.stepper = stepper
    this.own = new Float64Array(9 * cells.count)
    this.isClosed = new Uint8Array(faces.count)
    for (const f of closed) this.isClosed[f] = 1
    this.passages = [
      ...Array.from(closed, (f): [number, number, number] => [f, faces.left[f], faces.right[f]]),
      ...Array.from(links.from, (from, k): [number, number, number] => [firstLink + k, from, links.to[k]]),
    ].filter(([, from, to]) => from !== to)
    const linked = new Map<number, number[]>()
    for (const [, from, to] of this.passages)
      for (const [a, b] of [
        [from, to],
        [to, from],
      ])
        linked.set(a, [...(linked.get(a) ?? []), b])
    const other: number[] = []
    const start = new Uint32Array(cells.count + 1)
    for (let i = 0; i < cells.count; i++) {
      for (let k = around.start[i]; k < around.start[i + 1]; k++) other.push(around.cell[k])
      for (const j of linked.get(i) ?? []) if (!other.includes(j, start[i])) other.push(j)
      start[i + 1] = other.length
    }
    this.graph = { start, other: Uint32Array.from(other) }
  }

  /**
   * `rates` are the discharges now. Each cell also stores water and momentum over `courant` times its own explicit step.
   * Every row is scaled to a diagonal of 1, by the factors left in `scale`.
   */
  fill(blocks: Float32Array, scale: Float64Array, rates: Float64Array, courant: number): void {
    const { own, graph } = this
    const { count } = this.stepper.cells
    this.blocks = blocks.fill(0)
    own.fill(0)
    for (let i = 0; i < count; i++) this.addCell(i, courant)
    this.addFaces(rates)
    this.addForcings()
    this.addPassages()
    for (let i = 0; i < count; i++)
      for (let row = 0; row < 3; row++) {
        const per = (scale[3 * i + row] = 1 / Math.abs(own[9 * i + 4 * row]))
        for (let c = 3 * row; c < 3 * row + 3; c++) {
          blocks[9 * i + c] = own[9 * i + c] * per
          for (let k = graph.start[i]; k < graph.start[i + 1]; k++) blocks[9 * (count + k) + c] *= per
        }
      }
  }

  private blockOf(i: number, j: number): number {
    let k = this.graph.start[i]
    while (this.graph.other[k] !== j) k++
    return 9 * (this.stepper.cells.count + k)
  }

  private addCell(i: number, courant: number): void {
    const { own } = this
    const { kernel, cells, model } = this.stepper
    const { state, ground, track } = kernel
    const g = model.gravity
    const [mean, u, v] = [state[STRIDE * i + DEPTH], state[STRIDE * i + U], state[STRIDE * i + V]]
    const depth = Math.max(kernel.column(i, at.COLUMN_DEPTH), at.DRY)
    const speed = Math.sqrt(u * u + v * v)
    const wave = Math.sqrt(1.5 * g * depth)
    const volume = cells.area[i] * Math.max(mean, at.DRY)
    const rate = ground[8 * i + 2] * wave + ground[8 * i + 3] * speed
    const shallow =
      Math.max(0, 1 - mean / SHALLOW) ** 2 * ground[8 * i + 2] * Math.sqrt(1.5 * g * SHALLOW) * cells.area[i]
    const slowing = volume * track[4 * i + 3]
    const inertia =
      (volume * rate) / courant + 0.1 * shallow * SHALLOW + slowing + volume * kernel.puddleRate(i)
    const along = slowing / (speed * speed + 1e-100)
    const [wallX, wallY] = [ground[8 * i + 6], ground[8 * i + 7]]
    const wall = (wave * mean) / (Math.sqrt(wallX * wallX + wallY * wallY) + 1e-100)
    const base = 9 * i
    own[base] += (cells.area[i] * kernel.wetShare(i) * rate) / courant + 0.1 * shallow
    own[base + 3] -= ((4 / 3) * slowing * u) / Math.max(depth, SHALLOW)
    own[base + 6] -= ((4 / 3) * slowing * v) / Math.max(depth, SHALLOW)
    own[base + 4] += inertia + along * u * u + wall * wallX * wallX
    own[base + 8] += inertia + along * v * v + wall * wallY * wallY
    own[base + 5] += along * u * v + wall * wallX * wallY
    own[base + 7] += along * u * v + wall * wallX * wallY
  }

  private addFaces(rates: Float64Array): void {
    const { kernel, cells, model } = this.stepper
    const { state } = kernel
    const { left, right, nx, ny, length, count } = cells.faces
    const conductance = kernel.doublesOf(at.CONDUCTANCE)
    const mixing = model.flow.order === 2 ? MIXING : 1
    for (let f = 0; f < count; f++) {
      if (this.isClosed[f]) continue
      const [a, b] = [STRIDE * left[f], STRIDE * right[f]]
      const top = Math.max(state[a + LEVEL], state[b + LEVEL])
      const row = kernel.tables!.faces.atLevel(f, top)
      let [width, depth] = [(length[f] * row[MEAN]) / row[SECTION_DEPTH], row[SECTION_DEPTH]]
      const isSheet = kernel.column(left[f], at.COLUMN_SHEET) + kernel.column(right[f], at.COLUMN_SHEET) > 0
      if (isSheet) [width, depth] = [length[f], (state[a + DEPTH] + state[b + DEPTH]) / 2]
      if (!(depth > at.DRY)) continue
      const depthLeft = isSheet ? state[a + DEPTH] : Math.max(0, depth + state[a + LEVEL] - top)
      const depthRight = isSheet ? state[b + DEPTH] : Math.max(0, depth + state[b + LEVEL] - top)
      const damping =
        model.flow.order === 2
          ? Math.max(kernel.column(left[f], at.COLUMN_DAMPING), kernel.column(right[f], at.COLUMN_DAMPING))
          : 1
      const viscosity = Math.min(
        kernel.column(left[f], at.COLUMN_VISCOSITY),
        kernel.column(right[f], at.COLUMN_VISCOSITY),
      )
      const shear =
        viscosity > 0 ? conductance[f] * viscosity * Math.min(state[a + DEPTH], state[b + DEPTH]) : 0
      const exchange = (mixing * Math.abs(rates[f])) / 2 + shear
      this.addSide(
        left[f],
        right[f],
        nx[f],
        ny[f],
        width,
        depthLeft,
        depthRight,
        exchange - rates[f] / 2,
        mixing,
        damping,
      )
      this.addSide(
        right[f],
        left[f],
        -nx[f],
        -ny[f],
        width,
        depthRight,
        depthLeft,
        exchange + rates[f] / 2,
        mixing,
        damping,
      )
    }
  }

  /** What cell i sends through a face with this outward normal, and what the face does to its velocity. */
  private addSide(
    i: number,
    j: number,
    nx: number,
    ny: number,
    width: number,
    depth: number,
    otherDepth: number,
    exchange: number,
    mixing: number,
    damping: number,
  ): void {
    const { own, blocks } = this
    const { state } = this.stepper.kernel
    const g = this.stepper.model.gravity
    const [mine, toOther, fromMe] = [9 * i, this.blockOf(i, j), this.blockOf(j, i)]
    const wave = Math.sqrt(1.5 * g * depth)
    const normal = state[STRIDE * i + U] * nx + state[STRIDE * i + V] * ny
    const byLevel =
      depth > 0 ? width * Math.max(0, normal / 2 + mixing * Math.max(0.375 * wave, Math.abs(normal) / 2)) : 0
    const byVelocity = (width * depth) / 2
    own[mine] += byLevel
    own[mine + 1] += byVelocity * nx
    own[mine + 2] += byVelocity * ny
    blocks[fromMe] -= byLevel
    blocks[fromMe + 1] -= byVelocity * nx
    blocks[fromMe + 2] -= byVelocity * ny
    const [push, pushBack] = [g * byVelocity, (g * width * otherDepth) / 2]
    own[mine + 3] -= push * nx
    own[mine + 6] -= push * ny
    blocks[toOther + 3] += pushBack * nx
    blocks[toOther + 6] += pushBack * ny
    const sound = mixing * damping * wave * byVelocity
    const echo = mixing * damping * Math.sqrt(1.5 * g * otherDepth) * ((width * otherDepth) / 2)
    own[mine + 4] += exchange + sound * nx * nx
    own[mine + 8] += exchange + sound * ny * ny
    own[mine + 5] += sound * nx * ny
    own[mine + 7] += sound * nx * ny
    blocks[toOther + 4] -= exchange + echo * nx * nx
    blocks[toOther + 8] -= exchange + echo * ny * ny
    blocks[toOther + 5] -= echo * nx * ny
    blocks[toOther + 7] -= echo * nx * ny
  }

  /** Boundaries, sources and rain, by finite differences, with all cells nudged together. */
  private addForcings(): void {
    const { stepper, own } = this
    const forcings = stepper.forcings.filter((forcing) => forcing !== stepper.structures)
    const losses = (entry: number, nudge: number): Float64Array =>
      probe(
        stepper,
        forcings,
        entry,
        nudge,
        () => true,
        (state) => {
          const lost = new Float64Array(3 * stepper.cells.count)
          for (let k = 0, base = 0; k < lost.length; k += 3, base += STRIDE) {
            lost[k] = -state[base + GAIN]
            lost[k + 1] = state[base + U] * state[base + GAIN] - state[base + GAIN_X]
            lost[k + 2] = state[base + V] * state[base + GAIN] - state[base + GAIN_Y]
          }
          return lost
        },
      )
    const before = losses(LEVEL, 0)
    ;[LEVEL, U, V].forEach((entry, column) => {
      const after = losses(entry, NUDGE)
      for (let k = 0; k < after.length; k++) own[3 * k + column] += (after[k] - before[k]) / NUDGE
    })
  }

  /** Structures, with the cells at one end nudged, and then those at the other. */
  private addPassages(): void {
    const { stepper, passages, own, blocks } = this
    if (passages.length === 0) return
    const discharges = (cells: Set<number>): number[] =>
      probe(
        stepper,
        [stepper.structures],
        LEVEL,
        NUDGE,
        (cell) => cells.has(cell),
        () => passages.map(([place]) => stepper.kernel.passed[place]),
      )
    const before = discharges(new Set())
    const isHigher = ([, from, to]: number[]): boolean =>
      stepper.kernel.state[STRIDE * from + LEVEL] >= stepper.kernel.state[STRIDE * to + LEVEL]
    for (const upper of [true, false]) {
      const ends = passages.map((passage) =>
        isHigher(passage) === upper ? [passage[1], passage[2], 1] : [passage[2], passage[1], -1],
      )
      discharges(new Set(ends.map(([cell]) => cell))).forEach((after, k) => {
        const [cell, other, sign] = ends[k]
        const slope = Math.max(0, (sign * (after - before[k])) / NUDGE)
        own[9 * cell] += slope
        blocks[this.blockOf(other, cell)] -= slope
      })
    }
  }
}
