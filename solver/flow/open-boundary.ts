// One open boundary. All its faces step together, with the fastest of their cells.
import type { Problem } from '../base/errors.ts'
import * as at from '../kernels/flow/layout.ts'
import type { Cells } from '../mesh/cells.ts'
import type { BoundaryCondition, Model } from '../model/model.ts'
import { maxOver, meanOver, valueAt, type Series } from '../base/series.ts'
import {
  blankNotes,
  lowestLevel,
  noteDraw,
  placeOf,
  raiseSpeeds,
  rounded,
  shortfall,
  type Forcing,
} from './forcing.ts'
import { dragCoefficient } from '../model/friction.ts'
import { DEPTH, GAIN, GAIN_X, GAIN_Y, LEVEL, SINCE, STRIDE, U, V, type FlowKernel } from './kernel.ts'
import { OpenFace } from './open-face.ts'
import { OpenSections } from './open-sections.ts'
import { REFERENCE_MANNING } from '../model/tables/rating-table.ts'
import * as table from '../model/tables/tables.ts'
import { outsideOf, type Outside } from './outside.ts'
import { coupledOutflow } from './rating.ts'
import { meanLevel, spreadDischarge, type Stretch } from './discharge-distribution.ts'

export class OpenBoundary implements Forcing, Stretch {
  readonly notes = blankNotes()
  readonly length: Float64Array
  readonly bed: Float64Array
  readonly depth: Float64Array
  readonly ease: Float64Array
  /** On a sub-grid bed, `length` and `bed` are those of the rectangle that acts as each face's section now does. */
  private readonly sections: OpenSections | null
  private readonly surface: Float64Array
  private readonly normal: Float64Array
  private readonly tangential: Float64Array
  /** Inflow for a metre of each face. */
  private readonly unit: Float64Array
  private readonly cell: Uint32Array
  private readonly first: number
  private readonly condition: BoundaryCondition
  private readonly face: OpenFace
  /** Empty unless it is free. */
  private readonly outside: (Outside | null)[]
  private readonly model: Model
  private readonly cells: Cells
  private readonly kernel: FlowKernel
  private readonly index: number
  private level = 0

  constructor(model: Model, cells: Cells, kernel: FlowKernel, index: number) {
    this.model = model
    this.cells = cells
    this.kernel = kernel
    this.index = index
    this.first = cells.open.start[index]
    this.cell = cells.open.cell.subarray(this.first, cells.open.start[index + 1])
    this.length = cells.open.length.slice(this.first, cells.open.start[index + 1])
    this.bed = Float64Array.from(this.cell, (cell) => model.bed[cells.nodeOf[cell]])
    this.depth = new Float64Array(this.cell.length)
    this.ease = this.depth.slice().fill(1)
    this.sections = kernel.tables && new OpenSections(model, cells, kernel.tables, index)
    this.surface = this.depth.slice()
    this.normal = this.depth.slice()
    this.tangential = this.depth.slice()
    this.unit = this.depth.slice()
    this.condition = model.boundaries[index].condition
    this.face = new OpenFace(model.gravity)
    this.outside = this.condition.kind === 'free' ? outsideOf(model, cells, index) : []
  }

  foresee(from: number, to: number): void {
    const { condition, kernel, cell, depth, unit } = this
    const g = this.model.gravity
    const inflow = 'discharge' in condition ? Math.max(0, maxOver(condition.discharge, from, to)) : 0
    const level = 'level' in condition ? maxOver(condition.level, from, to) : -Infinity
    this.gather(null, level, inflow)
    unit.fill(0)
    if ('discharge' in condition) spreadDischarge(this, inflow, g, unit)
    for (let f = 0; f < cell.length; f++) {
      const fed = Math.max(depth[f], Math.cbrt(unit[f] ** 2 / g))
      const given = Math.max(this.farDepth(f), level - this.bed[f])
      const surge = given > depth[f] ? Math.sqrt(g * given) * (1 - depth[f] / given) : 0
      raiseSpeeds(
        kernel,
        cell[f],
        Math.sqrt(1.5 * g * Math.max(fed, given)),
        Math.max(surge, fed && unit[f] / fed, -(this.outside[f]?.normal(from) ?? 0)),
      )
    }
    if (condition.kind !== 'torrential') return
    const now = valueAt(condition.level, from)
    if (!this.spreadEvenly(maxOver(condition.discharge, from, to), now)) return
    for (let f = 0; f < cell.length; f++)
      if (unit[f] > 0) raiseSpeeds(kernel, cell[f], 0, unit[f] / (now - this.bed[f]))
  }

  settleLevels(): void {
    this.level = lowestLevel(this.kernel, this.cell)
  }

