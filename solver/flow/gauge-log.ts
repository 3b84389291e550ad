// Follows the water at a gauge, step by step.
import type { Point } from '../base/errors.ts'
import { ARRIVAL_DEPTH } from '../base/limits.ts'
import type { Cells } from '../mesh/cells.ts'
import type { Gauge, Model } from '../model/model.ts'
import type { Stencil } from '../mesh/mesh.ts'
import { sampleWater, type WaterSample } from '../record/gauge.ts'
import type { FlowFrame, GaugeFlow } from '../record/results.ts'
import { terrainUnder } from '../model/subgrid.ts'
import { DEPTH, LEVEL, STRIDE, U, V } from './kernel.ts'

/** A curve keeps this many evenly spread steps, with every stop and the highest level. */
const POINTS = 2000

type Row = WaterSample & { time: number }

/** Plain data, for checkpoints. */
export interface GaugeNotes {
  at: Point
  stencil: Stencil
  rows: Row[]
  last: Row | null
  highest: Row | null
  wetAt: number | null
}

export const blankGaugeNotes = ({ at, stencil }: Gauge): GaugeNotes => ({
  at,
  stencil,
  rows: [],
  last: null,
  highest: null,
  wetAt: null,
})

export class GaugeLog {
  readonly notes: GaugeNotes
  private readonly cell: Uint32Array
  private readonly local: Stencil
  private readonly bed: Float64Array
  private readonly terrain: number | undefined
  private readonly water: FlowFrame
  private readonly interval: number

  constructor(model: Model, cells: Cells, notes: GaugeNotes) {
    const { nodes, weights } = notes.stencil
    this.notes = notes
    this.cell = nodes.map((node) => cells.cellOf[node])
    this.local = { nodes: nodes.map((_, k) => k), weights }
    this.bed = Float64Array.from(nodes, (node) => model.bed[node])
    this.water = { depth: this.bed.slice(), u: this.bed.slice(), v: this.bed.slice() }
    this.terrain = terrainUnder(model, notes.at)
    if (model.subgrid) this.water.level = this.bed.slice()
    this.interval = model.duration / POINTS
  }

  /** Whether its cells all have that level or a lower one. */
  keepsPace(levels: Uint8Array, level: number): boolean {
    for (const cell of this.cell) if (levels[cell] > level) return false
    return true
  }

  read(state: Float64Array, time: number, atStop: boolean): void {
    const { notes, water, cell } = this
    for (let k = 0; k < cell.length; k++) {
      water.depth[k] = state[STRIDE * cell[k] + DEPTH]
      if (water.level) water.level[k] = state[STRIDE * cell[k] + LEVEL]
      water.u[k] = state[STRIDE * cell[k] + U]
      water.v[k] = state[STRIDE * cell[k] + V]
    }
    const { level, depth, speed } = sampleWater(this.local, this.bed, water, this.terrain)
    const row = { time, level, depth, speed }
    const { last, highest, rows } = notes
    const arrives = notes.wetAt === null && depth > ARRIVAL_DEPTH
    if (arrives)
      notes.wetAt = last ? time - ((time - last.time) * (depth - ARRIVAL_DEPTH)) / (depth - last.depth) : time
    // The bed under a dry gauge may lie above the water that later reaches one of its nodes.
    if (!highest || (depth > 0 && (level > highest.level || highest.depth === 0))) notes.highest = row
    if (atStop || arrives || time >= rows[rows.length - 1].time + this.interval) rows.push(row)
    notes.last = row
  }

  result(): GaugeFlow {
    const { at, wetAt } = this.notes
    const highest = this.notes.highest!
    const rows = [...this.notes.rows.filter(({ time }) => time !== highest.time), highest].sort(
      (a, b) => a.time - b.time,
    )
    const times = Float64Array.from(rows, (row) => row.time)
    const [level, depth, speed] = (['level', 'depth', 'speed'] as const).map((name) => ({
      times,
      values: Float64Array.from(rows, (row) => row[name]),
    }))
    return { at, level, depth, speed, maxLevel: highest.level, wetAt }
  }
}
