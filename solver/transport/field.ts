import { WET_DEPTH } from '../base/limits.ts'
import type { Series } from '../base/series.ts'
import type { SubstanceResult } from '../record/results.ts'
import type { Snapshot } from '../record/store.ts'
import { Curve } from '../base/curve.ts'
import { HISTORY, PARCEL, reserving, RUNGS, SUBSTANCE } from './kernel.ts'
import { readMaxima } from './maxima.ts'
import type { FlowState } from './flow-state.ts'

/** Concentration × m³ that new values have added and removed, and what there was over most of the lowest value. */
export interface Change {
  gained: number
  lost: number
  held: number
}

/** One substance's concentrations in the kernel's memory, and what the nodes and gauges have seen of them. */
export class Field {
  readonly address: number
  readonly state: Float64Array
  readonly parcels: Float64Array
  readonly fed: Uint8Array
  readonly passed: Float64Array
  private readonly histories: Float64Array
  private readonly ladders: Float64Array
  private readonly water: FlowState
  private gauges: Curve[]

  constructor(water: FlowState, threshold: number | null) {
    const { kernel, cells, watched, model } = water
    this.water = water
    this.address = reserving(() => kernel.run.reserveSubstance(threshold ?? -1, watched.length))
    this.state = kernel.doubles(this.address, SUBSTANCE.size)
    const [parcels, histories, ladders, fed, , , passed] = kernel.words(this.address + 8 * SUBSTANCE.size, 7)
    this.parcels = kernel.doubles(parcels, PARCEL.size * cells.count)
    this.histories = kernel.doubles(histories, HISTORY.size * cells.count)
    this.ladders = kernel.doubles(ladders, threshold === null ? 2 * RUNGS * cells.count : 0)
    this.fed = kernel.bytes(fed, cells.count)
    this.passed = kernel.doubles(passed, watched.length)
    this.gauges = model.gauges.map(() => new Curve())
  }

  /** Adds a point to a gauge's curve, from those of its nodes that are wet. */
  readGauge(gauge: number, time: number): void {
    const { nodes, weights } = this.water.model.gauges[gauge].stencil
    let base = 0
    let sum = 0
    let total = 0
    for (let k = 0; k < nodes.length; k++) {
      const cell = this.water.cells.cellOf[nodes[k]]
      if (!this.water.isDeeperThan(WET_DEPTH, cell, time)) continue
      // Differences from one node keep a uniform value exact.
      if (total === 0) base = this.parcels[PARCEL.size * cell]
      sum += weights[k] * (this.parcels[PARCEL.size * cell] - base)
      total += weights[k]
    }
    const value = total > 0 ? Math.max(0, base + sum / total) : 0
    this.gauges[gauge].add(time, value * this.state[SUBSTANCE.scale])
  }

  readGauges(time: number): void {
    for (let gauge = 0; gauge < this.gauges.length; gauge++) this.readGauge(gauge, time)
  }

  /** In the mesh's order. A wet cell at rest shows the trace of mass that waits in it. */
  concentrations(time: number): Float64Array {
    const { parcels, state, water } = this
    const { nodeOf, area } = water.cells
    const result = new Float64Array(nodeOf.length)
    for (let cell = 0; cell < nodeOf.length; cell++) {
      let value = parcels[PARCEL.size * cell]
      const gain = parcels[PARCEL.size * cell + PARCEL.gain]
      if (gain !== 0 && value === state[SUBSTANCE.rest]) {
        const volume = water.volumeAt(cell, time)
        if (volume > WET_DEPTH * area[cell])
          value = Math.min(Math.max(value + gain / volume, state[SUBSTANCE.low]), state[SUBSTANCE.high])
      }
      result[nodeOf[cell]] = value * state[SUBSTANCE.scale]
    }
    return result
  }

  /** In the cells' order. Returns the greatest. */
  read(into: Float64Array): number {
    const { parcels } = this
    const scale = this.state[SUBSTANCE.scale]
    let greatest = 0
    for (let cell = 0, at = 0; at < parcels.length; cell++, at += PARCEL.size) {
      const value = (into[cell] = parcels[at] * scale)
      if (value > greatest) greatest = value
    }
    return greatest
  }

