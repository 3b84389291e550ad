import type { z } from 'zod'
import { InputError, type Problem } from '../base/errors.ts'
import { formatKeyPath, type Complain } from './key-path.ts'
import { RULES } from './rules.ts'
import { caseSchema, draftSchema, type Case, type Draft } from './schema.ts'
import { checkStructure } from './structure.ts'

const MOST_PROBLEMS = 100

function examine(
  schema: z.ZodType,
  value: unknown,
  withRules: boolean,
): { checked: unknown; problems: Problem[] } {
  const problems: Problem[] = []
  const complain: Complain = (path, cause, remedy, at) => {
    if (problems.length < MOST_PROBLEMS)
      problems.push({
        cause,
        remedy,
        ...(path.length > 0 && { place: formatKeyPath(path) }),
        ...(at && { at }),
      })
  }
  const checked = checkStructure(schema, value, [], complain)
  if (withRules && problems.length === 0) for (const rule of RULES) rule(checked as Draft, complain)
  return { checked, problems }
}

function orThrow({ checked, problems }: ReturnType<typeof examine>): unknown {
  if (problems.length > 0) throw new InputError(problems[0])
  return checked
}

/** A copy of a case that is whole and does not contradict itself. Throws its first problem. */
export const checkCase = (value: unknown): Case => orThrow(examine(caseSchema, value, true)) as Case

/** Checks only keys and types, so that a half-built draft can be saved. */
export const checkDraft = (value: unknown): Draft => orThrow(examine(draftSchema, value, false)) as Draft

/** Checks any other value that people type, with the same messages. */
export const checkAgainst = <Schema extends z.ZodType>(schema: Schema, value: unknown): z.infer<Schema> =>
  orThrow(examine(schema, value, false)) as z.infer<Schema>

/** All that `checkCase` would object to, but for a missing mesh. Each has its key as its `place`. */
export const draftProblems = (value: unknown, withRules = true): Problem[] =>
  examine(draftSchema, value, withRules).problems
