// A model's reactions, applied to the concentrations of many cells. It knows nothing of how they are carried.
import { WET_DEPTH } from '../base/limits.ts'
import { constantSeries, valueAt, type Series } from '../base/series.ts'
import type { Model } from '../model/model.ts'
import { DEFAULT_TEMPERATURE, type Reaction } from '../model/reactions.ts'
import { BATCH, column } from './columns.ts'
import { varies } from './coupling.ts'
import { customProcesses } from './custom.ts'
import { heatProcesses } from './heat.ts'
import { Heun } from './heun.ts'
import { lossProcesses } from './losses.ts'
import { oxygenProcesses, unionisedShare } from './oxygen.ts'
import {
  byTemperature,
  DAY,
  milligramsPerLitre,
  type FindSubstance,
  type Process,
  type Water,
} from './process.ts'
import { Rosenbrock } from './rosenbrock.ts'
import { independentSystems, type System } from './system.ts'

/** A change of this share of a substance's greatest value does not matter. */
const NEGLIGIBLE = 1e-9
/** A product that has hardly begun to form is measured against this share of the greatest in its system. */
const TRACE = 1e-6

/** Each cell's depth (m) and speed (m/s). A cell of no depth does not react. */
export interface Surroundings {
  depth: Float64Array
  speed: Float64Array
  /** Changes whenever those do. */
  edition: number
}

interface Integrated {
  system: System
  heun: Heun
  rosenbrock?: Rosenbrock
  /** Each coefficient in each cell. */
  coefficients: Float64Array[]
}

function processesOf(reaction: Reaction, find: FindSubstance, model: Model): Process[] {
  if (reaction.kind === 'oxygen') return oxygenProcesses(reaction, find)
  if (reaction.kind === 'heat' || reaction.kind === 'weather') return heatProcesses(reaction, find)
  if (reaction.kind === 'custom') return customProcesses(reaction, find, model)
  return reaction.kind === 'unionised' ? [] : lossProcesses(reaction, find)
}

export class Reactor {
  /** The substances that react together. */
  readonly groups: number[][]
  /** Those that it sets from others, and all that it reads or changes. */
  readonly derived: number[]
  readonly substances: number[]
  private readonly integrated: Integrated[]
  private readonly shares: { to: number; from: number; factor: number; pH: Series }[] = []
  private readonly temperature: Series | number
  private readonly changesInTime: boolean
  private readonly days = column()
  private edition = NaN

  constructor(model: Model, cells: number) {
    const { substances, reactions = [], temperature = constantSeries(DEFAULT_TEMPERATURE) } = model
    const find: FindSubstance = (name) => {
      const index = substances.findIndex((each) => each.name === name)
      return { index, substance: substances[index] }
    }
    const processes = reactions.flatMap((reaction) =>
      processesOf(reaction, find, model).map((process) => ({ ...process, reaction: reaction.name })),
    )
    this.integrated = independentSystems(processes).map((system) => ({
      system,
      heun: new Heun(system),
      coefficients: system.coefficients.map(() => new Float64Array(cells)),
    }))
    for (const reaction of reactions) {
      if (reaction.kind !== 'unionised') continue
      const [to, from] = [find(reaction.substance), find(reaction.ammonia)]
      const factor = milligramsPerLitre(from.substance) / milligramsPerLitre(to.substance)
      this.shares.push({ to: to.index, from: from.index, factor, pH: reaction.pH })
    }
    this.temperature = typeof temperature === 'string' ? find(temperature).index : temperature
    this.changesInTime = typeof temperature === 'string' || varies([temperature, reactions])
    this.groups = this.integrated.map(({ system }) => system.substances)
    this.derived = this.shares.map(({ to }) => to)
    const read = [
      ...this.shares.map(({ from }) => from),
      ...(typeof this.temperature === 'number' ? [this.temperature] : []),
    ]
    this.substances = [...new Set([...this.groups.flat(), ...this.derived, ...read])]
  }

  /** Changes `values`, which has an array over the cells for each of `substances`. `greatest` is the highest in each. */
  react(values: Float64Array[], greatest: number[], around: Surroundings, from: number, to: number): void {
    if (to > from) {
      if (this.changesInTime || around.edition !== this.edition)
        this.findCoefficients(values, around, (from + to) / 2)
      for (const each of this.integrated) this.integrate(each, values, greatest, around, (to - from) / DAY)
    }
    for (const share of this.shares) {
      const pH = valueAt(share.pH, to)
      const law = byTemperature((temperature) => share.factor * unionisedShare(temperature, pH))
      this.fill(values[share.to], law, values, around, to)
      values[share.from].forEach((total, cell) => (values[share.to][cell] *= total))
    }
  }

  private findCoefficients(values: Float64Array[], around: Surroundings, time: number): void {
    this.edition = around.edition
    for (const { system, coefficients } of this.integrated)
      system.coefficients.forEach(({ law }, k) => this.fill(coefficients[k], law, values, around, time))
  }

  private fill(
    out: Float64Array,
    law: (water: Water) => number,
    values: Float64Array[],
    around: Surroundings,
    time: number,
  ): void {
    const { temperature } = this
    const own = typeof temperature === 'number' ? values[temperature] : undefined
    const water = {
      depth: 1.5,
      speed: 0.5,
      time,
      temperature: own ? 0.5 : valueAt(temperature as Series, time),
    }
    for (let cell = 0; cell < out.length; cell++) {
      // A film would exchange heat and gas at no end of a rate.
      water.depth = Math.max(around.depth[cell], WET_DEPTH)
      water.speed = around.speed[cell]
      if (own) water.temperature = own[cell]
      out[cell] = law(water)
    }
  }

  private integrate(
    integrated: Integrated,
    all: Float64Array[],
    greatest: number[],
    { depth }: Surroundings,
    span: number,
  ): void {
    const { system, heun, coefficients } = integrated
    const { days } = this
    const values = system.substances.map((s) => all[s])
    const trace = TRACE * Math.max(1e-30, ...system.substances.map((s) => greatest[s]))
    const negligible = system.substances.map((s) => NEGLIGIBLE * Math.max(greatest[s], trace))
    for (let offset = 0; offset < depth.length; offset += BATCH) {
      const count = Math.min(BATCH, depth.length - offset)
      for (let i = 0; i < count; i++) days[i] = depth[offset + i] > 0 ? span : 0
      coefficients.forEach((each, k) =>
        system.coefficients[k].values.set(each.subarray(offset, offset + count)),
      )
      if (!heun.step(values, offset, count, days, negligible)) continue
      const fast: number[] = []
      for (let i = 0; i < count; i++) {
        if (!heun.failed[i]) continue
        if (days[i] > 0) fast.push(i)
        else values.forEach((each, s) => (heun.result[s][i] = each[offset + i]))
      }
      if (fast.length > 0)
        (integrated.rosenbrock ??= new Rosenbrock(system)).integrate(
          values,
          offset,
          fast,
          days,
          negligible,
          heun.result,
        )
      values.forEach((each, s) => each.set(heun.result[s].subarray(0, count), offset))
    }
  }
}
