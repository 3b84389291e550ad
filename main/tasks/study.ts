// Beginning a study, keeping its runs, and reading what it found.
import { existsSync, statSync, writeFileSync } from 'node:fs'
import { dirname, extname } from 'node:path'
import {
  buildModel,
  checkStudyOf,
  csvText,
  failedMember,
  InputError,
  memberOf,
  nameOfRun,
  plannedValues,
  studyFindings,
  studyRows,
  studyWarnings,
  type Calibration,
  type Draft,
  type Member,
  type Study,
  type StudyOutcome,
} from '../../solver/index.ts'
import { writeWhole } from '../base/atomic-file.ts'
import type { ExportOptions } from '../export/request.ts'
import { inCaseFile, placeInCaseFile } from '../formats/case-file.ts'
import { caseInputs } from '../formats/case-inputs.ts'
import { diskFile, folderStore } from '../formats/disk.ts'
import { besideFile } from '../formats/extended-case.ts'
import { readStudyFile, renameStudyFiles } from '../formats/study-file.ts'
import { loadCase, located, storeCase } from '../project/cases.ts'
import { createProject, withDatabase, type Database } from '../project/database.ts'
import { modelOf } from '../project/drafts.ts'
import { changeScenario } from '../project/extensions.ts'
import { copyIn } from '../project/files.ts'
import { inOutputUnits } from '../project/output-units.ts'
import { putData } from '../project/pieces.ts'
import { shownRun, staleness } from '../project/run-list.ts'
import { takeTurn } from '../project/runs.ts'
import { getScenario } from '../project/scenarios.ts'
import { showFinished } from '../project/shown.ts'
import {
  beginStudy,
  calibrationOf,
  deleteStudy,
  putMember,
  readMember,
  readOutcome,
  studyCase,
  variationsOf,
  withFitted,
} from '../project/studies.ts'
import { getStudy, studyNamed } from '../project/study-list.ts'
import { collectGarbage, shrink } from '../project/upkeep.ts'

interface InProject {
  project: string
  id: number
}

export interface BegunStudy extends InProject {
  study: Study
  /** Tells this study's files on a cluster from any other's. */
  inputs: string
  base: Draft
  baseScenario: number
  /** Its variations in order, or else the base alone, whose flow the runs may share. */
  scenarios: { id: number; due: boolean }[]
  /** The runs that it has answers for. */
  kept: number[]
}

function isCurrent(db: Database, scenario: number): boolean {
  const run = shownRun(db, scenario)
  return Boolean(run?.finished) && !staleness(run!, getScenario(db, scenario))
}

function begun(db: Database, scenario: number, given: Study): BegunStudy {
  const { id, study, inputs } = getStudy(db, beginStudy(db, scenario, given))
  collectGarbage(db)
  const ids = study.vary ? variationsOf(db, id).map((each) => each.scenario) : [scenario]
  return {
    ...{ project: db.path, id, study, inputs, base: studyCase(db, id), baseScenario: scenario },
    scenarios: ids.map((each) => ({ id: each, due: !isCurrent(db, each) })),
    kept: [...plannedValues(study).keys()].filter((index) => readMember(db, id, index)?.summary),
  }
}

/** All is checked before the project is made or written to. */
export async function beginFile({ project, path }: { project: string; path: string }): Promise<BegunStudy> {
  const { study, case: given } = readStudyFile(path)
  const source = diskFile(path)
  const loaded =
    typeof given === 'string'
      ? await loadCase({ path: besideFile(path, given) })
      : await located(
          {
            locate: (problem) =>
              placeInCaseFile(source, {
                ...problem,
                ...(!problem.file && { place: `case.${problem.place ?? ''}`.replace(/\.$/, '') }),
              }),
          },
          loadCase({ case: given, folder: dirname(path) }),
        )
  inCaseFile(source, () => checkStudyOf(loaded.case, study))
  await located(loaded, buildModel(loaded.case, caseInputs(loaded.case, loaded.files)))
  if (!existsSync(project) || statSync(project).size === 0) await createProject(project)
  return withDatabase(project, 'write', (db) => {
    const stored = renameStudyFiles(study, (name) => copyIn(db, folderStore(dirname(path)), name))
    return begun(db, storeCase(db, loaded), stored)
  })
}

export const begin = (input: { project: string; scenario: number; study: Study }): Promise<BegunStudy> =>
  withDatabase(input.project, 'write', async (db) => {
    await modelOf(db, getScenario(db, input.scenario).draft)
    return begun(db, input.scenario, input.study)
  })

export const named = ({
  project,
  name,
}: {
  project: string
  name?: string
}): Promise<{ id: number; scenario: number; study: Study; units: Draft['units'] }> =>
  withDatabase(project, 'read', (db) => {
    const found = studyNamed(db, name)
    return { ...found, units: getScenario(db, found.scenario).draft.units }
  })

