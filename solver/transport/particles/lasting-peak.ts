// The peak of a plume of particles. The highest of many noisy values is far above the true one, but on a steady flow a
// concentration stays at its peak about as long as the shortest release lasts. So means over a part of that time stand for it.
import { WET_DEPTH } from '../../base/limits.ts'
import type { Series } from '../../base/series.ts'
import type { Model } from '../../model/model.ts'
import type { SubstanceMaxima } from '../../record/results.ts'
import type { Snapshot } from '../../record/store.ts'
import type { Field } from '../field.ts'
import type { FlowState } from '../flow-state.ts'
import { PARCEL } from '../kernel.ts'
import { inflowConcentrations, massReleases } from '../ports.ts'

/** A mean is over this share of the shortest release. */
const SHARE = 0.1

/** The shortest time in which a series goes from one value to another. */
const briefest = ({ times, values }: Series): number =>
  values.reduce(
    (least, value, k) =>
      k > 0 && value !== values[k - 1] ? Math.min(least, times[k] - times[k - 1]) : least,
    Infinity,
  )

/** 0 where a peak may be gone at once. */
function meanSpan(model: Model, substance: number): number {
  const { initial } = model.substances[substance]
  if (!model.flow.steady || initial.some((value) => value !== initial[0])) return 0
  const releases = massReleases(model).filter(({ mass }) => mass[substance] > 0)
  const spans = [
    ...releases.map(({ start, end }) => Math.max(0, Math.min(end, model.duration) - start)),
    ...inflowConcentrations(model, substance).map((series) => (series ? briefest(series) : Infinity)),
  ]
  return SHARE * Math.min(model.duration, ...spans)
}

export class LastingPeak {
  private readonly water: FlowState
  private readonly substance: number
  private readonly span: number
  /** The open mean's integral in each cell, and the highest mean so far. */
  private readonly sums: Float64Array
  private readonly peaks: Float64Array
  /** When the open mean began, and how far it has come. */
  private since = 0
  private time = 0

  constructor(water: FlowState, substance: number) {
    const { model, cells } = water
    this.water = water
    this.substance = substance
    this.span = meanSpan(model, substance)
    this.sums = new Float64Array(this.span > 0 ? cells.count : 0)
    this.peaks = this.sums.map(() => model.substances[substance].initial[0])
  }

  /** After each step, with the cells that may hold something. */
  add({ parcels }: Field, cells: Uint32Array, to: number): void {
    const { sums, peaks, time: from } = this
    this.time = to
    if (this.span === 0 || to === from) return
    for (const cell of cells) sums[cell] += parcels[PARCEL.size * cell] * (to - from)
    const { duration } = this.water.model
    // The last mean takes in what is left of the run, so that it is no noisier than the others.
    if (to < duration && (to - this.since < this.span || duration - to < this.span / 2)) return
    for (let cell = 0; cell < sums.length; cell++)
      peaks[cell] = Math.max(peaks[cell], sums[cell] / (to - this.since))
    sums.fill(0)
    this.since = to
  }

  /** Lowers the peaks of `maxima` to the highest means, and takes back the arrivals that were only noise. */
  correct({ peak, arrival, timeAbove }: SubstanceMaxima): void {
    const { water, span, peaks, sums, time } = this
    const { threshold } = water.model.substances[this.substance]
    for (let cell = 0; cell < peaks.length; cell++) {
      const node = water.cells.nodeOf[cell]
      if (!water.isDeeperThan(WET_DEPTH, cell, time)) continue
      peak[node] = Math.min(peak[node], Math.max(peaks[cell], sums[cell] / span))
      if (threshold === null || peak[node] > threshold) continue
      arrival[node] = NaN
      timeAbove[node] = 0
    }
  }

  snapshot(): Snapshot {
    return { sums: this.sums.slice(), peaks: this.peaks.slice(), since: this.since, time: this.time }
  }

  restore({ sums, peaks, since, time }: Snapshot): void {
    this.sums.set(sums as Float64Array)
    this.peaks.set(peaks as Float64Array)
    this.since = since as number
    this.time = time as number
  }
}
