import { figure, interleaved, megabytes, printTable } from '../measure.ts'
import { thalwegRun } from '../thalweg.ts'
import { reactingRiver } from '../cases.ts'

export async function reactions(settings) {
  const counts = [1, 10, 30]
  const runs = await interleaved(
    counts.map((count) => thalwegRun(`${count}`, reactingRiver(count, settings.smoke ? 0.2 : 1), 1)),
    settings.repeats,
  )
  const transport = (run) => run.solver - run.flowSeconds
  printTable(
    ['Substances', 'Whole (s)', 'Against one', 'Transport (s)', 'Against one', 'Memory (MB)'],
    runs.map((run) => [
      ...[run.name, figure(run.whole), figure(run.whole / runs[0].whole)],
      ...[figure(transport(run)), figure(transport(run) / transport(runs[0])), megabytes(run.memory)],
    ]),
  )
}
