// The user's own reaction. The parts of its rate that name no substance become coefficients.
import { namesIn, OPERATIONS, type Expression } from '../case/expression.ts'
import type { Model } from '../model/model.ts'
import type { Reaction } from '../model/reactions.ts'
import type { Coefficient, FindSubstance, Process, Water } from './process.ts'

export function customProcesses(
  { expression, changes, constants = {} }: Extract<Reaction, { kind: 'custom' }>,
  find: FindSubstance,
  { substances, temperature }: Model,
): Process[] {
  const inputs: Process['inputs'] = new Map()
  const names = new Set(substances.map(({ name }) => name))
  const substanceOf = (name: string): string | undefined =>
    names.has(name)
      ? name
      : name === 'temperature' && typeof temperature === 'string'
        ? temperature
        : undefined

  function coefficient(part: Expression): Coefficient {
    if (typeof part === 'number') return () => part
    if ('name' in part)
      return Object.hasOwn(constants, part.name)
        ? coefficient(constants[part.name])
        : (water) => water[part.name as keyof Water]
    const operation: (...values: number[]) => number = OPERATIONS[part.operation]
    const [a, b = coefficient(0), c = coefficient(0)] = part.of.map(coefficient)
    return (water) => operation(a(water), b(water), c(water))
  }

  function input(value: number | Coefficient): Expression {
    const name = String(inputs.size)
    inputs.set(name, value)
    return { name }
  }

  function split(part: Expression): Expression {
    if (typeof part === 'number') return part
    const named = namesIn(part)
    if (named.every((name) => Object.hasOwn(constants, name))) return coefficient(part)({} as Water)
    if (named.every((name) => substanceOf(name) === undefined)) return input(coefficient(part))
    return 'name' in part ? input(find(substanceOf(part.name)!).index) : { ...part, of: part.of.map(split) }
  }

  const gains = Object.entries(changes).filter(([, gain]) => gain !== 0)
  return [{ rate: split(expression), inputs, changes: gains.map(([name, gain]) => [find(name).index, gain]) }]
}
