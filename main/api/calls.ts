// The API's calls. Edits are written here and now; all that may take long goes to a worker.
import { EXAMPLES, type Draft } from '../../solver/index.ts'
import { homedir } from 'node:os'
import { basename, dirname, extname, join } from 'node:path'
import type { Calls, ImportCalls, ProjectCalls, ProjectInfo, ResultCalls } from '../../preload/api.ts'
import { Cancelled } from '../base/failures.ts'
import { realPath } from '../base/atomic-file.ts'
import { ROOT, VERSION } from '../base/paths.ts'
import { changeScenario } from '../project/extensions.ts'
import { otherThan } from '../project/guard.ts'
import { checkRevision } from '../project/revisions.ts'
import { putView } from '../project/scenarios.ts'
import type { Target } from '../project/shown.ts'
import { checkMesh, largestLoad } from './answer-calls.ts'
import { listFolder } from './folders.ts'
import type { Handlers } from './handlers.ts'
import { describeRecent, isUntitled, usualFolder } from './recent.ts'
import { studyCalls } from './study-calls.ts'
import type { Workspace } from './workspace.ts'

const apartFromProject = ({ current }: Workspace, path: string): string =>
  current ? otherThan(current.path, path) : path

function projectCalls(space: Workspace): Handlers<ProjectCalls> {
  async function remove(scenario: number, resultsOnly: boolean, revision?: string): Promise<ProjectInfo> {
    const project = space.edited()
    checkRevision(project.db, scenario, revision)
    await project.runs.cancel([scenario])
    await project.pool.do('project.remove', { project: project.path, scenario, resultsOnly, revision })
    return space.announce()
  }
  return {
    async start() {
      const recentFiles = await describeRecent()
      return {
        version: VERSION,
        project: space.current?.info() ?? null,
        recent: recentFiles.map(({ path }) => path),
        recentFiles,
        examples: EXAMPLES.map(({ id, title, description, group }) => ({ id, title, description, group })),
      }
    },
    project: () => space.current?.info() ?? null,
    forgetRecent: (path) => space.forget(apartFromProject(space, path)),
    newProject: () => space.startUntitled('Untitled'),
    async openExample(id) {
      const title = EXAMPLES.find((example) => example.id === id)?.title
      return space.startUntitled(title ?? 'Example', { example: id })
    },
    open: (path) => space.open(path),
    saveAs: (path) => space.saveAs(path),
    async close() {
      await space.closeProject()
      space.announceClosed()
    },
    putScenario(id, draft, revision) {
      const { db } = space.edited()
      const written = db.write(() => {
        if (id !== null) checkRevision(db, id, revision)
        return changeScenario(db, id, draft)
      })
      return { id: written, project: space.announce() }
    },
    deleteScenario: (id, revision) => remove(id, false, revision),
    deleteResults: (id) => remove(id, true),
    putView(view) {
      space.project.beforeChange()
      putView(space.project.db, view)
    },
    listFolder(path) {
      const open = space.current?.path
      if (path !== null) return listFolder(path)
      const started = realPath(process.cwd())
      const otherwise = started === realPath(ROOT) ? homedir() : started
      return listFolder(open && !isUntitled(open) ? dirname(open) : usualFolder(otherwise)).catch(() =>
        listFolder(otherwise),
      )
    },
  }
}

