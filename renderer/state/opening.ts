// Opening, saving under a name, and closing.
import { shallowRef } from 'vue'
import type { Calls, ProjectInfo } from '../../preload/api.ts'
import { api } from '../host/api.ts'
import { chooseFile } from '../ui/choose-file.ts'
import { confirmAction } from '../ui/confirm.ts'
import { leaveField } from '../ui/focus.ts'
import { notices, notify } from '../ui/notices.ts'
import { baseName, stemOf } from '../ui/paths.ts'
import { task } from '../ui/tasks.ts'
import { flushSavedState, resumeSavedState } from './saved-state.ts'
import { useProject } from './store.ts'

const PROJECTS = { name: 'Thalweg projects', extensions: ['thalweg'] }

/** The version, the recent files and the examples. Null until the host has answered. */
export const catalogue = shallowRef<Omit<ReturnType<Calls['start']>, 'project'> | null>(null)

async function refreshCatalogue(): Promise<ProjectInfo | null> {
  const { project, ...rest } = await api.start()
  catalogue.value = rest
  return project
}

export async function start(): Promise<void> {
  const { project, ...rest } = await api.start()
  useProject().load(project)
  catalogue.value = rest
}

async function finishWriting(): Promise<void> {
  leaveField()
  await useProject().written()
  await flushSavedState()
}

async function mayStopRun(): Promise<boolean> {
  const { running, replaying } = useProject()
  const text = 'It stops where it is, and can be resumed from there.'
  return !running || replaying || confirmAction({ title: 'Stop the run?', text, action: 'Stop the run' })
}

async function switchTo(label: string, open: () => Promise<ProjectInfo | null>): Promise<void> {
  const project = useProject()
  if (!(await mayStopRun())) return
  await task(label, async () => {
    await project.cancel()
    await finishWriting()
    project.load(await open())
    notices.value = []
    await refreshCatalogue()
  })
}

export const newProject = (): Promise<void> => switchTo('Starting a project…', api.newProject)
export const openExample = (id: string): Promise<void> =>
  switchTo('Opening the example…', () => api.openExample(id))
export const openPath = (path: string): Promise<void> =>
  switchTo(`Opening ${baseName(path)}…`, () => api.open(path))
export const closeProject = (): Promise<void> => switchTo('Closing…', () => api.close().then(() => null))

export async function chooseAndOpen(): Promise<void> {
  const both = { name: 'Projects and case files', extensions: ['thalweg', 'json'] }
  const path = await chooseFile({ title: 'Open a project or a case file', filters: [both, PROJECTS] })
  if (path) await openPath(path)
}

export async function saveAs(): Promise<void> {
  const project = useProject()
  const suggestedName = `${stemOf(project.info!.path)}.thalweg`
  const path = await chooseFile({ title: 'Save the project as', filters: [PROJECTS], suggestedName })
  if (!path || !(await mayStopRun())) return
  await task('Saving…', async () => {
    await finishWriting()
    await (project.replaying ? project.whenIdle() : project.cancel())
    // The copy has the same scenarios, so the history and the window stay as they are.
    project.receive(await api.saveAs(path))
    resumeSavedState()
    // They may say that the old file is read-only or full.
    notices.value = []
    notify(
      `Saved as ${baseName(project.info!.path)}. Further edits are saved there as you make them.`,
      'success',
    )
    await refreshCatalogue()
  })
}

export async function save(): Promise<void> {
  const { untitled, readOnly } = useProject().info!
  if (untitled || readOnly) return saveAs()
  await finishWriting()
  notify('Every edit is saved as you make it.', 'success')
}
