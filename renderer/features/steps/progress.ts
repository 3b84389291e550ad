import { formatDuration } from '../../../solver/index.ts'
import type { RunProgress } from '../../state/runs.ts'

const PHASES = {
  settling: 'Finding the steady flow',
  flow: 'Computing the flow',
  transport: 'Computing the transport',
  refining: 'Refining the transport',
}

export const phaseText = (progress?: RunProgress | null): string =>
  progress ? PHASES[progress.phase] : 'Starting'

/** No more exact than it is known. The transport on a steady flow comes after that flow, and has its own time. */
export function timeLeftText(progress?: RunProgress | null): string {
  const seconds = progress?.secondsLeft
  if (seconds == null) return ''
  if (seconds < 5) return 'a few seconds left'
  const grain = [3600, 600, 60, 10].find((size) => seconds >= 2 * size) ?? 5
  return `about ${formatDuration(grain * Math.round(seconds / grain))} left`
}
