// The curves and figures of the project's other finished scenarios, without their meshes.
import { computed, type ComputedRef } from 'vue'
import type { Model, RunResult } from '../../../../solver/index.ts'
import { api } from '../../../host/api.ts'
import { useProject } from '../../../state/store.ts'
import { useLatest } from '../data/latest.ts'
import { useResults } from '../store.ts'

export type Outcome = Pick<RunResult, 'curves' | 'summary'> &
  Pick<Model, 'startDate'> &
  Record<'gauges' | 'sections' | 'boundaries' | 'substances', string[]> & { name: string }

let known = new Map<string, Promise<Outcome | null>>()

function outcomeOf(model: Model, { curves, summary }: Pick<RunResult, 'curves' | 'summary'>): Outcome {
  const names = (things: { name: string }[]): string[] => things.map(({ name }) => name)
  return {
    curves,
    summary,
    name: model.name,
    startDate: model.startDate,
    gauges: names(model.gauges),
    sections: names(model.sections),
    boundaries: names(model.boundaries),
    substances: names(model.substances),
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
  const keys = (): string[] => results.others.map(({ id, runId }) => `${project.opened} ${id} ${runId}`)
  const others = useLatest(
    () => (withOthers() ? keys().join() : null),
    async () => {
      const ids = results.others.map(({ id }) => id)
      known = new Map(keys().map((key, i) => [key, known.get(key) ?? fetchOutcome(ids[i]).catch(() => null)]))
      const outcomes = await Promise.all(known.values())
      return new Map(ids.map((id, i) => [id, outcomes[i]]))
    },
  )
  return computed(() => {
    const { finished } = results
    if (!finished) return []
    const rest = results.others.flatMap(({ id, draft }) => {
      const outcome = others.value.value?.get(id)
      return outcome ? [{ ...outcome, name: draft.name }] : []
    })
    return [{ ...outcomeOf(finished.model, finished.result), name: project.draft?.name ?? '' }, ...rest]
  })
}
