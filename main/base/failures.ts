// Errors lose their class and fields between threads and processes, so they cross as values.
import type { ApiFailure } from '../../preload/api.ts'
import { InputError, RunError } from '../../solver/index.ts'

export class Cancelled extends Error {
  override readonly name = 'Cancelled'

  constructor() {
    super('Cancelled.')
  }
}

/** A change was made on something that another view has changed since. */
export class Conflict extends InputError {}

export type Failure = ApiFailure & { stack?: string }

export const OUT_OF_MEMORY = {
  cause: 'There is not enough memory for this work.',
  remedy: 'Close other programs, or use a coarser mesh or fewer particles. What was saved is unharmed.',
}

export function toFailure(error: unknown): Failure {
  if (error instanceof Conflict) return { kind: 'conflict', message: error.message, problem: error.problem }
  if (error instanceof InputError) return { kind: 'input', message: error.message, problem: error.problem }
  if (error instanceof RunError) return { kind: 'run', message: error.message, problem: error.problem }
  if (error instanceof Cancelled) return { kind: 'cancelled', message: error.message }
  if (!(error instanceof Error)) return { kind: 'internal', message: String(error) }
  if (error instanceof RangeError && /allocat|memory/i.test(error.message))
    return toFailure(new RunError(OUT_OF_MEMORY))
  return { kind: 'internal', message: error.message, stack: error.stack }
}

export function fromFailure({ kind, message, problem = { cause: message }, stack }: Failure): Error {
  if (kind === 'conflict') return new Conflict(problem)
  if (kind === 'input') return new InputError(problem)
  if (kind === 'run') return new RunError(problem)
  if (kind === 'cancelled') return new Cancelled()
  return Object.assign(new Error(message), { stack })
}
