// What enters and leaves a substance's cells other than through inner faces, and the budget of it.
import { maxOver, meanOver, valueAt, type Series } from '../base/series.ts'
import { DISSOLVING_DEPTH, meanGrowth } from './carrier.ts'
import type { Field } from './field.ts'
import { IDLE, PARCEL, SUBSTANCE } from './kernel.ts'
import { holdsValue, inflowConcentrations, isSudden, massReleases, type Release } from './ports.ts'
import { releaseShares } from './release-shares.ts'
import type { FlowState } from './flow-state.ts'

/** Grams. `carried` is what the cells and the ground should hold, before the field's scale. */
export interface MassBudget {
  initial: number
  in: number
  out: number
  reacted: number
  carried: number
}

/** A step of the cells of one level. The field's scale falls from `scale` at the rate `decay`. */
export interface Step {
  level: number
  from: number
  seconds: number
  scale: number
  decay: number
}

export class SourceTerms {
  ledger: MassBudget = { initial: 0, in: 0, out: 0, reacted: 0, carried: 0 }
  /** Grams on the ground in each dry cell, before the field's scale. */
  grounded = new Map<number, number>()
  private readonly water: FlowState
  private readonly field: Field
  private readonly substance: number
  private readonly inflows: (Series | null)[]
  private readonly steadyReleases: Release[]
  /** The ports that pass water, by the level of their cells. */
  private portsByLevel: number[][] = []
  private sortedFor = 0
  /** Of each steady release's nodes, in this round. */
  private shares: Float64Array[] = []

  constructor(water: FlowState, field: Field, substance: number) {
    this.water = water
    this.field = field
    this.substance = substance
    this.inflows = inflowConcentrations(water.model, substance)
    this.steadyReleases = massReleases(water.model).filter(
      (each) => !isSudden(each) && each.mass[substance] > 0,
    )
    for (const { stencil } of this.steadyReleases)
      for (const node of stencil.nodes) field.fed[water.cells.cellOf[node]] = 1
    water.ports.cell.forEach((cell, port) => (field.fed[cell] ||= water.evaporates[port]))
  }

  /** Whether all that enters has the rest value. */
  isQuiet(from: number, to: number): boolean {
    const { portRates, ports } = this.water
    if (this.steadyReleases.some(({ start, end }) => start < to && end > from)) return false
    for (const cell of this.grounded.keys())
      if (this.water.isDeeperThan(DISSOLVING_DEPTH, cell, to)) return false
    for (let port = 0, checked = -1; port < portRates.length; port++) {
      if (portRates[port] < 0 && this.water.evaporates[port] && this.field.state[SUBSTANCE.rest] !== 0)
        return false
      if (portRates[port] <= 0 || ports.owner[port] === checked) continue
      checked = ports.owner[port]
      const series = this.inflows[checked]
      if (series && !holdsValue(series, this.field.state[SUBSTANCE.rest], from, to)) return false
    }
    return true
  }

  passQuietly(seconds: number): void {
    const rest = this.field.state[SUBSTANCE.rest]
    if (rest === 0) return
    for (const rate of this.water.portRates) {
      this.ledger[rate > 0 ? 'in' : 'out'] += rest * Math.abs(rate) * seconds
      this.ledger.carried += rest * rate * seconds
    }
  }

  /** Call it before each round, once the window is planned. */
  prepare(time: number): void {
    this.shares = this.steadyReleases.map((release) => releaseShares(this.water, release, time))
    const { edition, levels, portRates, ports, finestLevel } = this.water
    if (this.sortedFor === edition) return
    this.sortedFor = edition
    this.portsByLevel = Array.from({ length: finestLevel + 1 }, () => [])
    for (let port = 0; port < portRates.length; port++)
      if (portRates[port] !== 0) this.portsByLevel[levels[ports.cell[port]]].push(port)
  }

  /** Before the kernel begins the step. */
  bringIn(step: Step): void {
    const { portRates, ports } = this.water
    const { parcels, state } = this.field
    const weight = meanGrowth(step.decay, step.seconds) / step.scale
    let owner = -1
    let concentration = 0
    for (const port of this.portsByLevel[step.level]) {
      const volume = portRates[port] * step.seconds
      // A cell at rest sleeps, and would not take up what evaporation leaves in it.
      if (this.water.evaporates[port] && state[SUBSTANCE.rest] !== 0) this.addTo(ports.cell[port], 0)
      if (volume < 0) continue
      const cell = ports.cell[port]
      const inside = parcels[PARCEL.size * cell]
      const series = this.inflows[ports.owner[port]]
      if (series && owner !== ports.owner[port]) {
        owner = ports.owner[port]
        concentration = meanWithinBounds(series, step.from, step.from + step.seconds)
      }
      const value = series ? concentration * weight : inside
      this.ledger.in += volume * (series ? concentration : inside / weight)
      this.ledger.carried += volume * value
      if (value === inside) continue
      state[SUBSTANCE.low] = Math.min(state[SUBSTANCE.low], value)
      state[SUBSTANCE.high] = Math.max(state[SUBSTANCE.high], value)
      this.addTo(cell, volume * (value - inside))
    }
    for (let k = 0; k < this.shares.length; k++)
      this.releaseDuring(this.steadyReleases[k], this.shares[k], step)
  }

