// Messages to the user. Errors stay until they are dismissed.
import { shallowRef, watch } from 'vue'
import type { Problem } from '../../solver/index.ts'
import { ApiError } from '../host/api.ts'

export type NoticeKind = 'info' | 'success' | 'warning' | 'error'

export interface Notice {
  kind: NoticeKind
  problem: Problem
}

const SHOWN_FOR_MS = 5000
const MOST_SHOWN = 4

export const notices = shallowRef<Notice[]>([])

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((other) => other !== notice)
}

function show(notice: Notice, isTrue?: () => boolean): void {
  const others = notices.value.filter(({ problem }) => problem.cause !== notice.problem.cause)
  notices.value = [...others, notice].slice(-MOST_SHOWN)
  if (notice.kind === 'info' || notice.kind === 'success') setTimeout(() => dismiss(notice), SHOWN_FOR_MS)
  if (isTrue) watch(isTrue, () => dismiss(notice), { once: true })
}

/** The notice goes by itself once `isTrue`, which must read reactive state, no longer holds. */
export function notify(text: string, kind: NoticeKind = 'info', isTrue?: () => boolean): void {
  show({ kind, problem: { cause: text } }, isTrue)
}

export const showProblem = (problem: Problem): void => show({ kind: 'error', problem })

export function problemOf(error: unknown): Problem {
  if (error instanceof Error && 'problem' in error && error.problem) return error.problem as Problem
  return { cause: error instanceof Error ? error.message : String(error) }
}

export const isCancellation = (error: unknown): boolean =>
  error instanceof ApiError && error.kind === 'cancelled'

export const isConflict = (error: unknown): boolean => error instanceof ApiError && error.kind === 'conflict'

export function showError(error: unknown, isTrue?: () => boolean): void {
  if (isCancellation(error)) return
  if (!(error instanceof ApiError) || error.kind === 'internal') console.error(error)
  show({ kind: 'error', problem: problemOf(error) }, isTrue)
}
