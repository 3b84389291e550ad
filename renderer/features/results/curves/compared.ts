// The curves and figures of the project's other finished scenarios, without their meshes.
import { computed, type ComputedRef } from 'vue'
import type { ScenarioInfo } from '../../../../preload/api.ts'
import { concentrationUnit, type Model, type RunResult } from '../../../../solver/index.ts'
import { api } from '../../../host/api.ts'
import { useProject } from '../../../state/store.ts'
import { scenarioLabel } from '../beside.ts'
import { useLatest } from '../data/latest.ts'
import { useResults } from '../store.ts'

export type Outcome = Pick<RunResult, 'curves' | 'summary'> &
  Pick<Model, 'startDate'> &
  Record<'gauges' | 'sections' | 'boundaries' | 'substances', string[]> & {
    /** Of its substances' concentrations. */ units: string[]
    name: string
    outOfDate: boolean
    /** Its place among the project's scenarios, which gives it its colour in every chart. */ place: number
  }

let known = new Map<string, Promise<Outcome | null>>()

function outcomeOf(model: Model, { curves, summary }: Pick<RunResult, 'curves' | 'summary'>): Outcome {
  const names = (things: { name: string }[]): string[] => things.map(({ name }) => name)
  return {
    curves,
    summary,
    name: model.name,
    place: 0,
    outOfDate: false,
    startDate: model.startDate,
    gauges: names(model.gauges),
    sections: names(model.sections),
    boundaries: names(model.boundaries),
    substances: names(model.substances),
    units: model.substances.map(concentrationUnit),
  }
}

async function fetchOutcome(scenario: number): Promise<Outcome | null> {
  const info = await api.results(scenario)
  return info?.result ? outcomeOf(info.model, info.result) : null
}

/** The current scenario comes first. */
export function useOutcomes(withOthers: () => boolean): ComputedRef<Outcome[]> {
  const project = useProject()
  const results = useResults()
  const keys = (): string[] =>
    results.others.map(({ id, runId, checked }) => `${project.opened} ${id} ${runId} ${checked}`)
  const others = useLatest(
    () => (withOthers() ? keys().join() : null),
    async () => {
      const ids = results.others.map(({ id }) => id)
      known = new Map(keys().map((key, i) => [key, known.get(key) ?? fetchOutcome(ids[i]).catch(() => null)]))
      const outcomes = await Promise.all(known.values())
      return new Map(ids.map((id, i) => [id, outcomes[i]]))
    },
  )
  const identity = (scenario: ScenarioInfo): Pick<Outcome, 'name' | 'outOfDate' | 'place'> => ({
    name: scenarioLabel(scenario),
    outOfDate: scenario.outOfDate,
    place: project.info!.scenarios.findIndex(({ id }) => id === scenario.id),
  })
  return computed(() => {
    const { finished } = results
    if (!finished) return []
    const rest = results.others.flatMap((scenario) => {
      const outcome = others.value.value?.get(scenario.id)
      return outcome ? [{ ...outcome, ...identity(scenario) }] : []
    })
    return [{ ...outcomeOf(finished.model, finished.result), ...identity(project.scenario!) }, ...rest]
  })
}
