// Messages to the user. Errors stay until they are dismissed.
import { shallowRef } from 'vue'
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

function show(notice: Notice): void {
  const others = notices.value.filter(({ problem }) => problem.cause !== notice.problem.cause)
  notices.value = [...others, notice].slice(-MOST_SHOWN)
  if (notice.kind === 'info' || notice.kind === 'success') setTimeout(() => dismiss(notice), SHOWN_FOR_MS)
}

export function notify(text: string, kind: NoticeKind = 'info'): void {
  show({ kind, problem: { cause: text } })
}

export function problemOf(error: unknown): Problem {
  if (error instanceof Error && 'problem' in error && error.problem) return error.problem as Problem
  return { cause: error instanceof Error ? error.message : String(error) }
}

export const isCancellation = (error: unknown): boolean =>
  error instanceof ApiError && error.kind === 'cancelled'

export function showError(error: unknown): void {
  if (isCancellation(error)) return
  if (!(error instanceof ApiError) || error.kind === 'internal') console.error(error)
  show({ kind: 'error', problem: problemOf(error) })
}
