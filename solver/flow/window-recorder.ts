// Cuts the flow into the windows of its record. docs/flow.md gives the two rules.
import { reorder, type Cells } from '../mesh/cells.ts'
import type { Model } from '../model/model.ts'
import { addGains, portCells, portTotals, totalVolume } from '../record/layout.ts'
import { encodeWindow } from '../record/window-bytes.ts'

const MEGABYTE = 1024 ** 2
/** A record is small, and its windows are the paper's transport steps, up to this size, */
const SMALL_RECORD = 24 * MEGABYTE
/** if that holds this many of them. */
const LEAST_PAPER_WINDOWS = 100
/** A mesh up to this size is tested after every step, once the test is in sight. */
const FEW_CELLS = 512
/** A cell that starts a window this shallow (m) can never pass the test. Transport deals with it locally. */
const SHALLOW = 1e-3
/** The share by which the latest discharges may differ from the window's mean. */
const CHANGE = 0.04
/** A look costs a third of a sweep, on one thread. In a long window the looks are a quarter of its age apart. */
const SWEEPS_BETWEEN_LOOKS = 32
/** On a large mesh a look takes about this many faces as a sample. */
const SAMPLE = 20_000
/** A record grows past the larger of these only by the windows that frames and sources call for. */
const LARGE_RECORD = 160 * MEGABYTE
const LARGE_RECORD_WINDOWS = 200

interface Tally {
  /** The open window spans from `start` to `summedTo`. */
  start: number
  summedTo: number
  /** When to look next: a time under the paper's rule, else a count of cell updates. */
  due: number
  byPaper: boolean
  count: number
  bytes: number
  in: number
  out: number
}

export interface CutterSnapshot {
  tally: Tally
  summed: Float64Array
  volume: Float64Array
}

export class WindowRecorder {
  tally: Tally
  private readonly cells: Cells
  private readonly duration: number
  private readonly firstVolume: number
  private readonly ports: Uint32Array
  /** The volumes since `summedTo`, which the flow adds to. */
  private readonly fresh: Float64Array
  private readonly summed: Float64Array
  /** Under the paper's rule: each cell's volume at the window's start, and what has left it. */
  private readonly volume: Float64Array
  private readonly sent: Float64Array
  private readonly put: (index: number, bytes: Uint8Array) => void

  constructor(model: Model, cells: Cells, fresh: Float64Array, put: WindowRecorder['put']) {
    const byPaper =
      LEAST_PAPER_WINDOWS * fresh.byteLength <= SMALL_RECORD && model.transport.method !== 'every-step'
    this.cells = cells
    this.duration = model.duration
    this.firstVolume = totalVolume(model.mesh.area, model.initial.depth)
    this.ports = portCells(model, cells)
    this.fresh = fresh
    this.summed = new Float64Array(fresh.length)
    this.volume = byPaper
      ? reorder(model.initial.depth, cells.nodeOf).map((depth, i) => depth * cells.area[i])
      : new Float64Array()
    this.sent = this.volume.slice()
    this.put = put
    this.tally = { start: 0, summedTo: 0, due: 0, byPaper, count: 0, bytes: 0, in: 0, out: 0 }
  }

  /** Called after each step. `work` and `sweep` count cell updates: so far, and in one pass over the mesh. */
  follow(time: number, work: number, sweep: number, mustEnd: boolean): void {
    const { tally } = this
    if (!mustEnd && (tally.byPaper ? time : work) < tally.due) return
    if (tally.byPaper) this.followPaper(time)
    else {
      if (this.isWithin(this.largeRecord(), 0.05, time) && this.hasChanged(time)) this.endWindow()
      this.take(time)
    }
    if (mustEnd) this.endWindow()
    if (tally.byPaper && !this.isWithin(SMALL_RECORD, 0.25, time)) tally.byPaper = false
    const workInWindow = (work * (time - tally.start)) / time
    if (!tally.byPaper) tally.due = work + Math.max(SWEEPS_BETWEEN_LOOKS * sweep, workInWindow / 4)
  }

  snapshot(): CutterSnapshot {
    return { tally: { ...this.tally }, summed: this.summed.slice(), volume: this.volume.slice() }
  }

  restore({ tally, summed, volume }: CutterSnapshot): void {
    this.tally = { ...tally }
    this.summed.set(summed)
    this.volume.set(volume)
  }

  private largeRecord(): number {
    return Math.max(LARGE_RECORD, LARGE_RECORD_WINDOWS * this.fresh.byteLength)
  }

  /** A share of the size may be used at once, and the rest as time goes by. */
  private isWithin(size: number, atOnce: number, time: number): boolean {
    return this.tally.bytes <= size * (atOnce + ((1 - atOnce) * time) / this.duration)
  }

  private followPaper(time: number): void {
    const { tally } = this
    let used = this.usedShare()
    if (used > 1 && tally.summedTo > tally.start) {
      this.endWindow()
      used = this.usedShare()
    }
    this.take(time)
    // Halfway to where the test would fail at this pace, and no further than the window is old.
    const leap = this.cells.count <= FEW_CELLS && used > 0.1 ? 0 : Math.min(1, (1 / used - 1) / 2)
    tally.due = time + leap * (time - tally.start)
  }

  /**
   * Audusse and Bristeau's test (26), with the volume at the window's start as in (23): the greatest share of a
   * cell's water that would have left it if the fresh volumes joined the window.
   */
  private usedShare(): number {
    const { summed, fresh, sent, volume, ports } = this
    const { area, faces } = this.cells
    const { left, right, count } = faces
    sent.fill(0)
    for (let f = 0; f < count; f++) {
      const passed = summed[f] + fresh[f]
      if (passed > 0) sent[left[f]] += passed
      else sent[right[f]] -= passed
    }
    for (let port = 0; port < ports.length; port++)
      sent[ports[port]] -= Math.min(0, summed[count + port] + fresh[count + port])
    let used = 0
    for (let i = 0; i < sent.length; i++)
      if (sent[i] > used * volume[i] && volume[i] > SHALLOW * area[i]) used = sent[i] / volume[i]
    return used
  }

  /** Whether the fresh discharges differ from the window's, by enough to move the water elsewhere. */
  private hasChanged(time: number): boolean {
    const { summed, fresh, tally } = this
    if (tally.summedTo === tally.start) return false
    const stretch = (tally.summedTo - tally.start) / (time - tally.summedTo)
    let passed = 0
    let differs = 0
    const stride = Math.floor(summed.length / SAMPLE) | 1
    for (let k = 0; k < summed.length; k += stride) {
      passed += stride * Math.abs(summed[k])
      differs += stride * Math.abs(stretch * fresh[k] - summed[k])
    }
    return differs > CHANGE * passed && differs > CHANGE * (this.firstVolume + tally.in - tally.out)
  }

  private take(time: number): void {
    const { summed, fresh } = this
    for (let k = 0; k < summed.length; k++) summed[k] += fresh[k]
    fresh.fill(0)
    this.tally.summedTo = time
  }

  private endWindow(): void {
    const { tally, summed, cells } = this
    if (tally.summedTo === tally.start) return
    const bytes = encodeWindow(tally.start, tally.summedTo, summed)
    const totals = portTotals(cells, summed)
    this.put(tally.count++, bytes)
    tally.bytes += bytes.length
    tally.in += totals.in
    tally.out += totals.out
    tally.start = tally.summedTo
    if (tally.byPaper) addGains(cells, this.ports, summed, this.volume)
    summed.fill(0)
  }
}
