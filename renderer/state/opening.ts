// Opening, saving under a name, and closing.
import { shallowRef } from 'vue'
import type { Calls, ProjectInfo, RecentFile } from '../../preload/api.ts'
import { api, onEvent } from '../host/api.ts'
import { chooseFile } from '../ui/choose-file.ts'
import { confirmAction } from '../ui/confirm.ts'
import { leaveField } from '../ui/focus.ts'
import { notices, notify, showError } from '../ui/notices.ts'
import { baseName, folderOf, stemOf } from '../ui/paths.ts'
import { describeRefusal, holdsBack, refusals } from '../ui/refusals.ts'
import { task } from '../ui/tasks.ts'
import { flushSavedState, resumeSavedState } from './saved-state.ts'
import { useProject, whileLatest } from './store.ts'

const PROJECTS = { name: 'Thalweg projects', extensions: ['thalweg'] }

/** The version, the recent files and the examples. Null until the host has answered. */
export const catalogue = shallowRef<Omit<ReturnType<Calls['start']>, 'project'> | null>(null)

async function refreshCatalogue(): Promise<ProjectInfo | null> {
  const { project, ...rest } = await api.start()
  catalogue.value = rest
  return project
}

/** What tells two recent files of one name apart. The end of a path says more than its start. */
export function whereAndWhen({ path, untitled, modified }: RecentFile): string {
  const when =
    modified && new Date(modified).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })
  const where = untitled ? 'never named' : folderOf(path).split(/[\\/]/).slice(-2).join('/')
  return [where, when].filter(Boolean).join(', ')
}

export async function forgetRecent({ path, untitled }: RecentFile): Promise<void> {
  const text = `“${baseName(path)}” was never saved under a name, so it is deleted with its results.`
  if (
    untitled &&
    !(await confirmAction({ title: 'Delete the project?', text, action: 'Delete', danger: true }))
  )
    return
  await task('Removing…', () => api.forgetRecent(path).then(refreshCatalogue))
}

export async function start(): Promise<void> {
  const { project, ...rest } = await api.start()
  useProject().load(project)
  catalogue.value = rest
}

/** Says whether every edit that was on its way has been saved. */
async function finishWriting(): Promise<boolean> {
  leaveField()
  const whole = await useProject().allWritten()
  await flushSavedState()
  return whole
}

let switches: Promise<unknown> = Promise.resolve()

/** This view's own changes of project and those that it follows take turns. */
function inTurn(work: () => Promise<unknown>): Promise<unknown> {
  const turn = switches.then(work)
  switches = turn.catch(() => {})
  return turn
}

/** A server has one project open, so when another view changes it, this one follows. */
async function follow(): Promise<void> {
  const project = useProject()
  if ((await api.project())?.path === project.info?.path) return
  // What is half typed goes out under the old project's name, and is reported if it is refused.
  await finishWriting()
  const [before, now] = [project.info, await refreshCatalogue()]
  project.load(now)
  if (before)
    notify(
      `Another window has ${now ? `gone on to ${baseName(now.path)}` : `closed ${baseName(before.path)}`}, and this one follows it.`,
      'warning',
      whileLatest(),
    )
}

onEvent((event) => {
  if (event.type === 'project' && catalogue.value && event.project?.path !== useProject().info?.path)
    inTurn(follow).catch(showError)
})
addEventListener('beforeunload', leaveField)

async function mayStopRun(): Promise<boolean> {
  const { running, replaying } = useProject()
  const text = 'It stops where it is, and can be resumed from there.'
  return !running || replaying || confirmAction({ title: 'Stop the run?', text, action: 'Stop the run' })
}

async function mayDropRefusals(): Promise<boolean> {
  const entry = refusals.value.find(({ scope }) => scope.scenario !== undefined)
  return (
    !entry ||
    confirmAction({ title: 'Leave without this entry?', text: describeRefusal(entry), action: 'Leave' })
  )
}

async function switchTo(label: string, open: () => Promise<ProjectInfo | null>): Promise<void> {
  const project = useProject()
  leaveField()
  if (!(await mayDropRefusals()) || !(await mayStopRun())) return
  // The host stops the run only once the other project is open, so a file that cannot be opened leaves it going.
  await inTurn(() =>
    task(label, async () => {
      if (!(await finishWriting())) return
      const next = await open()
      if (next && next.path === project.info?.path) return
      await project.whenIdle()
      project.load(next)
      notices.value = []
      await refreshCatalogue()
    }),
  )
}

export const newProject = (): Promise<void> => switchTo('Starting a project…', api.newProject)
export const openExample = (id: string): Promise<void> =>
  switchTo('Opening the example…', () => api.openExample(id))
export const openPath = (path: string): Promise<void> =>
  switchTo(`Opening ${baseName(path)}…`, () => api.open(path))
export const closeProject = (): Promise<void> => switchTo('Closing…', () => api.close().then(() => null))

export async function chooseAndOpen(): Promise<void> {
  const models = { name: 'TELEMAC-2D and HEC-RAS models', extensions: ['cas', 'prj', 'hdf'] }
  const all = {
    name: 'Projects, case files and models',
    extensions: ['thalweg', 'json', ...models.extensions],
  }
  const path = await chooseFile({ title: 'Open a project or a case file', filters: [all, PROJECTS, models] })
  if (path) await openPath(path)
}

export async function saveAs(): Promise<void> {
  const project = useProject()
  const suggestedName = `${stemOf(project.info!.path)}.thalweg`
  const path = await chooseFile({ title: 'Save the project as', filters: [PROJECTS], suggestedName })
  if (!path || !(await mayStopRun())) return
  await inTurn(() =>
    task('Saving…', async () => {
      await finishWriting()
      await (project.replaying && !project.refining ? project.whenIdle() : project.cancel())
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
    }),
  )
}

export async function save(): Promise<void> {
  const { untitled, readOnly } = useProject().info!
  if (untitled || readOnly) return saveAs()
  if (!(await finishWriting()) || holdsBack(refusals.value, 'it can be saved')) return
  if (useProject().dropped)
    notify(
      'The last edit was not saved. All that the window shows is.',
      'warning',
      () => useProject().dropped,
    )
  else notify('Every edit is saved as you make it.', 'success')
}
