import type { Assignment, Progress } from '../../solver/index.ts'

export type RunProgress = Progress & { frames: number; secondsLeft: number | null }

/** What a task says while it works. */
export type News =
  | { type: 'progress'; progress: RunProgress }
  | { type: 'helper'; assignment: Assignment }
  | { type: 'percent'; percent: number }

export type Tell = (news: News) => void