function importCalls(space: Workspace): Handlers<ImportCalls> {
  const inProject = (draft: Draft): { project: string; draft: Draft } => ({
    project: space.project.path,
    draft,
  })
  return {
    stageFiles: (files) => space.scratch.stage(files),
    async inspectFile(reference) {
      apartFromProject(space, reference.file)
      return (await space.jobs.do('files.inspect', { reference, preview: true })).inspection
    },
    async importFile(path) {
      const project = space.edited()
      const name = await project.jobs.do('files.copy', {
        project: project.path,
        path: otherThan(project.path, path),
      })
      return { name, project: project.info() }
    },
    meshWithGmsh: (path) =>
      space.jobs.track(async (signal) => {
        const { meshWithGmsh } = await import('../formats/gmsh-run.ts')
        const mesh = join(await space.scratch.newFolder(), `${basename(path, extname(path))}.msh`)
        await meshWithGmsh(path, mesh, signal)
        return mesh
      }),
    async startFromResult(draft, scenario, frame) {
      const project = space.edited()
      const input = { target: project.target(scenario), frame, scratch: space.scratch.folder }
      return { ...draft, initial: await project.jobs.do('files.initialState', input) }
    },
    viewDraft: (draft, knownMeshKey) =>
      space.project.building.do('draft.view', { ...inProject(draft), knownMeshKey }, 'draft'),
    readGeometry: (draft, reference) =>
      space.project.reading.do('files.geometry', { ...inProject(draft), reference }),
    readSeries: (draft, reference, quantity) =>
      space.project.reading.do('files.series', { ...inProject(draft), reference, quantity }),
    readTable: (draft, reference, quantity, unit) =>
      space.project.reading.do('files.table', {
        ...inProject(draft),
        reference,
        quantity,
        unit: unit ?? undefined,
      }),
    readTerrain: (draft, reference) =>
      space.project.reading.do('files.terrain', { ...inProject(draft), reference }),
    readBackground: (draft) => space.project.reading.do('files.background', inProject(draft)),
  }
}

function resultCalls(space: Workspace): Handlers<ResultCalls> {
  const target = (scenario: number): Target => space.project.target(scenario)
  // Reading a frame is short, and the map must go on drawing when other work is cancelled.
  const frames = { lane: 'frames' } as const
  return {
    async run(scenarios, coarseFirst) {
      const project = space.edited()
      await project.runs.run([...new Set(scenarios)], Boolean(coarseFirst))
      if (space.current !== project) throw new Cancelled()
      return project.info()
    },
    async followRuns() {
      const { project } = space
      await project.runs.ended()
      if (space.current !== project) throw new Cancelled()
      return project.info()
    },
    cancel: (only) => space.cancel(only),
    results: (scenario) => space.project.pool.do('results.info', target(scenario), frames),
    map(scenario, variable, minus) {
      const input = { target: target(scenario), variable, minus: minus ? target(minus) : undefined }
      return space.project.pool.do('results.map', input, frames)
    },
    fineCells: (scenario) => space.project.pool.do('results.fineCells', target(scenario), frames),
    fineMap: (scenario, variable) =>
      space.project.pool.do('results.fineMap', { target: target(scenario), variable }, frames),
    particles: (scenario, frame) =>
      space.project.pool.do('results.particles', { target: target(scenario), frame }, frames),
    riverLine: (scenario) => space.project.reading.do('results.riverLine', { target: target(scenario) }),
    history: (scenario, at) => space.project.reading.do('results.history', { target: target(scenario), at }),
    answers: async (scenario) =>
      (await space.project.reading.do('answers.all', { target: target(scenario) })).found,
    largestLoad: (scenario, question) => largestLoad(space, scenario, question),
    checkMesh: (scenario) => checkMesh(space, scenario),
    backward: (scenario, question) =>
      space.project.jobs.do('backward.map', { target: target(scenario), question }),
    exportBackward: (scenario, question, path) =>
      space.project.jobs.do('backward.write', {
        target: target(scenario),
        question,
        path: apartFromProject(space, path),
      }),
    exportResults({ scenario, minus, ...options }) {
      apartFromProject(space, options.path)
      if (minus !== undefined && options.variable) {
        const input = {
          ...options,
          variable: options.variable,
          target: target(scenario),
          minus: target(minus),
        }
        return space.project.jobs.do('output.exportDifference', input)
      }
      return space.project.jobs.do('output.exportFile', {
        target: target(scenario),
        options,
        before: minus === undefined ? undefined : target(minus),
      })
    },
    report: (scenario, path, settings) =>
      space.project.jobs.do('output.report', {
        target: target(scenario),
        path: apartFromProject(space, path),
        settings,
      }),
    writeFile: (path, bytes) =>
      space.jobs.do('output.writeBytes', { path: apartFromProject(space, path), bytes }),
  }
}

export const createCalls = (space: Workspace): Handlers<Calls> => ({
  ...projectCalls(space),
  ...importCalls(space),
  ...resultCalls(space),
  ...studyCalls(space),
})
