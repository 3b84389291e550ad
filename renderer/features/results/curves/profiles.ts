import type { Profile, TitledChart } from '../../../../solver/index.ts'
import { useLatest, type Latest } from '../data/latest.ts'
import { settings } from '../settings.ts'
import { useResults } from '../store.ts'
import { profileCharts } from './profile-charts.ts'

/** Profile charts that move with the timeline. */
export function useProfileCharts(profile: () => Profile | null): Latest<TitledChart[]> {
  const results = useResults()
  return useLatest(() => {
    const { run, choice, frame, served } = results
    const along = profile()
    if (!run || !along) return null
    return served ? { run, profile: along, choice, frame, withParticles: settings.particles } : undefined
  }, profileCharts)
}
