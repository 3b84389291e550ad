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
import { caseFile, runInto } from '../thalweg.ts'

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

/** The calls that the window makes for an edit and a run, up to the map that it then draws. A null id adds a scenario. */
async function timeToMap(api, scenario, draft) {
  const start = performance.now()
  const { id } = await api.putScenario(scenario, draft)
  await api.run([id])
  const { times, result } = await api.results(id)
  await api.map(id, { kind: 'concentration', substance: 0, frame: times.length - 1 })
  return { seconds: (performance.now() - start) / 1000, reused: result.summary.flow.reused }
}

async function inTheApp(use) {
  const server = await serve([], { built: true })
  try {
    return await use(apiAt(server.address))
  } finally {
    await server.stop()
  }
}

/** The same two scenarios where no process has to start. Each pair gets a new app. */
async function secondInTheApp({ span, repeats }, name, goal) {
  const pairs = []
  while (pairs.length < repeats)
    await inTheApp(async (api) => {
      const [{ id, draft }] = (await api.open(caseFile(sharedCase(name, span)))).scenarios
      pairs.push([await timeToMap(api, id, draft), await timeToMap(api, null, secondScenario(draft))])
    })
  if (!pairs.every(([, { reused }]) => reused)) throw new Error('The second scenario ran a flow of its own.')
  const [first, second] = [0, 1].map((k) => median(pairs.map((pair) => pair[k].seconds)))
  console.log(
    `Through \`thalweg serve\`, from the edit to the map's values: ${figure(first)} s and ${figure(second)} s, ` +
      `${figure(first / second)} times as fast (goal: ${goal}).\n`,
  )
}

async function movedSpill(api, { repeats }) {
  const { examples } = await api.start()
  const [{ id, draft }] = (await api.openExample(examples[0].id)).scenarios
  const first = await timeToMap(api, id, draft)
  const moves = []
  for (let move = 1; move <= repeats; move++) {
    const moved = (source) =>
      source.mass ? { ...source, at: [source.at[0] + 3 * move, source.at[1]] } : source
    moves.push(await timeToMap(api, id, { ...draft, sources: draft.sources.map(moved) }))
  }
  if (!draft.sources.some(({ mass }) => mass) || !moves.every(({ reused }) => reused))
    throw new Error('The example has no spill that moves without a new flow.')
  console.log(
    `The built-in example, through \`thalweg serve\`: the first run takes ${figure(first.seconds)} s.`,
  )
  console.log(
    `A moved spill takes ${figure(median(moves.map(({ seconds }) => seconds)))} s from the edit to the map's values (goal: 1).`,
  )
}

export async function scenarios(settings) {
  if (existsSync(SHARED)) {
    await secondAgainstFirst(settings, 'river-outfall', 30)
    await secondInTheApp(settings, 'river-outfall', 30)
  } else console.log('river-outfall.json is skipped: the public data is not in ../shared.\n')
  await inTheApp((api) => movedSpill(api, settings))
}

export const danubeScenarios = (settings) => secondAgainstFirst(settings, 'danube-spill', 10)
