// What the user can do about an answer that is not settled: check the mesh, refine it, or run for longer.
import { defineStore } from 'pinia'
import { computed, ref } from 'vue'
import {
  applyRemedy,
  doubleDuration,
  formatDuration,
  isUnfinished,
  MOST_DOUBLINGS,
  type Draft,
  type Remedy,
} from '../../../solver/index.ts'
import { api } from '../../host/api.ts'
import { useProject, whileLatest } from '../../state/store.ts'
import { notify } from '../../ui/notices.ts'
import { holdsBack, refusalsOfScenario } from '../../ui/refusals.ts'
import { task } from '../../ui/tasks.ts'

export const useSettling = defineStore('settling', () => {
  const project = useProject()
  const busy = ref(false)

  async function alone(work: (scenario: number) => Promise<unknown>): Promise<void> {
    busy.value = true
    await work(project.scenario!.id).finally(() => (busy.value = false))
  }

  /** False where the run did not end, or the user has gone on to another scenario. */
  async function runEdited(id: number, label: string, recipe: (draft: Draft) => void): Promise<boolean> {
    if (holdsBack(refusalsOfScenario(id), 'a run')) return false
    project.edit(label, recipe)
    await project.run([id])
    const { scenario } = project
    return scenario?.id === id && scenario.results === 'complete' && !scenario.outOfDate
  }

  const check = (id: number): Promise<unknown> => task('Checking the mesh', () => api.checkMesh(id))

  async function runOn(id: number): Promise<void> {
    for (let doublings = 0; doublings < MOST_DOUBLINGS; doublings++) {
      if (!(await runEdited(id, 'Run for longer', doubleDuration))) return
      const { result, model } = (await api.results(id))!
      if (!isUnfinished(result!.summary))
        return notify(`The scenario now lasts ${formatDuration(model.duration)}.`)
    }
    notify(
      `After ${formatDuration(project.draft!.duration)}, more may still reach a gauge.`,
      'warning',
      whileLatest(),
    )
  }

  async function refine(id: number, remedy: Remedy): Promise<void> {
    if (await runEdited(id, 'Refine the mesh', (draft) => applyRemedy(draft, remedy))) await check(id)
  }

  return {
    isFree: computed(() => !busy.value && !project.running),
    check: () => alone(check),
    runOn: () => alone(runOn),
    refine: (remedy: Remedy) => alone((id) => refine(id, remedy)),
  }
})
