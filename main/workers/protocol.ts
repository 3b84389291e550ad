// What passes between the main thread and its workers.
import type { Failure } from '../base/failures.ts'
import type { News, Tell } from '../tasks/news.ts'
import type { TASK_GROUPS } from './task-groups.ts'

type Groups = typeof TASK_GROUPS
export type GroupName = keyof Groups
type Group<G extends keyof Groups> = Awaited<ReturnType<Groups[G]>>

/** A task is a function that a group exports, named as in "results.map". It takes plain data, and gives plain data. */
export type TaskName = { [G in keyof Groups]: `${G}.${keyof Group<G> & string}` }[keyof Groups]

export function partsOf(name: TaskName): { group: GroupName; task: string } {
  const [group, task] = name.split('.')
  return { group: group as GroupName, task }
}

type Task<Name> = Name extends `${infer G extends keyof Groups}.${infer F}`
  ? Group<G>[F & keyof Group<G>]
  : never
export type TaskInput<Name> = Task<Name> extends (input: infer I, tell: Tell) => unknown ? I : never
export type TaskOutput<Name> = Task<Name> extends (...args: never[]) => infer O ? Awaited<O> : never

export interface Request {
  name: TaskName
  input: unknown
}

export type Response =
  | News
  | { type: 'temporary'; path: string }
  | { type: 'done'; output: unknown }
  | { type: 'failed'; failure: Failure }