  /** Takes back what `read` gave, as reactions have changed it. Only between rounds. */
  write(values: Float64Array, volumes: Float64Array): Change {
    const { parcels, state, address } = this
    const { run } = this.water.kernel
    const [scale, rest] = [state[SUBSTANCE.scale], state[SUBSTANCE.rest]]
    let [gained, lost, held, water, low, high] = [0, 0, 0, 0, Infinity, 0]
    for (let cell = 0, at = 0; at < parcels.length; cell++, at += PARCEL.size) {
      const before = parcels[at]
      const volume = volumes[cell]
      const value = values[cell] === before * scale ? before : values[cell] / scale
      held += volume * before
      water += volume
      if (value < low) low = value
      if (value > high) high = value
      if (value === before) continue
      if (before === rest) run.touch(address, cell)
      parcels[at] = value
      if (value > before) gained += volume * (value - before)
      else lost += volume * (before - value)
    }
    state[SUBSTANCE.low] = Math.min(state[SUBSTANCE.low], low)
    state[SUBSTANCE.high] = Math.max(state[SUBSTANCE.high], high)
    // A background, such as a river's own temperature, would hide how fast the rest changes.
    held = Math.max(0.1 * held, held - 0.9 * low * water)
    return { gained: gained * scale, lost: lost * scale, held: held * scale }
  }

  /** Grams in all cells, before `scale`. */
  total(time: number): number {
    let sum = 0
    for (let cell = 0, at = 0; at < this.parcels.length; cell++, at += PARCEL.size)
      sum += this.water.volumeAt(cell, time) * this.parcels[at] + this.parcels[at + PARCEL.gain]
    return sum
  }

  /** Grams in each cell that is not wet, beyond what the rest value accounts for. */
  inFilms(time: number): Map<number, number> {
    const { water, parcels, state } = this
    const held = new Map<number, number>()
    for (let cell = 0; cell < water.cells.count; cell++) {
      if (water.isDeeperThan(WET_DEPTH, cell, time)) continue
      const grams = water.volumeAt(cell, time) * (parcels[PARCEL.size * cell] - state[SUBSTANCE.rest])
      if (grams > 0) held.set(cell, grams * state[SUBSTANCE.scale])
    }
    return held
  }

  seen(): Pick<SubstanceResult, 'min' | 'max' | 'maxima' | 'gauges'> {
    const maxima = readMaxima(this.histories, this.ladders, this.water.cells.cellOf)
    const least = this.state[SUBSTANCE.least]
    return {
      min: least === Infinity ? 0 : least,
      max: maxima.peak.reduce((most, peak) => Math.max(most, peak), 0),
      maxima,
      gauges: this.gauges.map((curve) => curve.series()),
    }
  }

  snapshot(): Snapshot {
    const { parcels } = this
    const { area } = this.water.cells
    return {
      state: this.state.slice(),
      values: area.map((_, cell) => parcels[PARCEL.size * cell]),
      gains: area.map((_, cell) => parcels[PARCEL.size * cell + PARCEL.gain]),
      passed: this.passed.slice(),
      histories: this.histories.slice(),
      ladders: this.ladders.slice(),
      gauges: this.gauges.map((curve) => curve.series()),
    }
  }

  /** Into a field that is still empty. */
  restore(snapshot: Snapshot): void {
    const { state, values, gains, passed, histories, ladders } = snapshot as Record<string, Float64Array>
    values.forEach((value, cell) => {
      this.parcels[PARCEL.size * cell] = value
      this.parcels[PARCEL.size * cell + PARCEL.gain] = gains[cell]
    })
    this.state.set(state)
    this.water.kernel.run.wakeAll(this.address)
    // Waking observes the cells, so what they have seen is put back after it.
    this.state.set(state)
    this.passed.set(passed)
    this.histories.set(histories)
    this.ladders.set(ladders)
    this.gauges = (snapshot.gauges as Series[]).map((series) => new Curve(series))
  }
}
