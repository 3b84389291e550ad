// Reading files, from the disk or from a project.
import { mkdtempSync, rmSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { GridPreview, ImagePreview, Inspection } from '../../preload/previews.ts'
import type {
  Draft,
  FieldFile,
  Geometry,
  Point,
  Quantity,
  Series,
  SeriesFile,
  ShapeFile,
} from '../../solver/index.ts'
import { caseInputs } from '../formats/case-inputs.ts'
import { folderStore } from '../formats/disk.ts'
import type { FileStore } from '../formats/files.ts'
import type { Unsupported } from '../import/conversion.ts'
import { withDatabase } from '../project/database.ts'
import { copyIn, plainName, projectFiles } from '../project/files.ts'
import { caseOf, showResults, type Target } from '../project/shown.ts'

interface InProject {
  project: string
  draft: Draft
}

const withFiles = <T>({ project }: InProject, read: (files: FileStore) => Promise<T>): Promise<T> =>
  withDatabase(project, 'read-latest', (db) => read(projectFiles(db)))

export async function inspect(input: {
  reference: SeriesFile & FieldFile & ShapeFile
  preview: boolean
}): Promise<{ inspection: Inspection; text: string }> {
  const { describeInspection, inspectFile } = await import('../formats/inspect.ts')
  const inspection = await inspectFile(input.reference, folderStore('.'), input.preview)
  return { inspection, text: describeInspection(inspection) }
}

export async function importModel(input: {
  model: string
  output: string
}): Promise<{ case: string; unsupported: Unsupported[] }> {
  return (await import('../import/index.ts')).writeImportedCase(input.model, input.output)
}

export const copy = ({ project, path }: { project: string; path: string }): Promise<string> =>
  withDatabase(project, 'write', (db) => copyIn(db, folderStore(dirname(path)), basename(path)))

export const geometry = (input: InProject & { reference: ShapeFile }): Promise<Geometry> =>
  withFiles(input, (files) => caseInputs(input.draft, files).geometry(input.reference))

export function series(
  input: InProject & { reference: SeriesFile; quantity: Quantity | 'rating' },
): Promise<Series> {
  const { draft, reference, quantity } = input
  return withFiles(input, (files) => {
    const inputs = caseInputs(draft, files)
    return quantity === 'rating' ? inputs.rating(reference) : inputs.series(reference, quantity)
  })
}

export function table(
  input: Parameters<typeof series>[0] & { unit?: string },
): Promise<Series & { startDate: string | null }> {
  const { reference, quantity } = input
  return withFiles(input, async (files) => {
    const inputs = caseInputs({}, files)
    const read = await (quantity === 'rating'
      ? inputs.rating(reference)
      : inputs.series(reference, quantity, input.unit))
    return { ...read, startDate: inputs.startDate ?? null }
  })
}

export async function terrain(input: InProject & { reference: FieldFile }): Promise<GridPreview> {
  const { terrainPreview } = await import('../formats/previews.ts')
  return withFiles(input, (files) => terrainPreview(input.draft, input.reference, files))
}

export async function background(input: InProject): Promise<ImagePreview> {
  const { backgroundImage } = await import('../formats/previews.ts')
  return withFiles(input, (files) => backgroundImage(input.draft, files))
}

/** A frame's water as an initial state: profiles for a channel, and for a mesh a SELAFIN file in the project. */
export async function initialState(input: {
  target: Target
  frame: number
  scratch: string
}): Promise<Draft['initial']> {
  const { exportResults } = await import('../export/index.ts')
  const { target, frame } = input
  const folder = mkdtempSync(join(input.scratch, 'state-'))
  try {
    const state = await withDatabase(target.project, 'read', async (db) => {
      const shown = await showResults(db, target)
      const { model, times } = shown.results
      const { depth, u } = shown.results.flow(frame)
      const along = (values: Float64Array): { profile: Point[] } => ({
        profile: Array.from(values, (value, i) => [model.mesh.x[i], value]),
      })
      if (model.mesh.kind === 'channel') return { depth: along(depth), u: along(u) }
      const name = plainName(
        `${model.name.slice(0, 50).replace(/[\\/]/g, '_')} at ${Math.round(times[frame])} s.slf`,
      )
      const source = { case: caseOf(db, shown), files: projectFiles(db), results: shown.results }
      await exportResults(source, { path: join(folder, name), what: 'time', time: times[frame] })
      return name
    })
    if (typeof state !== 'string') return { depth: state.depth, velocity: [state.u, 0] }
    const file = await copy({ project: target.project, path: join(folder, state) })
    return {
      depth: { file, variable: 'WATER DEPTH' },
      velocity: [
        { file, variable: 'VELOCITY U' },
        { file, variable: 'VELOCITY V' },
      ],
    }
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
