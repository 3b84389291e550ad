import type { Progress } from '../../solver/index.ts'
import type { RunProgress } from './news.ts'

const EVERY_MS = 100
/** The pace changes as land floods and dries, so time left goes by the recent pace. */
const PACE_MS = 30_000
/** The first moments say little of the pace, and the search for a steady flow has none that can be foreseen. */
const LEAST_SECONDS = 1.5
const LEAST_SHARE = 0.03

export interface ProgressReporter {
  frames(count: number): void
  progress(progress: Progress): void
}

/** Thins the solver's many reports to a few a second, and adds the time left. */
export function progressReporter(
  frames: number,
  report: (progress: RunProgress) => void,
  now = (): number => performance.now(),
): ProgressReporter {
  let marks: { at: number; progress: Progress }[] = []
  return {
    frames: (count) => void (frames = count),
    progress(progress) {
      const at = now()
      const last = marks.at(-1)
      if (last?.progress.phase !== progress.phase) marks = []
      else if (at - last.at < EVERY_MS) return
      marks.push({ at, progress })
      while (marks.length > 2 && at - marks[1].at > PACE_MS) marks.shift()
      const elapsed = (at - marks[0].at) / 1000
      const gained = progress.fraction - marks[0].progress.fraction
      const known =
        progress.phase !== 'settling' &&
        elapsed >= LEAST_SECONDS &&
        (gained >= LEAST_SHARE || (gained > 0 && elapsed > 10))
      const secondsLeft = known ? (elapsed * (1 - progress.fraction)) / gained : null
      report({ ...progress, frames, secondsLeft })
    },
  }
}
