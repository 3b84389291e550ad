// Evaluates an expression for a batch of cells at once, one operation at a time over whole columns.
import { OPERATIONS, type Expression, type Operation } from '../case/expression.ts'

/** The cells in a batch: enough to hide the cost of walking the tree, and few enough to stay in the cache. */
export const BATCH = 256

export type Column = Float64Array

export const column = (): Column => new Float64Array(BATCH)
export const columns = (count: number): Column[] => Array.from({ length: count }, column)

interface Instruction {
  operation: Operation
  out: Column
  of: Column[]
}

export interface Program {
  instructions: Instruction[]
  result: Column
}

export function compile(expression: Expression, input: (name: string) => Column): Program {
  const instructions: Instruction[] = []
  function place(part: Expression): Column {
    if (typeof part === 'number') return column().fill(part)
    if ('name' in part) return input(part.name)
    const of = part.of.map(place)
    const out = column()
    instructions.push({ operation: part.operation, out, of })
    return out
  }
  return { instructions, result: place(expression) }
}

/** Fills the program's `result` for the first `count` cells. */
export function evaluate({ instructions }: Program, count: number): void {
  for (const { operation, out, of } of instructions) {
    const a = of[0]
    const b = of[1] ?? a
    if (operation === '*') for (let i = 0; i < count; i++) out[i] = a[i] * b[i]
    else if (operation === '+') for (let i = 0; i < count; i++) out[i] = a[i] + b[i]
    else if (operation === '-') for (let i = 0; i < count; i++) out[i] = a[i] - b[i]
    else if (operation === 'min') for (let i = 0; i < count; i++) out[i] = a[i] > b[i] ? b[i] : a[i]
    else {
      const c = of[2] ?? a
      const apply: (...values: number[]) => number = OPERATIONS[operation]
      for (let i = 0; i < count; i++) out[i] = apply(a[i], b[i], c[i])
    }
  }
}

/** out += factor × values. */
export function addScaled(out: Column, values: Column, factor: number, count: number): void {
  for (let i = 0; i < count; i++) out[i] += factor * values[i]
}
