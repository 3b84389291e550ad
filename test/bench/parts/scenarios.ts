import { existsSync } from 'node:fs'
import { serve } from '../../support/cli.ts'
import { apiAt } from '../../support/service.ts'
import { SHARED, sharedCase } from '../cases.ts'
import {
  figure,
  interleaved,
  median,
  megabytes,
  printRatios,
  printRuns,
  remove,
  scratchFile,
} from '../measure.ts'
import { runInto } from '../thalweg.ts'

const doubled = (amounts) =>
  Object.fromEntries(Object.entries(amounts).map(([name, amount]) => [name, 2 * amount]))

/** Twice the load. A source of water must stay where it is, or the flow would change; a spill moves 20 m. */
function secondScenario(input) {
  const changed = ({ at: [x, y], mass, concentration }) =>
    mass ? { at: [x + 20, y], mass: doubled(mass) } : { concentration: doubled(concentration) }
  return {
    ...input,
    name: 'Second',
    sources: input.sources.map((source) => ({ ...source, ...changed(source) })),
  }
}

async function secondAgainstFirst(settings, name, goal) {
  const input = sharedCase(name, settings.span)
  const threads = settings.threads.at(-1)
  let project
  const first = () => ({
    name: 'first scenario',
    ...runInto((project = scratchFile('.thalweg')), input, threads),
  })
  function second() {
    const run = runInto(project, secondScenario(input), threads)
    remove(project)
    if (!run.summary.flow.reused) throw new Error('The second scenario ran a flow of its own.')
    return {
      name: 'second scenario',
      ...run,
      solver: run.summary.transport.seconds,
      steps: run.summary.transport.steps,
    }
  }
  const runs = await interleaved([{ run: first }, { run: second }], settings.repeats)
  console.log(
    `${name}.json for ${input.duration} s. The project with both scenarios is ${megabytes(runs[1].bytes)} MB.\n`,
  )
  printRuns(runs)
  printRatios([['the second against the first', ...runs, goal]])
}

/** The calls that the window makes when a spill is dropped in a new place, up to the map that it then draws. */
async function movedSpill({ repeats }) {
  const server = await serve([], { built: true })
  try {
    const api = apiAt(server.address)
    const { examples } = await api.start()
    const [{ id, draft }] = (await api.openExample(examples[0].id)).scenarios
    async function timeToMap(edited) {
      const start = performance.now()
      await api.putScenario(id, edited)
      await api.run([id])
      const { times, result } = await api.results(id)
      await api.map(id, { kind: 'concentration', substance: 0, frame: times.length - 1 })
      return { seconds: (performance.now() - start) / 1000, reused: result.summary.flow.reused }
    }
    const first = await timeToMap(draft)
    const moves = []
    for (let move = 1; move <= repeats; move++) {
      const moved = (source) =>
        source.mass ? { ...source, at: [source.at[0] + 3 * move, source.at[1]] } : source
      moves.push(await timeToMap({ ...draft, sources: draft.sources.map(moved) }))
    }
    if (!draft.sources.some(({ mass }) => mass) || !moves.every(({ reused }) => reused))
      throw new Error('The example has no spill that moves without a new flow.')
    console.log(
      `The built-in example, through \`thalweg serve\`: the first run takes ${figure(first.seconds)} s.`,
    )
    console.log(
      `A moved spill takes ${figure(median(moves.map(({ seconds }) => seconds)))} s from the edit to the map's values (goal: 1).`,
    )
  } finally {
    await server.stop()
  }
}

export async function scenarios(settings) {
  if (existsSync(SHARED)) await secondAgainstFirst(settings, 'river-outfall', 30)
  else console.log('river-outfall.json is skipped: the public data is not in ../shared.\n')
  await movedSpill(settings)
}

export const danubeScenarios = (settings) => secondAgainstFirst(settings, 'danube-spill', 10)
