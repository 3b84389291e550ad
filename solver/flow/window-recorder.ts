// Cuts the flow into the windows of its record. docs/flow.md gives the two rules.
import type { Problem } from '../base/errors.ts'
import { firstAbove, type Series } from '../base/series.ts'
import { reorder, type Cells } from '../mesh/cells.ts'
import { waterSources, type Model } from '../model/model.ts'
import { addGains, portTotals, recordLayout, type RecordLayout } from '../record/layout.ts'
import { encodeWindow } from '../record/window-bytes.ts'
import { hasShifted, hasVaried } from './change-watch.ts'

const MEGABYTE = 1024 ** 2
/** With the papers' schemes a record's windows are the paper's transport steps, up to this size, */
const SMALL_RECORD = 24 * MEGABYTE
/** if that holds this many of them. */
const LEAST_PAPER_WINDOWS = 100
/** A mesh up to this size is tested after every step, once the test is in sight. */
const FEW_CELLS = 512
/** A cell that starts a window this shallow (m) can never pass the test, and is judged by its change. */
const SHALLOW = 1e-3
/** A look costs a third of a sweep, on one thread. Between two looks a wave crosses a small part of the mesh. */
const sweepsBetweenLooks = (cells: number): number => Math.max(2, Math.min(64, Math.sqrt(cells) / 6))
/** The tolerances double each time that a record has grown by the larger of these. */
const LARGE_RECORD = 400 * MEGABYTE
const LARGE_RECORD_WINDOWS = 200

interface Tally {
  /** The open window spans from `start` to `summedTo`. */
  start: number
  summedTo: number
  /** When to look next: a time under the paper's rule, else a count of cell updates. */
  due: number
  /** The greatest discharge so far of each boundary or source that has a given one. */
  greatest: number[]
  /** When the tolerances were first doubled. */
  slackFrom: number | null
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

const givenDischarges = (model: Model): Series[] =>
  [...model.boundaries.map(({ condition }) => condition), ...waterSources(model)].flatMap((each) =>
    'discharge' in each ? [each.discharge] : [],
  )

function givenRanges(model: Model, { faces, open }: Cells): [number, number][] {
  const ranges = model.boundaries.flatMap(({ condition }, b): [number, number][] =>
    'discharge' in condition ? [[faces.count + open.start[b], faces.count + open.start[b + 1]]] : [],
  )
  let from = faces.count + open.count
  for (const { stencil } of waterSources(model)) ranges.push([from, (from += stencil.nodes.length)])
  return ranges
}

/** The times at which a window must end: frames, and wherever given water starts or stops. */
export function windowStops(model: Model): Float64Array {
  const switches = [
    ...waterSources(model).flatMap(({ start, end }) => [start, end]),
    ...givenDischarges(model).flatMap(({ times, values }) =>
      [...times].filter((_, k) => values[k] === 0 && (values[k - 1] || values[k + 1])),
    ),
  ]
  const inside = switches.filter((time) => time > 0 && time < model.duration)
  return Float64Array.from(new Set([...model.frameTimes, ...inside])).sort()
}

export class WindowRecorder {
  tally: Tally
  private readonly cells: Cells
  private readonly layout: RecordLayout
  /** Where the volumes of each boundary or source with a given discharge lie. */
  private readonly given: [number, number][]
  /** The times at which a given discharge bends. */
  private readonly bends: Float64Array
  /** The volumes since `summedTo`, which the flow adds to. */
  private readonly fresh: Float64Array
  private readonly summed: Float64Array
  /** Each cell's volume at the window's start, and under the paper's rule what has left it. */
  private readonly volume: Float64Array
  private readonly sent: Float64Array
  private readonly put: (index: number, bytes: Uint8Array) => void

