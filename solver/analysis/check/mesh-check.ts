// Runs a scenario at other resolutions, and gives each of its answers a range.
//
// Halving the cells of flow and transport together costs about eight runs. Doubling them, and doubling those of transport
// alone on the stored flow, cost an eighth each.
import { InputError, RunError } from '../../base/errors.ts'
import type { Case } from '../../case/schema.ts'
import type { Model } from '../../model/model.ts'
import { nearestFrame } from '../../presentation/variables.ts'
import type { FlowFrame, ScenarioResults } from '../../record/results.ts'
import type { FlowStore, RunHost } from '../../record/store.ts'
import { limitsOn } from '../../run/gauge-verdicts.ts'
import { memoryStore } from '../../run/in-memory.ts'
import { runScenario } from '../../run/simulate.ts'
import { asRun, refinementOf } from '../rerun.ts'
import { errorBar } from './error-bar.ts'
import { figuresOf, type FlooredFigure } from './figures.ts'
import { gaugePath, zonePath } from './paths.ts'
import { coarserMesh, finerMesh, typicalSize } from './resolutions.ts'
import type { CheckRun, MeshCheck, RangedAnswer, Trend } from './types.ts'

export interface CheckSetup {
  /** The case that `results` were computed from, and their stored flow. */
  input: Case
  results: ScenarioResults
  flow: FlowStore
  build(input: Case): Promise<Model>
  host: Pick<RunHost, 'kernels' | 'threads' | 'startHelper'>
  /** From 0 to 1. */
  progress(fraction: number): void
}

export const TREND_REASONS: Partial<Record<Trend, string>> = {
  diverges:
    'It changes more on finer cells than on coarser ones, so these cells do not yet resolve what decides it.',
  oscillates: 'It goes up and down as the cells shrink, so no trend can be followed.',
  vanishes: 'The limit may or may not be passed, so it may not exist.',
}

/** A coarser mesh tells nothing if its lines leave it with more than this share of the nodes. */
const MOST_COARSE_SHARE = { channel: 0.7, triangles: 0.5 }
/** The share of the work that each of the two coarser runs takes. */
const COARSE_WORK = 0.03
/** Transport on finer cells takes about this many times as long as the rest of a run. */
const REFINING_WORK = 4

/** Keeps only what the answers read afterwards, since a finer flow's record may not fit in memory. */
function forgetfulFlow(model: Model): FlowStore {
  const { flow } = memoryStore()
  if (model.flow.steady) return flow
  const { frameTimes, duration } = model
  const ends = [duration, ...model.sources.map(({ end }) => Math.min(end, duration))]
  const wanted = new Set([0, 1, ...ends.map((time) => nearestFrame(frameTimes, time))])
  const putFrame = (index: number, frame: FlowFrame): void =>
    void (wanted.has(index) && flow.putFrame(index, frame))
  // Refined transport goes over the record a second time.
  return model.transport.refine === 1 ? { ...flow, putWindow: () => {}, putFrame } : { ...flow, putFrame }
}

function run(
  { host }: CheckSetup,
  model: Model,
  flow: FlowStore,
  progress: (fraction: number) => void,
): ScenarioResults {
  const phases = [
    ...(model.flow.steady && !flow.result() ? ['settling'] : []),
    'transport',
    ...(model.transport.refine === 1 ? [] : ['refining']),
  ]
  const work = phases.map((phase) => (phase === 'refining' ? REFINING_WORK : 1))
  const sum = (parts: number[]): number => parts.reduce((total, part) => total + part, 0)
  const result = runScenario(
    model,
    { ...memoryStore(flow), putFrame: () => {} },
    {
      ...host,
      checkpointEvery: Infinity,
      cancelled: () => false,
      progress({ phase, fraction }) {
        const stage = Math.max(0, phases.indexOf(phase))
        progress((sum(work.slice(0, stage)) + fraction * work[stage]) / sum(work))
      },
    },
  )!
  const unkept = (): never => {
    throw new Error('The check keeps no frames of concentration.')
  }
  return {
    ...result,
    ...{
      model,
      times: model.frameTimes,
      concentration: unkept,
      fineConcentration: unkept,
      particles: unkept,
    },
    flow: (frame) => flow.frame(model.flow.steady ? 0 : frame),
  }
}

/** Particles are multiplied with the cells, and drawn anew, so that their noise shows in the range. */
function withResolution(built: Model, results: ScenarioResults, refine = refinementOf(results)): Model {
  const { mesh, transport: own } = results.model
  const model = asRun(built, results, refine)
  const share = (model.mesh.x.length / mesh.x.length) * (refine / refinementOf(results)) ** 2
  const transport = { ...model.transport, particles: Math.ceil(own.particles * share), seed: own.seed + 1 }
  return { ...model, transport, sections: [] }
}

interface Reading extends CheckRun {
  figures: Map<string, FlooredFigure>
}

function read(role: CheckRun['role'], results: ScenarioResults): Reading {
  const { model, summary } = results
  return {
    role,
    nodes: model.mesh.x.length,
    cellSize: typicalSize(model.mesh),
    refine: refinementOf(results),
    seconds: summary.flow.seconds + summary.transport.seconds,
    figures: new Map(figuresOf(results).map((figure) => [figure.path, figure])),
  }
}

