// Which project is open, and changing that. A change that fails leaves the open project as it was.
import { rmSync, statSync } from 'node:fs'
import { basename, extname } from 'node:path'
import type { ApiEvent, ProjectInfo, Work } from '../../preload/api.ts'
import { RECOMMENDED_VISCOSITY, InputError } from '../../solver/index.ts'
import { realPath } from '../base/atomic-file.ts'
import { Conflict } from '../base/failures.ts'
import { Pool } from '../workers/pool.ts'
import type { CaseOrigin } from '../project/cases.ts'
import { isOtherModel } from '../import/kinds.ts'
import { createProject, LOG_ENDINGS, placeProject } from '../project/database.ts'
import { putScenario } from '../project/scenarios.ts'
import { hasLog } from '../project/upkeep.ts'
import { Scratch } from './folders.ts'
import { Jobs } from './jobs.ts'
import { OpenProject } from './open-project.ts'
import { forget, isUntitled, recentFiles, remember, reserveUntitled } from './recent.ts'

export interface ServiceHost {
  onEvent(event: ApiEvent): void
  onRecent?(paths: string[]): void
}

const FIRST_DRAFT = { name: 'Scenario 1', duration: 3600, flow: { viscosity: RECOMMENDED_VISCOSITY } }

export class Workspace {
  readonly #pool = new Pool()
  /** Jobs that need no open project. */
  readonly jobs = new Jobs(this.#pool)
  readonly scratch = new Scratch()
  readonly #host: ServiceHost
  #remembering = Promise.resolve()
  /** The names that the open project had before Save As, under which a view may still know it. */
  #formerPaths: string[] = []
  current: OpenProject | undefined

  constructor(host: ServiceHost) {
    this.#host = host
  }

  get project(): OpenProject {
    if (this.current) return this.current
    throw new InputError({ cause: 'No project is open.', remedy: 'Open one, or start a new one.' })
  }

  checkIsOpen(path: string): void {
    if (path === this.current?.path || this.#formerPaths.includes(path)) return
    throw new Conflict({
      cause: `Another window has closed ${basename(path)}${this.current ? ` and opened ${basename(this.current.path)}` : ''}.`,
      remedy: 'Open it again to go on with it.',
    })
  }

  /** Tells every view how the project stands now. */
  announce(): ProjectInfo {
    const project = this.project.info()
    this.#host.onEvent({ type: 'project', project })
    return project
  }

  tell(event: ApiEvent): void {
    this.#host.onEvent(event)
  }

  announceClosed(): void {
    this.#host.onEvent({ type: 'project', project: null })
  }

  /** The project, about to be changed. */
  edited(): OpenProject {
    const { project } = this
    project.beforeChange()
    if (project.pristine) {
      project.pristine = false
      this.#remembering = this.#remember(project.path)
    }
    return project
  }

  async #remember(path: string): Promise<void> {
    await remember(path)
    this.#host.onRecent?.(recentFiles())
  }

  async forget(path: string): Promise<void> {
    await forget(path)
    this.#host.onRecent?.(recentFiles())
  }

  async #switchTo(path: string, fill?: () => Promise<void>, discardOld?: boolean): Promise<OpenProject> {
    const next: OpenProject = await OpenProject.open(
      path,
      {
        progress: (scenario, progress) => this.#host.onEvent({ type: 'progress', scenario, ...progress }),
        changed: () => this.current === next && this.announce(),
      },
      fill,
    )
    // The old project is whole even if it cannot be tidied, and the user has asked for the new one.
    await this.closeProject(discardOld).catch(() => {})
    return (this.current = next)
  }

  async startUntitled(title: string, origin?: CaseOrigin): Promise<ProjectInfo> {
    const path = reserveUntitled(title)
    const fill = async (): Promise<void> => {
      await createProject(path)
      if (origin) await this.jobs.do('project.importCase', { project: path, origin })
    }
    const project = await this.#switchTo(path, fill).catch((error: unknown) => {
      for (const ending of ['', ...LOG_ENDINGS]) rmSync(path + ending, { force: true })
      throw error
    })
    project.pristine = true
    if (!origin) putScenario(project.db, null, FIRST_DRAFT)
    return this.announce()
  }

  async open(given: string): Promise<ProjectInfo> {
    const path = realPath(given)
    const extension = extname(path)
    if (extension.toLowerCase() === '.json' || isOtherModel(path))
      await this.startUntitled(basename(path, extension), { path: given })
    else if (path !== this.current?.path) await this.#switchTo(path)
    await this.#remember(path)
    return this.announce()
  }

  async saveAs(given: string): Promise<ProjectInfo> {
    const path = realPath(/\.thalweg$/i.test(given) ? given : `${given}.thalweg`)
    const old = this.project
    const moved = old.isMoved
    if (path === old.path && !moved) return old.info()
    if (path === old.path)
      throw new InputError({
        file: path,
        cause: 'The project was moved from here while it was open.',
        remedy: 'Move it back, or choose another name.',
      })
    if (old.runs.busy || old.studying.busy)
      throw new InputError({
        cause:
          'The project cannot be saved under another name while a run is going. Its edits are saved all the same.',
        remedy: 'Wait for the run, or cancel it: it can be resumed afterwards.',
      })
    await old.jobsFinished()
    const fill = async (): Promise<void> => {
      // A killed program's project is made whole first, in case the copy that is to replace it fails.
      if (hasLog(path) && statSync(path, { throwIfNoEntry: false }))
        await this.jobs.do('project.close', path).catch(() => {})
      // Only the connection that is open can still reach a file that was moved or deleted.
      if (moved)
        await placeProject(path, (temporary) => old.db.sqlite.prepare('VACUUM INTO ?').run(temporary))
      else await this.jobs.do('project.copy', { project: old.path, path })
    }
    const formerPaths = [...this.#formerPaths, old.path]
    await this.#switchTo(path, fill, isUntitled(old.path) && !moved)
    this.#formerPaths = formerPaths
    await this.#remember(path)
    return this.announce()
  }

  async closeProject(discard = this.current?.pristine ?? false): Promise<void> {
    const project = this.current
    this.current = undefined
    this.#formerPaths = []
    await this.#remembering
    await project?.close(discard)
  }

  async cancel(only?: Work): Promise<void> {
    await Promise.all([(!only || only === 'jobs') && this.jobs.cancel(), this.current?.cancel(only)])
  }

  async close(): Promise<void> {
    try {
      await this.closeProject()
    } finally {
      await this.#pool.close()
      this.scratch.remove()
    }
  }
}
