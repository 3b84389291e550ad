// The integrator for fast reactions: RODAS3 (Sandu and others 1997, with the coefficients as KPP has them). It is
// L-stable and of third order, and it keeps every sum that the reactions keep. Each cell of a batch takes its own steps.
import { RunError } from '../base/errors.ts'
import { listed, quoted } from '../case/suggest.ts'
import { addScaled, BATCH, column, columns, evaluate, type Column } from './columns.ts'
import { SparseLu } from './sparse-lu.ts'
import type { System } from './system.ts'

const GAMMA = 0.5
/** For each stage, the weights of the earlier ones: in its state, and over the step in its right-hand side. */
const STATE_WEIGHTS = [[], [0], [2, 0], [2, 0, 1]]
const SIDE_WEIGHTS = [[], [4], [1, -1], [1, -1, -8 / 3]]
/** The last stage is also the error. */
const RESULT_WEIGHTS = [2, 0, 1, 1]

const TOLERANCE = 1e-3
/** An error of this many negligible changes is allowed whatever the value. */
const SLACK = 1000
/** A rate that switches on and off never meets the tolerance. After so many tries it takes that many even steps. */
const PATIENCE = 300
/** Frames hold single precision. */
const GREATEST = 1e37

export class Rosenbrock {
  private readonly system: System
  private readonly matrix: SparseLu
  private readonly values: Column[]
  private readonly stages: Column[][]
  /** Each term's rate at the start of the step. */
  private readonly rates: Column[]
  private readonly step = column()
  private readonly left = column()
  private readonly work = column()
  /** The place in the batch of each cell that is still being integrated. */
  private readonly places = new Float64Array(BATCH)

  constructor(system: System) {
    const size = system.state.length
    this.system = system
    this.values = columns(size)
    this.stages = RESULT_WEIGHTS.map(() => columns(size))
    this.rates = columns(system.terms.length)
    this.matrix = new SparseLu(
      size,
      system.terms.flatMap(({ reads, changes }) =>
        changes.flatMap(([i]) => reads.map((j): [number, number] => [i, j])),
      ),
    )
  }

  /** Takes the cells at `chosen` from `start` at `offset` into `result`. It overwrites the system's coefficients. */
  integrate(
    start: Float64Array[],
    offset: number,
    chosen: number[],
    days: Column,
    negligible: number[],
    result: Column[],
  ): void {
    const { values, step, left, places } = this
    const coefficients = this.system.coefficients.map((each) => each.values)
    chosen.forEach((place, i) => {
      for (let s = 0; s < values.length; s++) values[s][i] = start[s][offset + place]
      for (const each of coefficients) each[i] = each[place]
      step[i] = left[i] = days[place]
      places[i] = place
    })
    const moving = [...values, ...coefficients, step, left, places]
    for (let count = chosen.length, tries = 0; count > 0; tries++) {
      this.findStages(count, negligible)
      for (let i = count - 1; i >= 0; i--) {
        this.conclude(i, negligible, tries > PATIENCE ? days[places[i]] / PATIENCE : 0)
        if (left[i] > 0) continue
        for (let s = 0; s < values.length; s++) result[s][places[i]] = values[s][i]
        count--
        for (const each of moving) each[i] = each[count]
      }
    }
  }

  private findStages(count: number, negligible: number[]): void {
    const { system, values, stages, step } = this
    stages.forEach((stage, k) => {
      system.state.forEach((state, s) => {
        state.set(values[s])
        STATE_WEIGHTS[k].forEach((weight, j) => weight && addScaled(state, stages[j][s], weight, count))
      })
      system.derivatives(stage, count)
      if (k === 0) this.prepareMatrix(count, negligible)
      SIDE_WEIGHTS[k].forEach((weight, j) =>
        stage.forEach((side, s) => {
          const earlier = stages[j][s]
          for (let i = 0; i < count; i++) side[i] += (weight * earlier[i]) / step[i]
        }),
      )
      this.matrix.solve(stage, count)
    })
  }