  constructor(model: Model, cells: Cells, fresh: Float64Array, put: WindowRecorder['put']) {
    const { cfl, order, scheme } = model.flow
    const byPaper =
      (cfl !== null || order === 1 || scheme === 'central-upwind') &&
      LEAST_PAPER_WINDOWS * fresh.byteLength <= SMALL_RECORD &&
      model.transport.method !== 'every-step'
    this.cells = cells
    this.layout = recordLayout(model, cells)
    this.given = givenRanges(model, cells)
    this.bends = Float64Array.from(givenDischarges(model).flatMap(({ times }) => [...times])).sort()
    this.fresh = fresh
    this.summed = new Float64Array(fresh.length)
    this.volume = reorder(model.initial.depth, cells.nodeOf).map((depth, i) => depth * cells.area[i])
    this.sent = new Float64Array(byPaper ? cells.count : 0)
    this.put = put
    this.tally = {
      ...{ start: 0, summedTo: 0, due: 0, greatest: this.given.map(() => 0), slackFrom: null },
      ...{ byPaper, count: 0, bytes: 0, in: 0, out: 0 },
    }
  }

  /** Called after each step. `work` and `sweep` count cell updates: so far, and in one pass over the mesh. */
  follow(time: number, work: number, sweep: number, mustEnd: boolean): void {
    const { tally, bends } = this
    const hasBent = firstAbove(bends, time) > firstAbove(bends, tally.summedTo)
    if (!mustEnd && !hasBent && (tally.byPaper ? time : work) < tally.due) return
    if (this.hasChanged(time)) this.endWindow()
    if (tally.byPaper) this.followPaper(time)
    else this.take(time)
    if (mustEnd) this.endWindow()
    if (tally.bytes > SMALL_RECORD) tally.byPaper = false
    if (!tally.byPaper) tally.due = work + sweepsBetweenLooks(this.cells.count) * sweep
  }

  warnings(): Problem[] {
    const { slackFrom, bytes } = this.tally
    if (slackFrom === null) return []
    return [
      {
        cause: `The flow changes so often that its record grew to ${Math.round(bytes / MEGABYTE)} MB. From ${Math.round(slackFrom)} s on it is kept in less detail, so concentrations after that are rougher.`,
        remedy: 'If they matter, start the run nearer to the release.',
      },
    ]
  }

  snapshot(): CutterSnapshot {
    return { tally: structuredClone(this.tally), summed: this.summed.slice(), volume: this.volume.slice() }
  }

  restore({ tally, summed, volume }: CutterSnapshot): void {
    this.tally = structuredClone(tally)
    this.summed.set(summed)
    this.volume.set(volume)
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
    const { summed, fresh, sent, volume } = this
    const { links, firstLink } = this.layout
    const ports = this.layout.ports.cell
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
    for (let link = 0; link < links.from.length; link++) {
      const passed = summed[firstLink + link] + fresh[firstLink + link]
      sent[(passed > 0 ? links.from : links.to)[link]] += Math.abs(passed)
    }
    let used = 0
    for (let i = 0; i < sent.length; i++)
      if (sent[i] > used * volume[i] && volume[i] > SHALLOW * area[i]) used = sent[i] / volume[i]
    return used
  }

  /** Whether the fresh discharges differ from the window's by enough to matter to a substance. */
  private hasChanged(time: number): boolean {
    const { summed, fresh, tally } = this
    const age = tally.summedTo - tally.start
    if (age === 0) return false
    const large = Math.max(LARGE_RECORD, LARGE_RECORD_WINDOWS * fresh.byteLength)
    const slack = 2 ** Math.floor(tally.bytes / large)
    if (slack > 1) tally.slackFrom ??= tally.start
    const look = { summed, fresh, slack, stretch: age / (time - tally.summedTo) }
    return (
      this.given.some((range, k) => hasVaried(look, range, tally.greatest[k] * age)) ||
      hasShifted(this.cells, this.volume, look, tally.byPaper ? SHALLOW : Infinity)
    )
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
    const totals = portTotals(this.layout, summed)
    this.put(tally.count++, bytes)
    tally.bytes += bytes.length
    tally.in += totals.in
    tally.out += totals.out
    this.given.forEach(([from, to], k) => {
      const passed = summed.subarray(from, to).reduce((sum, volume) => sum + volume, 0)
      tally.greatest[k] = Math.max(tally.greatest[k], Math.abs(passed) / (tally.summedTo - tally.start))
    })
    tally.start = tally.summedTo
    addGains(cells, this.layout, summed, this.volume)
    summed.fill(0)
  }
}
