// Transient storage, as in OTIS (Runkel 1998): the stream gains α (Cs − C), and its dead zone α (C − Cs) / share.
import { reorder } from '../mesh/cells.ts'
import type { DeadZones } from '../model/model.ts'

/** Concentration × m³. */
export interface StorageBudget {
  initial: number
  /** From the stream. */
  taken: number
  decayed: number
  reacted: number
}

/**
 * One substance's dead zones. Their water is no part of the flow, so they can keep both the mass and the bounds only at
 * a fixed volume. Each follows its stream's volume until the substance first comes, and keeps that.
 */
export class StoredSubstance {
  budget: StorageBudget = { initial: 0, taken: 0, decayed: 0, reacted: 0 }
  readonly volume: Float64Array
  readonly stored: Float64Array
  private readonly stream: Float64Array
  private readonly zones: DeadZones
  private readonly decayRate: number

  /** `values` has the stream's concentration in each cell, and then the dead zone's. */
  constructor(zones: DeadZones, values: Float64Array, decayRate: number) {
    const count = values.length / 2
    this.zones = zones
    this.decayRate = decayRate
    this.stream = values.subarray(0, count)
    this.stored = values.subarray(count)
    this.volume = new Float64Array(count)
  }

  start(streamVolume: Float64Array): void {
    this.stored.set(this.stream)
    streamVolume.forEach((volume, cell) => (this.volume[cell] = this.zones.share[cell] * volume))
    this.budget.initial = this.total()
  }

  /** Exact, for any length of time. */
  exchange(streamVolume: Float64Array, seconds: number): void {
    const { stream, stored, volume } = this
    const { share, exchange } = this.zones
    const lost = -Math.expm1(-this.decayRate * seconds)
    let [taken, decayed] = [0, 0]
    for (let cell = 0; cell < volume.length; cell++) {
      const flowing = streamVolume[cell]
      if (stored[cell] === 0) volume[cell] = share[cell] * flowing
      const still = volume[cell]
      decayed += lost * stored[cell] * still
      stored[cell] -= lost * stored[cell]
      const difference = stream[cell] - stored[cell]
      if (difference === 0 || !(flowing > 0 && still > 0)) continue
      const evened = -Math.expm1(-exchange[cell] * (1 + flowing / still) * seconds)
      const mass = (difference * evened * flowing * still) / (flowing + still)
      stream[cell] = Math.max(0, stream[cell] - mass / flowing)
      stored[cell] = Math.max(0, stored[cell] + mass / still)
      taken += mass
    }
    this.budget.taken += taken
    this.budget.decayed += decayed
  }

  total(): number {
    const { stored, volume } = this
    let sum = 0
    for (let cell = 0; cell < volume.length; cell++) sum += stored[cell] * volume[cell]
    return sum
  }
}

export const zonesOfCells = ({ share, exchange }: DeadZones, nodeOf: Uint32Array): DeadZones => ({
  share: reorder(share, nodeOf),
  exchange: reorder(exchange, nodeOf),
})

/** A dead zone smaller than this share of its stream holds back too little to set the pace. */
const SLIGHT = 0.01

/** The fastest rate (1/s) at which a stream and its dead zone even out. */
export const eveningRate = ({ share, exchange }: DeadZones): number =>
  share.reduce(
    (most, each, node) => (each > SLIGHT ? Math.max(most, exchange[node] * (1 + 1 / each)) : most),
    0,
  )