/** A gauge may fall off a coarser mesh, or its flow may fail. The range is then wider, for want of a trend. */
async function readCoarser(setup: CheckSetup): Promise<Reading[]> {
  const { input, results } = setup
  const mesh = coarserMesh(input.mesh)
  if (!mesh) return []
  try {
    const model = withResolution(await setup.build({ ...input, mesh }), results)
    if (model.mesh.x.length > MOST_COARSE_SHARE[model.mesh.kind] * results.model.mesh.x.length) return []
    return [
      read(
        'coarser',
        run(setup, model, forgetfulFlow(model), (done) => setup.progress(COARSE_WORK * done)),
      ),
    ]
  } catch (error) {
    if (error instanceof InputError || error instanceof RunError) return []
    throw error
  }
}

function readCoarserTransport(setup: CheckSetup): Reading[] {
  const { model } = setup.results
  const refine = refinementOf(setup.results)
  if (refine === 1) return []
  const flow = model.transport.method === 'every-step' ? forgetfulFlow(model) : setup.flow
  const progress = (done: number): void => setup.progress(COARSE_WORK * (1 + done))
  return [
    read('coarser transport', run(setup, withResolution(model, setup.results, refine / 2), flow, progress)),
  ]
}

async function readFiner(setup: CheckSetup): Promise<Reading> {
  const { input, results } = setup
  const built = await setup.build({ ...input, mesh: finerMesh(input.mesh) })
  const model = withResolution(built, results)
  const progress = (done: number): void => setup.progress(2 * COARSE_WORK + (1 - 2 * COARSE_WORK) * done)
  return read('finer', run(setup, model, forgetfulFlow(model), progress))
}

/** What an answer of each kind cannot pass. */
function bounds({ kind }: FlooredFigure, { duration, mesh }: Model, values: number[]): [number, number] {
  if (kind === 'maxLevel') return [-Infinity, Infinity]
  if (kind === 'widthShare') return [0, 1]
  if (kind === 'width' && mesh.kind === 'channel') return [0, Math.max(...values)]
  return kind === 'arrival' || kind.startsWith('time') ? [0, duration] : [Math.min(0, ...values), Infinity]
}

/** A zone that fills its river can grow no wider. */
function withinRiver(answer: RangedAnswer, all: RangedAnswer[]): RangedAnswer {
  if (answer.kind !== 'width') return answer
  const share = all.find(({ path }) => path === zonePath(answer.place, answer.substance!, 'widthShare'))!
  const fills = share.values.every((value) => value !== null && value > 0.999)
  const widest = Math.max(...answer.values.map((value) => value ?? 0))
  return fills ? { ...answer, high: Math.min(answer.high, widest) } : answer
}

function ranged(own: FlooredFigure, readings: Reading[], model: Model): RangedAnswer {
  const { floor, ...figure } = own
  const valueIn = (role: CheckRun['role']): number | undefined =>
    readings.find((each) => each.role === role)?.figures.get(figure.path)?.value
  const values = readings.map(({ figures }) => figures.get(figure.path)?.value ?? null)
  const [coarser, coarserTransport, finer] = [
    valueIn('coarser'),
    valueIn('coarser transport'),
    valueIn('finer'),
  ]
  const bar = errorBar({
    value: figure.value,
    finer: finer ?? figure.value,
    coarser,
    coarserTransport,
    floor,
  })
  const [least, most] = bounds(
    own,
    model,
    values.filter((value) => value !== null),
  )
  return { ...figure, ...bar, low: Math.max(least, bar.low), high: Math.min(most, bar.high), values }
}

/** Where a limit lies within its range, there may be no arrival and no time beyond it. */
function withVanishing(answer: RangedAnswer, all: RangedAnswer[], model: Model): RangedAnswer {
  if (!['arrival', 'timeAbove', 'timeBelow'].includes(answer.kind)) return answer
  const substance = model.substances.find(({ name }) => name === answer.substance)!
  const mayVanish = limitsOn(substance).some(({ figure, side, value }) => {
    const range = all.find(({ path }) => path === gaugePath(answer.place, substance.name, figure))
    const applies = answer.kind !== (side === 'upper' ? 'timeBelow' : 'timeAbove')
    return applies && range && range.low <= value && value <= range.high
  })
  if (!mayVanish && answer.values.at(-1) !== null) return answer
  const end = answer.kind === 'arrival' ? { high: model.duration } : { low: 0 }
  return { ...answer, ...end, trend: 'vanishes', order: null }
}

export async function checkMesh(setup: CheckSetup): Promise<MeshCheck> {
  const { results } = setup
  const { model } = results
  const own = {
    ...read('scenario', results),
    seconds: setup.flow.result()!.seconds + results.summary.transport.seconds,
  }
  if (own.figures.size === 0)
    throw new InputError({
      cause: 'The scenario has no answers to check: no gauges, and no mixing zones.',
      remedy: 'Add a gauge where an answer matters, and run again.',
    })
  const readings = [
    ...(await readCoarser(setup)),
    ...readCoarserTransport(setup),
    own,
    await readFiner(setup),
  ]
  const answers = [...own.figures.values()]
    .map((figure) => ranged(figure, readings, model))
    .map((answer, _, all) => withinRiver(withVanishing(answer, all, model), all))
    .map((answer) =>
      TREND_REASONS[answer.trend] ? { ...answer, reason: TREND_REASONS[answer.trend] } : answer,
    )
  const runs = readings.map(({ role, nodes, cellSize, refine, seconds }) => ({
    role,
    nodes,
    cellSize,
    refine,
    seconds,
  }))
  return { scenario: model.name, answers, runs }
}
