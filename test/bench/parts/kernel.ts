import { channelCase, channelScale, trianglesOf, withFlow } from '../cases.ts'
import { count, figure, interleaved, printTable } from '../measure.ts'
import { plain } from '../peer.ts'
import { thalwegRun } from '../thalweg.ts'

/** Cell updates a second, so that it is the arithmetic that is compared and not the length of the steps. */
const rate = (run) => run.cellUpdates / run.solver

export async function kernel(settings) {
  const input = channelCase({ scale: channelScale(settings), duration: 60 })
  const runPlain = await plain.prepare(input)
  const ours = [1, 2].flatMap((order) =>
    [1, 2].map((threads) => thalwegRun(`kernel, order ${order}`, withFlow(input, { order }), threads)),
  )
  const runs = await interleaved(
    [{ run: () => ({ name: plain.nameOf(), ...runPlain() }) }, ...ours],
    settings.repeats,
  )
  console.log(`The channel, on ${count(trianglesOf(input))} triangles, for ${input.duration} s:\n`)
  printTable(
    ['Solver', 'Threads', 'Solver (s)', 'Steps', 'Million cell updates a second'],
    runs.map((run) => [run.name, run.threads, figure(run.solver), count(run.steps), figure(rate(run) / 1e6)]),
  )
  printTable(
    ['Times as fast, for each cell update', 'Measured', 'Goal'],
    [
      ['the kernel against plain TypeScript', figure(rate(runs[1]) / rate(runs[0])), 2],
      ['two threads against one, order 1', figure(rate(runs[2]) / rate(runs[1])), 1.7],
      ['two threads against one, order 2', figure(rate(runs[4]) / rate(runs[3])), 1.7],
    ],
  )
}
