// Processes that share substances, and so are integrated together. Its columns hold one batch of cells.
import { addScaled, column, columns, compile, evaluate, type Column, type Program } from './columns.ts'
import type { Coefficient, Process } from './process.ts'

export interface NamedProcess extends Process {
  reaction: string
}

/** Its substances are numbered as in its system. */
export interface Term {
  program: Program
  reads: number[]
  changes: Process['changes']
}

const readBy = ({ inputs }: Process): number[] =>
  [...inputs.values()].filter((input) => typeof input === 'number')
const involvedIn = (process: Process): number[] => [
  ...readBy(process),
  ...process.changes.map(([substance]) => substance),
]

export class System {
  /** The model's index of each substance. */
  readonly substances: number[]
  readonly reactions: string[]
  readonly terms: Term[]
  /** The concentrations at which the terms are evaluated. */
  readonly state: Column[]
  readonly coefficients: { law: Coefficient; values: Column }[] = []

  constructor(processes: NamedProcess[]) {
    this.substances = [...new Set(processes.flatMap(involvedIn))].sort((a, b) => a - b)
    this.reactions = [...new Set(processes.map(({ reaction }) => reaction))]
    this.state = columns(this.substances.length)
    const own = (substance: number): number => this.substances.indexOf(substance)
    this.terms = processes.map((process) => ({
      program: compile(process.rate, (name) => {
        const input = process.inputs.get(name)!
        return typeof input === 'number' ? this.state[own(input)] : this.columnOf(input)
      }),
      reads: [...new Set(readBy(process).map(own))],
      changes: process.changes.map(([substance, gain]) => [own(substance), gain]),
    }))
  }

  private columnOf(law: Coefficient): Column {
    const known = this.coefficients.find((each) => each.law === law)
    if (known) return known.values
    const values = column()
    this.coefficients.push({ law, values })
    return values
  }

  /** Each substance's change per day at `state`. */
  derivatives(into: Column[], count: number): void {
    for (const each of into) each.fill(0, 0, count)
    for (const { program, changes } of this.terms) {
      evaluate(program, count)
      for (const [substance, gain] of changes) addScaled(into[substance], program.result, gain, count)
    }
  }
}

/** The smallest systems that share no substance. */
export function independentSystems(processes: NamedProcess[]): System[] {
  let groups: NamedProcess[][] = []
  for (const process of processes) {
    const involved = involvedIn(process)
    const joins = (group: NamedProcess[]): boolean =>
      group.flatMap(involvedIn).some((each) => involved.includes(each))
    groups = [...groups.filter((group) => !joins(group)), [...groups.filter(joins).flat(), process]]
  }
  return groups.map((group) => new System(group))
}
