// Adding, copying, deleting and running scenarios.
import type { ScenarioInfo } from '../../../preload/api.ts'
import { api } from '../../host/api.ts'
import { freeName } from '../../state/names.ts'
import { useEditing } from '../editing/store.ts'
import { confirmAction } from '../../ui/confirm.ts'
import { notify, showError } from '../../ui/notices.ts'
import { holdsBack, refusalsOfScenario } from '../../ui/refusals.ts'
import { task } from '../../ui/tasks.ts'
import { useProject } from '../../state/store.ts'

const DEFAULT_DURATION = 3600

export interface Standing {
  text: string
  tone: 'good' | 'warning' | 'muted'
}

export function standingOf({ id, results, outOfDate, stale }: ScenarioInfo): Standing {
  if (useProject().runningIds.includes(id)) return { text: 'running', tone: 'muted' }
  if (refusalsOfScenario(id).length > 0) return { text: 'entry refused', tone: 'warning' }
  if (results === 'none') return { text: 'not run', tone: 'muted' }
  if (outOfDate) return { text: stale === 'coarse' ? 'not refined' : 'out of date', tone: 'warning' }
  return results === 'partial'
    ? { text: 'unfinished', tone: 'warning' }
    : { text: 'up to date', tone: 'good' }
}

export const needsRun = ({ results, outOfDate }: ScenarioInfo): boolean => results !== 'complete' || outOfDate

const unusedName = (wanted: string): string =>
  freeName(
    wanted,
    useProject().info!.scenarios.map(({ draft }) => draft),
  )

export async function addScenario(): Promise<void> {
  const project = useProject()
  await project.addScenario('Add a scenario', { name: unusedName('Scenario 1'), duration: DEFAULT_DURATION })
  project.step = 'mesh'
}

/** The copy shares the stored flow, so it is given its own results at once. */
export async function duplicateScenario(): Promise<void> {
  const project = useProject()
  const original = project.scenario!
  await project.addScenario('Duplicate the scenario', {
    ...original.draft,
    name: unusedName(original.draft.name),
  })
  if (project.scenario!.id !== original.id && original.results === 'complete') await project.replay()
}

/** It starts as a copy, and holds only what is then changed in it. */
export async function extendScenario(): Promise<void> {
  const project = useProject()
  const base = project.scenario!
  await duplicateScenario()
  const copy = project.info!.scenarios.at(-1)!
  if (copy.id === base.id) return
  await api
    .extendScenario(copy.id, base.id)
    .then(
      () => notify(`“${copy.draft.name}” follows “${base.draft.name}”, but for what you change in it.`),
      showError,
    )
}

export async function deleteScenario(): Promise<void> {
  const project = useProject()
  const { id, draft, results } = project.scenario!
  const text = `Until the project is closed, Undo brings back the inputs of “${draft.name}”${results === 'none' ? '' : ', but not its results'}.`
  if (await confirmAction({ title: 'Delete the scenario?', text, action: 'Delete', danger: true }))
    await project.deleteScenario(id, draft)
}

export async function deleteResults(): Promise<void> {
  const project = useProject()
  const { id, draft } = project.scenario!
  const text = `The inputs of “${draft.name}” stay, and the project’s file shrinks. Only a new run brings the results back.`
  if (!(await confirmAction({ title: 'Delete the results?', text, action: 'Delete', danger: true }))) return
  await task('Deleting the results…', async () => project.receive(await api.deleteResults(id)))
  project.rebuild()
}

export async function runScenario(): Promise<void> {
  const project = useProject()
  const { id } = project.scenario!
  if (holdsBack(refusalsOfScenario(id), 'a run')) return
  await project.whenBuilt()
  if (project.scenario?.id !== id) return
  if (!project.draft!.mesh) {
    project.step = 'mesh'
    return notify('The model needs a mesh before it can run.')
  }
  const error = project.built?.errors[0]
  if (error) {
    useEditing().locate(error)
    return notify(`This must be mended before a run: ${error.cause}`)
  }
  if (project.step !== 'results' && (project.step !== 'sources' || project.scenario.results === 'none'))
    project.step = 'run'
  await project.run([id])
}

export async function runAll(): Promise<void> {
  const project = useProject()
  if (
    holdsBack(
      project.info!.scenarios.flatMap(({ id }) => refusalsOfScenario(id)),
      'a run',
    )
  )
    return
  const due = project.info!.scenarios.filter((scenario) => scenario.draft.mesh && needsRun(scenario))
  if (due.length === 0) notify('Every scenario that has a mesh is up to date.')
  return project.run(due.map(({ id }) => id))
}
