// What a script reads of a scenario.
import {
  InputError,
  mapValues,
  variableUnit,
  type Draft,
  type RunSummary,
  type Series,
  type WaterCurves,
} from '../../solver/index.ts'
import { chosenVariable } from '../export/selection.ts'
import { withDatabase } from '../project/database.ts'
import { getScenario } from '../project/scenarios.ts'
import { showFinished, showResults, type Target } from '../project/shown.ts'

export const caseOf = ({ project, scenario }: Target): Promise<Draft> =>
  withDatabase(project, 'read', (db) => getScenario(db, scenario).draft)

export const summary = ({ project, scenario }: Target): Promise<RunSummary> =>
  withDatabase(project, 'read', async (db) => (await showFinished(db, scenario)).results.summary)

export function gauge({
  target,
  name,
}: {
  target: Target
  name: string
}): Promise<WaterCurves & { substances: Record<string, Series> }> {
  return withDatabase(target.project, 'read', async (db) => {
    const { model, curves } = (await showFinished(db, target.scenario)).results
    const names = model.gauges.map((each) => each.name)
    const found = curves.gauges[names.indexOf(name)]
    if (!found)
      throw new InputError({
        cause: `The scenario "${model.name}" has no gauge "${name}".`,
        remedy: names.length ? `Choose one of: ${names.join(', ')}.` : 'Add one and run it again.',
      })
    const { level, depth, speed } = found
    const substances = Object.fromEntries(model.substances.map((each, s) => [each.name, found.substances[s]]))
    return { level, depth, speed, substances }
  })
}

export function map(input: {
  target: Target
  variable: string
  time?: number
}): Promise<Record<'x' | 'y' | 'values', Float64Array> & { unit: string }> {
  return withDatabase(input.target.project, 'read', async (db) => {
    const { results } = await showResults(db, input.target)
    const variable = chosenVariable(results, 'map', input)
    const { x, y } = results.model.mesh
    return { x, y, values: mapValues(results, variable), unit: variableUnit(variable, results.model) }
  })
}
