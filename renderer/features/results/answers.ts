// The answers that the host works out from a finished run.
import { defineStore } from 'pinia'
import { computed } from 'vue'
import type { LargestLoad, LoadQuestion } from '../../../solver/index.ts'
import { api } from '../../host/api.ts'
import { useProject } from '../../state/store.ts'
import { task } from '../../ui/tasks.ts'
import { useLatest } from './data/latest.ts'
import { settings, showSubstance, showTab } from './settings.ts'
import { useResults } from './store.ts'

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
      return results.served
        ? `${results.finished.key} ${project.scenario?.checked} ${inputs.value}`
        : undefined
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

  async function findLoad({ gauge, substance, source, limitOf }: LoadQuestion): Promise<void> {
    const { scenario } = results.finished!
    const load = await task('Finding the largest load', () =>
      api.largestLoad(scenario, { gauge, substance, source, ...(limitOf && { limitOf }) }),
    )
    const found = answers.value.value
    if (!load || found?.scenario !== scenario) return
    const isAsked = (each: LargestLoad): boolean =>
      each.gauge === gauge &&
      each.substance === substance &&
      each.source === source &&
      each.limitOf === limitOf
    answers.value.value = { ...found, loads: found.loads.map((each) => (isAsked(each) ? load : each)) }
  }

  const zones = computed(() => current.value?.mixingZones ?? [])
  const comparisons = computed(() => current.value?.observations ?? [])

  /** Until one is chosen, a zone of the substance on the map; one that has limits comes first. */
  const zone = computed(() => {
    const name = results.run?.model.substances[results.substance]?.name
    const mapped = zones.value.filter(({ substance }) => substance === name)
    const usual = mapped.find(({ checks }) => checks.length) ?? mapped.at(0) ?? zones.value.at(0)
    return settings.zone === null ? usual : (zones.value.at(settings.zone) ?? usual)
  })

  function showZone(index: number): void {
    showSubstance(zones.value[index].substance)
    settings.zone = index
    showTab('dilution')
  }

  return {
    zones,
    zone,
    showZone,
    loads: computed(() => current.value?.loads ?? []),
    check: computed(() => current.value?.check ?? null),
    /** The first for an answer at one of these paths. */
    remedyAt: (paths: string[]) => current.value?.remedies.find(({ path }) => paths.includes(path)),
    comparisons,
    comparison: computed(() => comparisons.value.at(settings.observation) ?? comparisons.value.at(0)),
    busy: answers.busy,
    problem: answers.problem,
    findLoad,
  }
})
