import { channelCase, channelScale, trianglesOf } from '../cases.ts'
import { count, figure, interleaved, megabytes, printTable } from '../measure.ts'
import { thalwegRun } from '../thalweg.ts'

const SIZES = [1, 3, 10]
const DURATIONS = [20, 80, 320]

/** The default methods, with one substance that fills the upper half of the channel. */
const dyed = (options) => ({
  ...channelCase(options),
  substances: [{ name: 'dye', initial: [0, { in: { x: [0, 500] }, value: 1 }] }],
})

const perUpdate = (run) => (1e9 * run.flowSeconds) / run.cellUpdates

async function againstSize(settings, threads) {
  const inputs = SIZES.map((size) =>
    dyed({ scale: channelScale(settings) * Math.sqrt(size), duration: 20 / Math.sqrt(size) }),
  )
  const runs = await interleaved(
    inputs.map((input) => thalwegRun('', input, threads)),
    settings.repeats,
  )
  console.log(
    `The channel with one substance, for about the same number of steps, on ${threads} thread(s):\n`,
  )
  printTable(
    [
      'Triangles',
      'Whole (s)',
      'Flow (s)',
      'ns for a cell update',
      'Against the first (goal: 1.5)',
      'Memory (MB; goal: 1,500)',
    ],
    runs.map((run, i) => [
      ...[count(trianglesOf(inputs[i])), figure(run.whole), figure(run.flowSeconds), figure(perUpdate(run))],
      ...[figure(perUpdate(run) / perUpdate(runs[0])), megabytes(run.memory)],
    ]),
  )
}

export async function scaling(settings) {
  for (const threads of settings.threads) await againstSize(settings, threads)
  const inputs = DURATIONS.map((duration) => ({
    ...dyed({ scale: channelScale(settings), duration }),
    saveEvery: 5,
  }))
  const runs = await interleaved(
    inputs.map((input) => thalwegRun('', input, settings.threads.at(-1))),
    1,
  )
  console.log(
    `Memory against duration, on ${count(trianglesOf(inputs[0]))} triangles with a frame every 5 s (one run each):\n`,
  )
  printTable(
    ['Duration (s)', 'Steps', 'Memory (MB)', 'Project (MB)'],
    runs.map((run, i) => [DURATIONS[i], count(run.steps), megabytes(run.memory), megabytes(run.bytes)]),
  )
}
