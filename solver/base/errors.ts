export type Point = [x: number, y: number]

/** Something wrong with what the user gave, or worth their attention. */
export interface Problem {
  /** What is wrong, as a sentence. */
  cause: string
  /** What to do about it, as a sentence. */
  remedy?: string
  file?: string
  /** A line, a byte offset or a case key: "line 12", "sources[0].at". */
  place?: string
  /** Where it is on the map. */
  at?: Point
  question?: Question
}

/** An ambiguous file's error carries this, so that the window can ask. The answer is a key of the file's reference. */
export interface Question {
  key:
    | 'encoding'
    | 'decimal'
    | 'dateOrder'
    | 'timeUnit'
    | 'timeColumn'
    | 'unit'
    | 'column'
    | 'variable'
    | 'sheet'
    | 'crs'
    | 'coordinateUnit'
  choices: { value: string; label: string }[]
}

export function describeProblem({ file, place, cause, remedy }: Problem): string {
  const where = [file, place].filter(Boolean).join(', ')
  return [where && `${where}:`, cause, remedy].filter(Boolean).join(' ')
}

/** Bad input or usage: exit status 2, and no stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError'
  readonly problem: Problem

  constructor(problem: Problem) {
    super(describeProblem(problem))
    this.problem = problem
  }
}

/** Work that could not go on, for a reason that the user can be told: exit status 1, and no stack trace. */
export class RunError extends Error {
  override readonly name = 'RunError'
  readonly problem: Problem

  constructor(problem: Problem) {
    super(describeProblem(problem))
    this.problem = problem
  }
}