  apply(lowest: number, highest: number): void {
    if (this.level < lowest || this.level > highest) return
    const { condition, face, unit, bed, kernel } = this
    const end = kernel.doubles[at.NOW >> 3]
    const span = kernel.doubles[(at.SPAN >> 3) + this.level]
    const level = 'level' in condition ? meanOver(condition.level, end - span, end) : -Infinity
    let inflow = 'discharge' in condition ? meanOver(condition.discharge, end - span, end) : 0
    this.gather(end - span / 2, level, inflow)
    if (condition.kind === 'rating') inflow = -this.rated(condition.rating)
    if (condition.kind === 'discharge' || condition.kind === 'rating') this.spread(inflow)
    else if (condition.kind === 'torrential' && !this.spreadEvenly(inflow, level)) this.spread(inflow)

    let drawn = 0
    for (let f = 0; f < unit.length; f++) {
      this.turnTo(f)
      if (condition.kind === 'free') this.radiate(f, end - span / 2)
      // Measured from the cell's own level, an equal level gives exactly its depth.
      else if (condition.kind === 'level')
        face.depthGiven(level > bed[f] ? Math.max(0, this.headOver(f, level)) : 0)
      else if (condition.kind === 'normal') this.normalFlow(f, condition.slope)
      else if (condition.kind === 'torrential') face.bothGiven(-unit[f], level - bed[f])
      else face.fluxGiven(-unit[f])
      drawn += this.pass(f, span)
    }
    if (inflow < 0 && condition.kind !== 'rating') {
      const weight = kernel.doubles[at.WEIGHT >> 3]
      noteDraw(this.notes, -weight * inflow * span, weight * drawn, end)
    }
  }

  warnings(): Problem[] {
    const { condition, notes } = this
    const name = `the boundary "{boundary ${this.index}}"`
    const place = placeOf(this.cells, this.cell[this.cell.length >> 1])
    if (condition.kind !== 'rating') return shortfall(notes, name, place)
    const top = condition.rating.times.at(-1)!
    if (!(notes.highest > top + 0.001)) return []
    const cause =
      `The level at ${name} rose to ${notes.highest.toFixed(3)} m, above the end of its rating curve at ` +
      `${rounded(top)} m, so the curve's last segment was continued.`
    return [{ cause, remedy: 'Extend the curve.', at: place }]
  }

  /** Reads the cells' states, at second order as they will be at `time`. Sections must reach to the given level, and pass the inflow. */
  private gather(time: number | null, level: number, inflow: number): void {
    const { state, slopes, ints } = this.kernel
    const { nx, ny } = this.cells.open
    const ahead = time !== null && ints[at.IS_SECOND_ORDER >> 2] === 1
    const outer = this.sections ? Math.max(level, this.sections.criticalLevel(inflow)) : level
    for (let f = 0; f < this.cell.length; f++) {
      const i = this.cell[f]
      const lag = ahead ? time - state[STRIDE * i + SINCE] : 0
      const rise = ahead ? lag * slopes[12 * i + 5] : 0
      const u = state[STRIDE * i + U] + (ahead ? lag * slopes[12 * i + 10] : 0)
      const v = state[STRIDE * i + V] + (ahead ? lag * slopes[12 * i + 11] : 0)
      const depth = state[STRIDE * i + DEPTH] + rise
      this.depth[f] = depth > at.DRY ? depth : 0
      this.surface[f] = state[STRIDE * i + LEVEL] + rise
      this.normal[f] = u * nx[this.first + f] + v * ny[this.first + f]
      this.tangential[f] = v * nx[this.first + f] - u * ny[this.first + f]
      if (this.sections) this.fitSection(this.sections, f, outer)
    }
  }

  /** As the kernel does at an inner face: see kernels/flow/subgrid/sides.ts. */
  private fitSection(sections: OpenSections, f: number, outer: number): void {
    const { kernel, model } = this
    const i = this.cell[f]
    const node = this.cells.nodeOf[i]
    const far = this.outside[f]?.depth ? model.initial.level[node] : -Infinity
    const top = Math.max(this.surface[f], outer, far)
    const row = sections.at(f, top)
    const sheet = Number(kernel.column(i, at.COLUMN_SHEET) > 0)
    const lowest = this.surface[f] - kernel.state[STRIDE * i + DEPTH]
    const film = sheet * Math.max(0, top - lowest)
    const depth = (1 - sheet) * row[table.DEPTH] + film
    const ratio = depth > 0 ? ((1 - sheet) * row[table.CONVEYANCE] + film * sections.deepRatio(f)) / depth : 1
    const width = depth > 0 ? ((1 - sheet) * row[table.MEAN] + film) / depth : 0
    this.length[f] = Math.max(width, 1e-12) * this.cells.open.length[this.first + f]
    this.bed[f] = depth > 0 ? top - depth : Math.max(top, sections.floor(f))
    this.ease[f] = ratio === 1 ? 1 : Math.cbrt(ratio * ratio)
    const inner = this.surface[f] - this.bed[f]
    this.depth[f] = this.depth[f] > 0 && inner > at.DRY ? inner : 0
    if (this.outside[f]) return
    const [here, own] = [ratio * this.depth[f], kernel.column(i, at.COLUMN_CONVEYANCE)]
    const skew = kernel.column(i, at.COLUMN_SHEAR) * (here - own)
    const scale = skew === 0 ? 1 : Math.min(2, (here + own + skew) / (here + own - skew))
    this.normal[f] *= scale
    this.tangential[f] *= scale
  }

