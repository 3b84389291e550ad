// Exports and reports.
import {
  depthVariable,
  differenceUnit,
  fileNames,
  mapDifference,
  mapValues,
  markedName,
  variableName,
  variableUnit,
  WET_DEPTH,
  type Case,
  type MapVariable,
  type ReportSettings,
  type UnitSetting,
  type UnitSystem,
} from '../../solver/index.ts'
import { writeFileSync } from 'node:fs'
import { writeWhole } from '../base/atomic-file.ts'
import type { ExportOptions } from '../export/request.ts'
import type { Exported } from '../export/output.ts'
import { unitSetting } from '../formats/map-grids.ts'
import { inOutputUnits } from '../project/output-units.ts'
import { studiesOf } from '../project/studies.ts'
import { readModel } from '../project/stored-model.ts'
import { VERSION } from '../base/paths.ts'
import { withDatabase, type Database } from '../project/database.ts'
import { filesNamed, projectFiles } from '../project/files.ts'
import { shownRun } from '../project/run-list.ts'
import {
  digestOfJson,
  getScenario,
  listScenarios,
  scenarioNamed,
  withoutPresentation,
} from '../project/scenarios.ts'
import {
  caseOf,
  marked,
  stalenessOf,
  showFinished,
  showResults,
  staleWarnings,
  type Target,
} from '../project/shown.ts'

export function units(input: { target: Target; units?: UnitSystem }): Promise<UnitSetting> {
  return withDatabase(input.target.project, 'read', (db) => {
    const { draft } = getScenario(db, input.target.scenario)
    const run = shownRun(db, input.target.scenario)
    const crs = run ? readModel(db, run.id).crs : (draft.crs ?? null)
    return unitSetting(draft, crs, projectFiles(db), input.units)
  })
}

/** The mesh and the case are the scenario's as it is now, and need no run. */
export async function exportFile(input: {
  target: Target
  options: ExportOptions
  before?: Target
}): Promise<Exported> {
  const { target, options } = input
  const [{ exportResults }, { planExport }] = await Promise.all([
    import('../export/index.ts'),
    import('../export/request.ts'),
  ])
  const { what } = planExport(options)
  return withDatabase(target.project, 'read', async (db) => {
    const files = projectFiles(db)
    const { draft } = getScenario(db, target.scenario)
    if (what === 'case') return exportResults({ case: draft, files }, options)
    if (what === 'mesh') {
      const model = await (await import('../project/drafts.ts')).meshModelOf(db, draft)
      return inOutputUnits(db, draft, model, options, () =>
        exportResults({ case: draft, files, model }, options),
      )
    }
    const shown = marked(await showResults(db, target))
    const minus =
      options.minus === undefined ? input.before : { ...target, scenario: scenarioNamed(db, options.minus) }
    if (minus && what === 'map') {
      const variable = (await import('../export/selection.ts')).chosenVariable(shown.results, what, options)
      return exportDifference({ ...options, target, minus, variable })
    }
    const other = minus && (await showResults(db, minus))
    // Formats that have a title carry the mark in it.
    shown.results.model.name = markedName(draft.name, stalenessOf(shown))
    const source = { case: caseOf(db, shown), files, results: shown.results, before: other?.results }
    const { paths, warnings } = await inOutputUnits(db, source.case, shown.results.model, options, () =>
      exportResults(source, options),
    )
    return { paths, warnings: [...staleWarnings(shown), ...(other ? staleWarnings(other) : []), ...warnings] }
  })
}

/** Ground that is dry in both scenarios has no value. */
export async function exportDifference(
  input: Pick<ExportOptions, 'path' | 'cellSize' | 'single' | 'crs'> & {
    target: Target
    minus: Target
    variable: MapVariable
  },
): Promise<Exported> {
  const { target, minus, variable, path, cellSize, single } = input
  const { exportNodeArrays } = await import('../export/index.ts')
  return withDatabase(target.project, 'read', async (db) => {
    const shown = marked(await showResults(db, target))
    const other = marked(await showResults(db, minus))
    const [ours, theirs] = [shown.results, other.results]
    const values = mapDifference(ours, theirs, variable)
    const mask = depthVariable(variable)
    if (mask) {
      const deeperBy = mapDifference(ours, theirs, mask)
      mapValues(ours, mask).forEach((depth, i) => {
        if (Math.max(depth, depth - deeperBy[i]) <= WET_DEPTH) values[i] = NaN
      })
    }
    const name = `${variableName(ours.model, variable)}, less that in ${theirs.model.name}`
    const unit = differenceUnit(variableUnit(variable, ours.model))
    const { paths, warnings } = await inOutputUnits(db, caseOf(db, shown), ours.model, input, () =>
      exportNodeArrays(ours.model, [{ name, unit, values }], path, { cellSize, single }),
    )
    return { paths, warnings: [...[shown, other].flatMap(staleWarnings), ...warnings] }
  })
}

function fingerprint(db: Database, runCase: Case): string {
  const inputs = withoutPresentation(runCase)
  const files = filesNamed(db, fileNames(inputs as Case)).map(({ name, digest }) => [name, digest])
  return digestOfJson({ inputs, files: Object.fromEntries(files) })
}

/** `settings` go on top of the scenario's own. */
export async function report(input: {
  target: Target
  path: string
  settings: ReportSettings
  units?: UnitSystem
}): Promise<{ warnings: string[] }> {
  const { target, path, settings } = input
  const [{ writeReport }, { rerunOf }] = await Promise.all([
    import('../report/index.ts'),
    import('../project/stored-flow.ts'),
  ])
  return withDatabase(target.project, 'read', async (db) => {
    const shown = await showFinished(db, target.scenario)
    const scenario = { case: caseOf(db, shown), results: shown.results, stale: stalenessOf(shown) }
    const { outcomes: studies, variations } = studiesOf(db, target.scenario)
    const others = []
    for (const { id } of listScenarios(db)) {
      if (id === target.scenario || variations.includes(id) || !shownRun(db, id)?.finished) continue
      const other = await showFinished(db, id)
      others.push({ case: caseOf(db, other), results: other.results, stale: stalenessOf(other) })
    }
    const whole = {
      scenario,
      others,
      studies,
      settings: { ...scenario.case.report, ...settings },
      version: VERSION,
      fingerprint: fingerprint(db, scenario.case),
      files: projectFiles(db),
      rerun: rerunOf(db, shown),
    }
    return inOutputUnits(db, scenario.case, shown.results.model, input, () => writeReport(whole, path))
  })
}

export const writeBytes = ({ path, bytes }: { path: string; bytes: Uint8Array }): Promise<void> =>
  writeWhole(path, (temporary) => writeFileSync(temporary, bytes))
