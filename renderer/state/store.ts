// The open project, and where the user is in it.
import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import type { ProjectInfo } from '../../preload/api.ts'
import { fileNames, type Draft } from '../../solver/index.ts'
import { onEvent } from '../host/api.ts'
import { refusals, withdraw } from '../ui/refusals.ts'
import type { Selection, Tool } from './entity-types.ts'
import { createBuilt } from './built.ts'
import { createRuns } from './runs.ts'
import { loadSavedState, savedState } from './saved-state.ts'
import { createScenarios } from './scenarios.ts'
import { STEPS, type Step } from './steps.ts'

const isPlaced = ({ mesh, bed, background, friction, sources, gauges }: Draft): boolean =>
  Boolean(mesh ?? background ?? sources ?? gauges) ||
  fileNames({ name: '', duration: 0, bed, friction }).length > 0

export const useProject = defineStore('project', () => {
  const scenarios = createScenarios()
  /** Counts the projects opened in this window. Scenario and run ids mean nothing across a change of it. */
  const opened = shallowRef(0)
  const view = createBuilt(scenarios.draft, opened)
  const runs = createRuns(scenarios, view)
  const selection = savedState<Selection | null>('selection', null)
  /** What a click on the map does, while something is being drawn or placed. */
  const tool = shallowRef<Tool | null>(null)

  const savedStep = savedState<Step>('step', 'mesh')
  const step = computed({
    get: () => (STEPS.includes(savedStep.value) ? savedStep.value : 'mesh'),
    set(next: Step) {
      savedStep.value = next
      selection.value = null
      tool.value = null
    },
  })
  watch(
    () => scenarios.scenario.value?.id,
    () => (tool.value = null),
  )

  /** Shows another project, or none. */
  function load(project: ProjectInfo | null): void {
    loadSavedState(project?.view ?? {}, project !== null && !project.readOnly)
    refusals.value = []
    scenarios.forgetHistory()
    scenarios.receive(project)
    scenarios.dropped.value = false
    runs.failure.value = null
    tool.value = null
    opened.value++
    runs.rejoin(project?.running ?? [])
    const first = project?.scenarios[0]
    if (first?.draft.mesh && !project?.view.step)
      savedStep.value = first.results === 'none' ? 'run' : 'results'
  }

  onEvent(async (event) => {
    if (event.type !== 'project' || !event.project || event.project.path !== scenarios.info.value?.path)
      return
    await scenarios.refresh(event.project)
    // Another view may have started them.
    runs.rejoin(scenarios.info.value?.running ?? [])
  })
  watch(
    () => scenarios.info.value?.scenarios.map(({ id }) => id) ?? [],
    (ids) =>
      refusals.value.filter(({ scope }) => scope.scenario && !ids.includes(scope.scenario)).forEach(withdraw),
  )

  // Once a file has given the model its coordinate system, the draft keeps it, so that later imports cannot move the grid.
  function edit(label: string, recipe: (draft: Draft) => void): void {
    const crs = view.builtFrom.value === scenarios.draft.value ? view.built.value?.crs : undefined
    scenarios.edit(label, (draft) => {
      const [hadCrs, files, wasPlaced] = [draft.crs !== undefined, fileNames(draft), isPlaced(draft)]
      recipe(draft)
      const now = fileNames(draft)
      const moreFiles = now.length > files.length && files.every((name) => now.includes(name))
      if (crs && !hadCrs && moreFiles) draft.crs ??= crs
      // With the last thing that had a place on the map, the system goes too, or the next terrain would be bent into it.
      if (wasPlaced && !isPlaced(draft)) delete draft.crs
    })
  }

  return { ...scenarios, ...view, ...runs, edit, opened, step, selection, tool, load }
})

/** For a notice that the next edit makes untrue, such as one that speaks of Undo. */
export function whileLatest(): () => boolean {
  const project = useProject()
  const { revision, opened } = project
  return () => project.revision === revision && project.opened === opened
}
