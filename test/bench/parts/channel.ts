import { damBreak } from '../../../solver/verification/exact.ts'
import { channelCase, channelScale, DAM, trianglesOf, withFlow } from '../cases.ts'
import { peerRuns, race, sideBySide, thalwegRuns } from '../compare.ts'
import { count } from '../measure.ts'

const depthAt = (x) => (x < DAM.at ? DAM.upstream : DAM.downstream)
const errorHeading = 'Mean depth error (m)'
const stoker = damBreak(DAM.upstream, DAM.downstream)
const FINEST_SCALE = 4

/** Against Stoker's solution, at each program's own unknowns and weighted by their areas. */
function errorOf({ x, area, depth }) {
  let [sum, total] = [0, 0]
  for (let i = 0; i < x.length; i++) {
    sum += area[i] * Math.abs(depth[i] - stoker.at(x[i] - DAM.at, DAM.duration).depth)
    total += area[i]
  }
  return sum / total
}

const smooth = (scale, order) => withFlow(channelCase({ scale, friction: false }), { order })

/** The error falls about as the cell size does, which gives each next guess. */
function scaleForError(settings, target) {
  const first = channelScale(settings)
  for (let scale = first; ;) {
    const { error } = thalwegRuns(settings, '', smooth(scale, 2), errorOf).at(-1).run(true)
    if (error <= target || scale >= FINEST_SCALE * first) return { scale, reached: error <= target }
    scale = Math.min(FINEST_SCALE * first, scale * Math.max(1.03, error / target))
  }
}

async function atEqualError(settings) {
  const scale = channelScale(settings)
  const theirs = await peerRuns(settings, smooth(scale, 2), { depthAt, errorOf })
  // The run that finds ANUGA's error counts as one of its repeats.
  const unused = [theirs[0].run()]
  const fine = scaleForError(settings, unused[0].error)
  const { run } = theirs[0]
  theirs[0].run = () => unused.pop() ?? run()
  console.log(
    fine.reached
      ? 'At equal error, without friction:\n'
      : "ANUGA's error was NOT reached. On the finest mesh tried:\n",
  )
  const input = smooth(fine.scale, 2)
  const ours = thalwegRuns(
    settings,
    `Thalweg, order 2, ${count(trianglesOf(input))} triangles`,
    input,
    errorOf,
  )
  await race(settings, ours, theirs, { errorHeading, goal: 2 })
}

export async function channel(settings) {
  const scale = channelScale(settings)
  const input = channelCase({ scale })
  const hasAnuga = settings.peer()?.isAnuga
  console.log(
    `A dam break from 2 m to 1 m on ${count(trianglesOf(input))} triangles, for ${DAM.duration} s, with Manning's n = 0.03:\n`,
  )
  await sideBySide(settings, input, { depthAt, goals: [10, 6] })

  console.log("Without friction, against Stoker's solution (one run each):\n")
  const once = { ...settings, repeats: 1, threads: settings.threads.slice(-1) }
  await sideBySide(once, channelCase({ scale, friction: false }), { depthAt, errorOf, errorHeading })
  if (hasAnuga && settings.orders.includes(2)) await atEqualError(settings)
}
