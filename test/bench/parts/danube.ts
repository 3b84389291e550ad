import { valueAt } from '../../../solver/base/series.ts'
import { sharedCase, withFlow } from '../cases.ts'
import { nearestWet, race, sideBySide } from '../compare.ts'
import { figure } from '../measure.ts'
import { exported, thalwegRun } from '../thalweg.ts'

const PEER_SPAN = 20

async function localSteps(settings) {
  const given = sharedCase('danube-spill', settings.span)
  const input = { ...given, gauges: [...given.gauges, { name: 'spill', at: given.sources[0].at }] }
  const curves = new Map()
  const contenders = (name, flow) =>
    settings.threads.map((threads) =>
      thalwegRun(
        name,
        withFlow(input, flow),
        threads,
        (project) => void curves.set(name, exported(project, '--gauges')),
      ),
    )
  console.log(`${input.duration} s with the spill, and a second gauge where it falls:\n`)
  await race(settings, contenders('local steps', {}), contenders('one global step', { localSteps: false }), {
    goal: 3,
  })

  const [local, global] = curves.values()
  for (const { name } of input.gauges) {
    const [a, b] = [local, global].map((table) => ({ times: table.time, values: table[`${name}.level`] }))
    const gap = [...a.times, ...b.times].reduce(
      (most, t) => Math.max(most, Math.abs(valueAt(a, t) - valueAt(b, t))),
      0,
    )
    console.log(`At "${name}" the levels differ by at most ${figure(100 * gap)} cm (goal: 1).`)
  }
}

export async function danube(settings) {
  await localSteps(settings)
  if (!settings.peer()) return
  if (!settings.peer().isAnuga)
    return console.log('\nThe plain solver has no open boundaries, so there is no baseline here.')
  const input = { ...sharedCase('danube-spill', settings.peerSpan ?? PEER_SPAN), substances: [], sources: [] }
  console.log(
    `\nThe flow alone for the first ${input.duration} s. Nothing is observed here, so the levels are compared:\n`,
  )
  const errorOf = (cells) =>
    100 * (nearestWet(cells, cells.depth, cells.level, input.gauges[0].at) - input.initial.level)
  await sideBySide(settings, input, { errorOf, errorHeading: 'Rise at the intake (cm)' })
}
