import { sharedCase } from '../cases.ts'
import { count, figure, interleaved, printTable } from '../measure.ts'
import { thalwegRun } from '../thalweg.ts'

/** The flow alone of a straight, slow river, on ever smaller cells. */
export async function steady({ smoke, repeats, earlier }) {
  const { mesh, ...river } = {
    ...sharedCase('shear-spill'),
    substances: [],
    sources: [],
    saveEvery: undefined,
  }
  const rows = []
  for (const size of smoke ? [16] : [8, 4, 2, 1]) {
    const input = { ...river, mesh: { ...mesh, size } }
    const contenders = [thalwegRun('now', input, 1)]
    if (earlier && size > 1) contenders.push(thalwegRun('earlier', input, 1, undefined, earlier))
    const [now, before] = await interleaved(contenders, repeats)
    const ratios = ['solver', 'whole'].map((key) => figure(before?.[key] / now[key]))
    rows.push([
      size,
      count(now.steps),
      figure(now.solver),
      figure(now.whole),
      figure(before?.solver),
      ...ratios,
    ])
  }
  printTable(
    [
      'Cells (m)',
      'Iterations',
      'Solver (s)',
      'Whole (s)',
      'Earlier solver (s)',
      'Ratio, solver',
      'Ratio, whole',
    ],
    rows,
  )
}