  private farDepth(f: number): number {
    const depth = this.outside[f]?.depth ?? 0
    if (!this.sections || depth === 0) return depth
    return Math.max(0, this.model.initial.level[this.cells.nodeOf[this.cell[f]]] - this.bed[f])
  }

  private turnTo(f: number): OpenFace {
    this.face.depth = this.depth[f]
    this.face.normal = this.normal[f]
    return this.face
  }

  private radiate(f: number, time: number): void {
    const far = this.outside[f]
    if (far) this.face.radiating(this.farDepth(f), far.normal(time))
    else this.face.free()
  }

  private headOver(f: number, level: number): number {
    return this.depth[f] > 0 ? this.depth[f] + (level - this.surface[f]) : level - this.bed[f]
  }

  /** An outflow that some faces cannot give is drawn from those that can. */
  private spread(inflow: number): void {
    const { unit, length } = this
    spreadDischarge(this, inflow, this.model.gravity, unit)
    if (inflow >= 0) return
    let lacking = 0
    let spare = 0
    for (let f = 0; f < unit.length; f++) {
      const room = length[f] * (this.turnTo(f).capacity() + unit[f])
      if (room < 0) lacking -= room
      else spare += room
    }
    if (lacking === 0 || spare === 0) return
    for (let f = 0; f < unit.length; f++)
      unit[f] -= Math.max(0, this.turnTo(f).capacity() + unit[f]) * Math.min(1, lacking / spare)
  }

  /** One velocity below the given level (Bristeau and Coussin, remark 6.2). False where that means nothing. */
  private spreadEvenly(inflow: number, level: number): boolean {
    const { unit, length, bed } = this
    let area = 0
    for (let f = 0; f < unit.length; f++) area += length[f] * Math.max(0, level - bed[f])
    if (!(inflow > 0 && area > 0)) return false
    for (let f = 0; f < unit.length; f++) unit[f] = (inflow * Math.max(0, level - bed[f])) / area
    return true
  }

  private rated(rating: Series): number {
    const { length, depth, normal } = this
    let outflow = 0
    let admittance = 0
    for (let f = 0; f < length.length; f++) {
      outflow += length[f] * depth[f] * normal[f]
      admittance += length[f] * Math.sqrt(this.model.gravity * depth[f])
    }
    if (admittance === 0) return 0
    const level = meanLevel(this)
    this.notes.highest = Math.max(this.notes.highest, level)
    return coupledOutflow(rating, level, outflow, admittance)
  }

  /** The outflow at which friction balances the given slope. */
  private normalFlow(f: number, slope: number): void {
    const { face } = this
    const { friction, gravity } = this.model
    if (face.depth === 0 || face.isTorrentialOutflow()) return face.free()
    let drag = friction ? dragCoefficient(friction, this.cells.nodeOf[this.cell[f]], face.depth, gravity) : 0
    if (this.sections && friction?.law === 'manning')
      drag = (gravity * (REFERENCE_MANNING / this.ease[f]) ** 2) / Math.cbrt(face.depth)
    face.fluxGiven(face.depth * Math.sqrt((gravity * face.depth * slope) / drag))
  }

  /** Gives the face's flux to its cell, and returns the volume that left. */
  private pass(f: number, span: number): number {
    const { state, passed, doubles } = this.kernel
    const { open, faces } = this.cells
    const { mass, push, slip } = this.face
    const scale = this.length[f] * span
    const carried = mass * this.tangential[f] * (mass > 0 ? 1 : slip)
    const nx = open.nx[this.first + f]
    const ny = open.ny[this.first + f]
    const base = STRIDE * this.cell[f]
    state[base + GAIN] -= scale * mass
    state[base + GAIN_X] -= scale * (push * nx - carried * ny)
    state[base + GAIN_Y] -= scale * (push * ny + carried * nx)
    passed[faces.count + this.first + f] -= doubles[at.WEIGHT >> 3] * scale * mass
    return scale * mass
  }
}