  /** After the kernel has begun the step, which settles what implicit cells give. */
  takeOut(step: Step, meanScale: number): void {
    const { portRates, ports } = this.water
    let mass = 0
    for (const port of this.portsByLevel[step.level]) {
      if (portRates[port] >= 0) continue
      const rate = -portRates[port] * this.field.parcels[PARCEL.size * ports.cell[port]]
      if (!this.water.evaporates[port]) mass += rate
      else if (rate !== 0) this.addTo(ports.cell[port], rate * step.seconds)
    }
    this.ledger.carried -= mass * step.seconds
    this.ledger.out += mass * step.seconds * meanScale
  }

  private releaseDuring({ start, end, mass, stencil }: Release, shares: Float64Array, step: Step): void {
    const stepEnd = step.from + step.seconds
    const from = Math.max(start, step.from)
    const seconds = Math.min(end, stepEnd) - from
    if (seconds <= 0) return
    const { water } = this
    const grams = (water.perAmount(this.substance) * mass[this.substance] * seconds) / (end - start)
    const weight = (Math.exp(step.decay * (from - step.from)) * meanGrowth(step.decay, seconds)) / step.scale
    for (let k = 0; k < stencil.nodes.length; k++) {
      const cell = water.cells.cellOf[stencil.nodes[k]]
      if ((water.levels[cell] === IDLE ? 0 : water.levels[cell]) !== step.level) continue
      const share = grams * shares[k]
      if (share === 0) continue
      this.ledger.in += share
      this.ledger.carried += share * weight
      if (water.isDeeperThan(DISSOLVING_DEPTH, cell, stepEnd)) this.addTo(cell, share * weight)
      else this.ground(cell, share * weight)
    }
  }

  private addTo(cell: number, grams: number): void {
    this.water.kernel.run.touch(this.field.address, cell)
    this.field.parcels[PARCEL.size * cell + PARCEL.gain] += grams
  }

  private ground(cell: number, grams: number): void {
    this.grounded.set(cell, (this.grounded.get(cell) ?? 0) + grams)
  }

  /** Lays the mass on the ground, from where `dissolveGrounded` takes it. */
  drop(release: Release, time: number): void {
    const { mass, stencil } = release
    const grams = this.water.perAmount(this.substance) * mass[this.substance]
    if (!(grams > 0)) return
    const carried = grams / this.field.state[SUBSTANCE.scale]
    this.ledger.in += grams
    this.ledger.carried += carried
    releaseShares(this.water, release, time).forEach((share, k) => {
      if (share > 0) this.ground(this.water.cells.cellOf[stencil.nodes[k]], carried * share)
    })
  }

  /** Between rounds, with the kernel's clock at `time`. */
  dissolveGrounded(time: number): void {
    const { water, field } = this
    for (const [cell, grams] of this.grounded) {
      if (!water.isDeeperThan(DISSOLVING_DEPTH, cell, time)) continue
      this.grounded.delete(cell)
      water.kernel.run.touch(field.address, cell)
      const value = (field.parcels[PARCEL.size * cell] += grams / water.volumeAt(cell, time))
      field.state[SUBSTANCE.high] = Math.max(field.state[SUBSTANCE.high], value)
      water.kernel.run.observeCell(field.address, cell, time - water.origin, time, 0)
    }
  }

  rescale(factor: number): void {
    this.ledger.carried *= factor
    for (const [cell, grams] of this.grounded) this.grounded.set(cell, grams * factor)
  }

  /** Grams on the ground in each dry cell. */
  stranded(): Map<number, number> {
    const scale = this.field.state[SUBSTANCE.scale]
    return new Map([...this.grounded].map(([cell, grams]) => [cell, grams * scale]))
  }
}

/** Rounding could lift the mean of a level stretch above the series itself. */
function meanWithinBounds(series: Series, from: number, to: number): number {
  if (holdsValue(series, valueAt(series, from), from, to)) return valueAt(series, from)
  return Math.min(meanOver(series, from, to), maxOver(series, from, to))
}
