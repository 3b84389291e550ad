// What happened at a place, read from the saved frames.
import { computed, type ComputedRef } from 'vue'
import { asSeries, limitRules, type Point, type TitledChart } from '../../../../solver/index.ts'
import { api } from '../../../host/api.ts'
import { locatorOf } from '../../../map/locator.ts'
import { useProject } from '../../../state/store.ts'
import { useLatest, type Latest } from '../data/latest.ts'
import { useResults } from '../store.ts'
import { pointCurve, timeChart, type Quantity } from './time-charts.ts'

/** Every frame is read each time, so during a run the curve is read again only when it has grown by this factor. */
const GROWTH = 1.08

export function useHistoryChart(
  place: () => { name: string; at: Point } | null | undefined,
  quantity: () => Quantity,
): Omit<Latest<unknown>, 'value'> & { charts: ComputedRef<TitledChart[]> } {
  const project = useProject()
  const results = useResults()
  const { value: history, ...state } = useLatest(
    () => {
      const { run, served } = results
      const wanted = place()
      if (!run || !wanted || !locatorOf(run.model.mesh).stencil(...wanted.at)) return null
      const frames = run.times.length
      const stage = project.running && !run.result ? -Math.floor(Math.log(frames) / Math.log(GROWTH)) : frames
      return served ? JSON.stringify([run.key, stage, wanted.name, wanted.at]) : undefined
    },
    async () => {
      const [{ scenario, model }, { name, at }] = [results.run!, place()!]
      return { name, model, curves: await api.history(scenario, at) }
    },
  )

  const charts = computed(() => {
    if (!history.value) return []
    const { name, model, curves } = history.value
    const shown = quantity()
    const curve = pointCurve(curves, { substances: model.substances.map((each) => each.name) }, shown)
    const chart = timeChart(model, shown, name, curve ? [asSeries(shown.yLabel, curve)] : [])
    return [{ ...chart, levels: limitRules(shown.substance) }]
  })
  return { ...state, charts }
}