/** False where the variation has neither results nor a failure, as when it was cancelled or edited meanwhile. */
export function keepVariation({
  project,
  id,
  index,
  failure,
}: InProject & { index: number; failure?: string }): Promise<boolean> {
  return withDatabase(project, 'write', async (db) => {
    const [{ study }, { scenario, inputs }] = [getStudy(db, id), variationsOf(db, id)[index]]
    const values = plannedValues(study)[index]
    const run = shownRun(db, scenario)
    if (failure)
      putMember(
        db,
        id,
        index,
        failedMember(nameOfRun(studyCase(db, id), study, values, index), values, failure),
      )
    else if (!run?.finished || run.inputs !== inputs) return false
    else putMember(db, id, index, memberOf((await showFinished(db, scenario)).results, 'vary', values))
    return true
  })
}

export const keep = ({
  project,
  id,
  index,
  member,
}: InProject & { index: number; member: Member }): Promise<void> =>
  withDatabase(project, 'write', (db) => putMember(db, id, index, member))

export const members = ({
  project,
  id,
  indices,
}: InProject & { indices: number[] }): Promise<(Member | undefined)[]> =>
  withDatabase(project, 'read', (db) => indices.map((index) => readMember(db, id, index)))

export function keepCalibration({
  project,
  id,
  fit,
  runs,
}: InProject & { fit: Calibration; runs: number }): Promise<void> {
  return withDatabase(project, 'write', (db) =>
    db.write(() => {
      db.change("DELETE FROM pieces WHERE owner = ? AND series = 'member' AND item >= ?", `study ${id}`, runs)
      putData(db, [`study ${id}`, 'calibration', 0], fit)
    }),
  )
}

export async function shown({ project, id }: InProject): Promise<StudyOutcome & { warnings: string[] }> {
  const found = await withDatabase(project, 'read', (db) => readOutcome(db, getStudy(db, id)))
  return {
    ...found,
    warnings: studyWarnings(found),
    runs: found.runs.map((run) => ({ ...run, summary: null })),
  }
}

/** The governing case counts as run last, so that commands which are given no scenario take it. */
export function finish({ project, id }: InProject): Promise<StudyOutcome> {
  return withDatabase(project, 'write', (db) => {
    const found = readOutcome(db, getStudy(db, id))
    const worst = found.complete ? variationsOf(db, id)[found.governing[0]?.run] : undefined
    const run = worst && shownRun(db, worst.scenario)
    if (run) takeTurn(db, run.id)
    return found
  })
}

/** Gives the scenario, which now has the fitted values. */
export function adopt({ project, id }: InProject): Promise<number> {
  return withDatabase(project, 'write', (db) => {
    const { scenario, study } = getStudy(db, id)
    return changeScenario(
      db,
      scenario,
      withFitted(getScenario(db, scenario).draft, study, calibrationOf(db, id)!),
    )
  })
}

export function remove({ project, id }: InProject): Promise<void> {
  return withDatabase(project, 'write', (db) => {
    deleteStudy(db, getStudy(db, id))
    collectGarbage(db)
    shrink(db)
  })
}

/** A .csv has a row for each run. A map's format, or `chances`, gives the chance of passing each threshold. */
export function exportFile(
  input: InProject &
    Pick<ExportOptions, 'path' | 'cellSize' | 'single' | 'crs' | 'units'> & { chances?: boolean },
): Promise<{ paths: string[]; warnings: string[] }> {
  const { project, id, path, cellSize, single } = input
  return withDatabase(project, 'read', async (db) => {
    const found = readOutcome(db, getStudy(db, id))
    const warnings = studyFindings(found).slice(0, Number(found.outOfDate) + Number(!found.complete))
    if (extname(path).toLowerCase() === '.csv' && !input.chances) {
      const { header, rows } = studyRows(found)
      await writeWhole(path, (temporary) => writeFileSync(temporary, csvText(header, rows)))
      return { paths: [path], warnings }
    }
    if (found.chances.length === 0)
      throw new InputError({
        file: path,
        cause: 'Only samples of a substance with a threshold, on one mesh, give a map.',
        remedy: 'Export a .csv, which has a row for each run.',
      })
    const [{ exportNodeArrays }, base] = [await import('../export/index.ts'), studyCase(db, id)]
    const model = await modelOf(db, base)
    const arrays = found.chances.map(({ substance, values }) => ({
      name: `${substance}.chance`,
      unit: '',
      values,
    }))
    const written = await inOutputUnits(db, base, model, input, () =>
      exportNodeArrays(model, arrays, path, { cellSize, single }),
    )
    return { ...written, warnings: [...warnings, ...written.warnings] }
  })
}
