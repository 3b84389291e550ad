import {
  BACKWARD_UNIT,
  backwardMap,
  describeProblem,
  flowRecord,
  type BackwardMap,
  type BackwardQuestion,
  type UnitSystem,
} from '../../solver/index.ts'
import type { Tell } from './news.ts'
import { loadKernels } from '../base/kernels.ts'
import { withDatabase } from '../project/database.ts'
import { inOutputUnits } from '../project/output-units.ts'
import { caseOf, marked, showFinished, staleWarnings, type Shown, type Target } from '../project/shown.ts'
import { flowOf } from '../project/stored-flow.ts'

interface Asked {
  target: Target
  question: BackwardQuestion
}

function compute({ target, question }: Asked, tell: Tell): Promise<{ shown: Shown; found: BackwardMap }> {
  return withDatabase(target.project, 'read', async (db) => {
    const shown = marked(await showFinished(db, target.scenario))
    const { model } = shown.results
    let told = -1
    const progress = (fraction: number): void => {
      const percent = Math.floor(100 * fraction)
      if (percent > told) tell({ type: 'percent', percent: (told = percent) })
    }
    const record = flowRecord(model, flowOf(db, shown))
    return { shown, found: backwardMap(model, record, loadKernels().transport, question, progress) }
  })
}

export const map = async (asked: Asked, tell: Tell): Promise<BackwardMap> =>
  (await compute(asked, tell)).found

export async function write(
  input: Asked & { path: string; cellSize?: number; units?: UnitSystem; crs?: string },
  tell: Tell,
): Promise<{ paths: string[]; warnings: string[] }> {
  const { path, cellSize } = input
  const [{ exportNodeArrays }, { formatOf }] = await Promise.all([
    import('../export/index.ts'),
    import('../export/request.ts'),
  ])
  // A wrong extension is refused before the run, not after it.
  formatOf(path, ['csv', 'geotiff', 'selafin', 'ugrid', 'vtu'])
  const { shown, found } = await compute(input, tell)
  const { model } = shown.results
  const arrays = [
    {
      name: found.time === null ? 'peak' : 'concentration',
      unit: BACKWARD_UNIT,
      values: found.concentration,
    },
    ...(found.warningTime ? [{ name: 'warningTime', unit: 's', values: found.warningTime }] : []),
  ]
  const { paths, warnings } = await withDatabase(input.target.project, 'read', (db) =>
    inOutputUnits(db, caseOf(db, shown), model, input, () =>
      exportNodeArrays(model, arrays, path, { cellSize }),
    ),
  )
  return { paths, warnings: [...staleWarnings(shown), ...found.warnings.map(describeProblem), ...warnings] }
}
