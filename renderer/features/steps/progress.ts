import { formatDuration } from '../../../solver/index.ts'
import type { RunProgress } from '../../state/runs.ts'

const PHASES = {
  settling: 'Finding the steady flow',
  flow: 'Computing the flow',
  transport: 'Computing the transport',
}

export const phaseText = (progress?: RunProgress | null): string =>
  progress ? PHASES[progress.phase] : 'Starting'

export const timeLeftText = (progress?: RunProgress | null): string =>
  progress?.secondsLeft == null ? '' : `${formatDuration(Math.max(1, Math.round(progress.secondsLeft)))} left`
