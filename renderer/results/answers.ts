// The answers that the host works out from a finished run.
import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'
import type { LargestLoad, LoadQuestion } from '../../solver/analysis/answer-types.ts'
import { api } from '../api.ts'
import { useProject } from '../project/store.ts'
import { task } from '../ui/tasks.ts'
import { useLatest } from './data/latest.ts'
import { settings } from './settings.ts'
import { useResults } from './store.ts'

const loadKey = (run: string | undefined, { gauge, substance, source }: LoadQuestion): string =>
  JSON.stringify([run, gauge, substance, source])

export const useAnswers = defineStore('answers', () => {
  const project = useProject()
  const results = useResults()
  const isWanted = computed(
    () =>
      ['answers', 'checks'].includes(settings.side) ||
      settings.tab === 'dilution' ||
      Boolean(project.draft?.observations?.length),
  )
  // Limits and observations change no result, so editing them needs no run.
  const inputs = computed(() => JSON.stringify([project.draft?.mixingZones, project.draft?.observations]))
  const answers = useLatest(
    () => {
      if (!results.finished || !isWanted.value) return null
      return results.served ? `${results.finished.key} ${inputs.value}` : undefined
    },
    async () => {
      const { scenario } = results.finished!
      await project.written()
      return { scenario, ...(await api.answers(scenario)) }
    },
  )
  const current = computed(() =>
    answers.value.value?.scenario === project.scenario?.id ? answers.value.value : null,
  )

  const confirmed = shallowRef(new Map<string, LargestLoad>())
  async function findLoad({ gauge, substance, source }: LoadQuestion): Promise<void> {
    const { scenario, key } = results.finished!
    const load = await task('Finding the largest load', () =>
      api.largestLoad(scenario, { gauge, substance, source }),
    )
    if (load) confirmed.value = new Map(confirmed.value).set(loadKey(key, load), load)
  }

  return {
    zones: computed(() => current.value?.mixingZones ?? []),
    loads: computed(
      () =>
        current.value?.loads.map((load) => confirmed.value.get(loadKey(results.run?.key, load)) ?? load) ??
        [],
    ),
    comparisons: computed(() => current.value?.observations ?? []),
    busy: answers.busy,
    problem: answers.problem,
    findLoad,
  }
})