  /** 1 / (γ step) less the Jacobian, which comes from differences of each term. */
  private prepareMatrix(count: number, negligible: number[]): void {
    const { system, matrix, values, rates, work, step } = this
    for (let i = 0; i < count; i++) work[i] = 1 / (GAMMA * step[i])
    matrix.setDiagonal(work, count)
    system.terms.forEach(({ program, reads, changes }, term) => {
      const rate = rates[term]
      rate.set(program.result)
      for (const read of reads) {
        const [state, value] = [system.state[read], values[read]]
        for (let i = 0; i < count; i++) state[i] = value[i] * (1 + 1e-7) + negligible[read]
        evaluate(program, count)
        for (let i = 0; i < count; i++) work[i] = (program.result[i] - rate[i]) / (state[i] - value[i])
        state.set(value)
        for (const [changed, gain] of changes) addScaled(matrix.entries[changed][read]!, work, -gain, count)
      }
    })
    matrix.factor(count)
  }

  /** Accepts a cell's step or not, and chooses its next. One no longer than `least` is always accepted. */
  private conclude(i: number, negligible: number[], least: number): void {
    const { values, stages, step, left } = this
    const next = this.system.state
    let error = 0
    for (let s = 0; s < values.length; s++) {
      let value = values[s][i]
      for (let k = 0; k < stages.length; k++) value += RESULT_WEIGHTS[k] * stages[k][s][i]
      const allowed = TOLERANCE * Math.max(values[s][i], value) + SLACK * negligible[s]
      // Growth that has passed through infinity comes back below 0.
      const isSound = value < GREATEST && (value > -allowed || this.canUse(s, i))
      error = Math.max(error, isSound ? Math.abs(stages[3][s][i]) / allowed : Infinity)
      next[s][i] = value
    }
    if (error <= 1 || step[i] <= least) {
      if (!(error < Infinity)) throw this.runaway()
      for (let s = 0; s < values.length; s++) values[s][i] = next[s][i]
      this.undoOverdraft(i)
      left[i] -= step[i]
    }
    const growth = error < Infinity ? Math.min(6, Math.max(0.1, 0.9 / Math.cbrt(error))) : 0.1
    step[i] = Math.min(left[i], Math.max(least, growth * step[i]))
  }

  private canUse(substance: number, i: number): boolean {
    return this.system.terms.some(({ changes }, term) =>
      changes.some(
        ([changed, gain]) => changed === substance && (gain < 0 || gain * this.rates[term][i] < 0),
      ),
    )
  }

  /** Where a step has used more of a substance than there was, runs its users backwards, so that no product is made from nothing. */
  private undoOverdraft(i: number): void {
    const { values, rates } = this
    const { terms } = this.system
    for (let sweep = 0; sweep < 2 * values.length + 2; sweep++) {
      const short = values.findIndex((each) => each[i] < 0)
      if (short < 0) return
      const gains = terms.map(({ changes }) => changes.find(([substance]) => substance === short)?.[1] ?? 0)
      let paces = gains.map((gain, term) => (gain * rates[term][i] < 0 ? rates[term][i] : 0))
      if (paces.every((pace) => pace === 0)) paces = gains.map((gain) => Math.max(0, -gain))
      const undone = values[short][i] / paces.reduce((sum, pace, term) => sum + pace * gains[term], 0)
      if (Number.isFinite(undone))
        terms.forEach(({ changes }, term) => {
          for (const [substance, gain] of changes) values[substance][i] -= undone * paces[term] * gain
        })
      values[short][i] = 0
    }
    for (const each of values) each[i] = Math.max(0, each[i])
  }

  private runaway(): RunError {
    return new RunError({
      place: 'reactions',
      cause: `With ${listed(this.system.reactions.map(quoted), 'and')}, a rate or a concentration is no longer a finite number.`,
      remedy: 'Look for a division by a substance that can be 0, or for growth that nothing limits.',
    })
  }
}
