// Thalweg beside the baseline, on one case.
import { withFlow } from './cases.ts'
import { interleaved, printRatios, printRuns } from './measure.ts'
import { cellsOf, thalwegRun } from './thalweg.ts'

/** A contender for each thread count, or none where the baseline cannot run the case. `errorOf` takes its cells. */
export async function peerRuns(settings, input, { errorOf, ...options }) {
  const peer = settings.peer()
  const run = await peer?.prepare(input, options)
  if (!run) return []
  return settings.threads.map((threads) => ({
    repeats: settings.peerRepeats,
    run() {
      const { cells, ...result } = run(threads)
      return { name: peer.nameOf(input.flow.order), ...result, error: errorOf?.(cells) }
    },
  }))
}

export const thalwegRuns = (settings, name, input, errorOf) =>
  settings.threads.map((threads) =>
    thalwegRun(name, input, threads, errorOf && ((project) => ({ error: errorOf(cellsOf(project)) }))),
  )

/** Runs two lists of contenders, one for each thread count, and prints them. */
export async function race(settings, ours, theirs, { errorHeading, goal }) {
  const contenders = ours.flatMap((each, i) => (theirs[i] ? [each, theirs[i]] : [each]))
  const runs = await interleaved(contenders, settings.repeats)
  const resultOf = (contender) => runs[contenders.indexOf(contender)]
  const [fast, slow] = [ours.map(resultOf), theirs.map(resultOf)]
  printRuns(runs, errorHeading)
  printRatios([
    ...slow.map((run, i) => [`${fast[i].threads} thread(s), against ${run.name}`, run, fast[i], goal]),
    ...fast.slice(1).map((run) => [`${run.threads} threads against ${fast[0].threads}`, fast[0], run]),
  ])
}

/** Each order against ANUGA's scheme of that order. `goals` has a ratio for each order. */
export async function sideBySide(settings, input, { goals, ...options }) {
  for (const order of settings.orders) {
    const ordered = withFlow(input, { order })
    const ours = thalwegRuns(settings, `Thalweg, order ${order}`, ordered, options.errorOf)
    const theirs = await peerRuns(settings, ordered, options)
    await race(settings, ours, theirs, {
      ...options,
      goal: settings.peer()?.isAnuga ? goals?.[order - 1] : undefined,
    })
  }
}

/** The level in the nearest cell that counts as wet by `depths`. */
export function nearestWet({ x, y }, depths, levels, [px, py]) {
  let nearest = -1
  const distance = (i) => Math.hypot(x[i] - px, y[i] - py)
  for (let i = 0; i < x.length; i++)
    if (depths[i] > 0.01 && (nearest < 0 || distance(i) < distance(nearest))) nearest = i
  return levels[nearest]
}
