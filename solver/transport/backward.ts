// The backward question: what would 1 kg spilled at each place cause at an intake?
//
// The first-order scheme is linear, and its adjoint is the same scheme on the reversed flow, step for step. So the map
// is the plume of 1 kg released at the intake into a river that runs backwards. At second order the same run solves the
// adjoint equation to the scheme's accuracy.
import { InputError, type Point, type Problem } from '../base/errors.ts'
import type { FlowWindow } from '../record/window.ts'
import { WET_DEPTH } from '../base/limits.ts'
import { reorder, type Cells } from '../mesh/cells.ts'
import { meshLocator } from '../mesh/locate.ts'
import { refineModel, type Refinement } from '../model/refined.ts'
import { waterSources, type Model, type Substance } from '../model/model.ts'
import type { Mesh, Stencil } from '../mesh/mesh.ts'
import { constantSeries } from '../base/series.ts'
import { wetWeights } from '../record/gauge.ts'
import { substanceUnit } from '../base/units.ts'
import type { Reaction } from '../model/reactions.ts'
import { isLoss, reactionsOn, varies } from '../reactions/coupling.ts'
import { ReactionStep } from './reaction-step.ts'
import { chooseRefinement, mayRefine } from './refine/choose.ts'
import { FineFlow } from './refine/fine-flow.ts'
import { Rounds } from './rounds.ts'
import { VolumeCarrier } from './volumes.ts'
import { FlowState } from './flow-state.ts'

export interface BackwardQuestion {
  /** The intake: a gauge's name, or a point. */
  gauge: string | Point
  /** Its name. It gives the decay; without it nothing decays. */
  substance?: string
  /** When the concentration at the intake is wanted. An unsteady flow needs one, and takes the end of the run. */
  time?: number
  /** With `time`: when the spill happens. The default is 0. */
  spillTime?: number
}

/** Arrays are over the mesh's nodes, as places of a sudden spill of 1 kg. Concentrations are mg/L at the intake. */
export interface BackwardMap {
  at: Point
  gauge: string | null
  substance: string | null
  /** Null for the peak on a steady flow, whenever it comes. */
  time: number | null
  spillTime: number
  /** The peak; or, with a `time`, the concentration at that time from a spill at `spillTime`. */
  concentration: Float64Array
  /** Only without a `time`: seconds from the spill until 1% of its peak is at the intake. NaN where none comes. */
  warningTime: Float64Array | null
  warnings: Problem[]
  /** Where transport was refined: the same on the fine cells, with their depths at the spill. */
  fine?: Pick<BackwardMap, 'concentration' | 'warningTime'> & {
    mesh: Mesh
    bed: Float64Array
    depth: Float64Array
  }
}

/** What the map needs of a flow record. */
export interface BackwardFlow {
  cells: Cells
  depth: Float64Array
  count: number
  window(index: number): FlowWindow
}

/** A steady flow is followed upstream until only this share of the intake's water is still in the model, */
const LEFT_OVER = 0.01
/** and no place is still rising at more than this share of the spill mixed through all the water, */
const NOTABLE = 0.01
/** or for this many times the scenario's duration. */
const MOST_DURATIONS = 10
/** The share of the work that goes to finding where to refine. */
const FIRST_PASS = 0.1
/** A peak under this share of the highest is no arrival. */
const FAINT = 1e-9

/** `progress` hears the share that is done. */
export function backwardMap(
  model: Model,
  record: BackwardFlow,
  kernel: WebAssembly.Module,
  question: BackwardQuestion,
  progress: (fraction: number) => void = () => {},
): BackwardMap {
  const { gauge, substance, spillTime = 0 } = question
  const time = question.time ?? (model.flow.steady ? null : model.duration)
  const intake = findIntake(model, gauge)
  const spilled = substance === undefined ? undefined : named(model.substances, substance, 'substance')
  const reactions = spilled ? reactionsOn(model, model.substances.indexOf(spilled)) : []
  // First-order losses and dead zones are their own adjoints, as long as they do not change with time.
  const isSteady = typeof model.temperature === 'object' && !varies(model.temperature)
  const losses = reactions.filter((reaction) => isSteady && isLoss(reaction) && !varies(reaction))
  const trace = (run: Run): Traced =>
    time === null ? steadyPeaks(run) : concentrationAt(run, time, spillTime)
  const run = { model, record, kernel, intake, spilled, losses }
  const backwards = backwardModel(run, intake.stencil, 0)
  const share = mayRefine(backwards) ? FIRST_PASS : 1
  const first = trace({ ...run, progress: (fraction) => progress(share * fraction) })
  let { answer } = first
  if (share < 1) {
    const carried = first.carrier.result(first.time)
    // The backward run keeps no greatest depths, but where it has a peak there was water.
    const depth = carried.maxima.peak.map((_, node) => Math.max(first.depth[node], 2 * WET_DEPTH))
    const refinement = chooseRefinement(backwards, { maxima: { depth }, windowCount: record.count }, [
      carried,
    ])
    const rest = (fraction: number): void => progress(share + (1 - share) * fraction)
    if (refinement.parts > 1) answer = atNodes(trace({ ...run, refinement, progress: rest }))
  }
  for (const { name } of reactions.filter((reaction) => !losses.includes(reaction)))
    answer.warnings.push({
      cause: `The backward map leaves out the reaction "${name}", which is not a steady loss of the first order.`,
      remedy: 'Check a place that matters with a forward run.',
    })
  const names = { gauge: typeof gauge === 'string' ? gauge : null, substance: substance ?? null }
  return { at: intake.at, ...names, time, spillTime: time === null ? 0 : spillTime, ...answer }
}

interface Run {
  model: Model
  record: BackwardFlow
  kernel: WebAssembly.Module
  intake: { at: Point; stencil: Stencil }
  spilled: Substance | undefined
  losses: Reaction[]
  refinement?: Refinement
  progress(fraction: number): void
}

/** A run on the reversed flow, on the mesh's cells or on finer ones. */
interface Reversed {
  transport: Rounds
  carrier: VolumeCarrier
  water: FlowState
  fine?: FineFlow
}

type Answer = Pick<BackwardMap, 'concentration' | 'warningTime' | 'warnings' | 'fine'>

/** Where it ended, with the depths there. */
interface Traced extends Reversed {
  answer: Answer
  time: number
  depth: Float64Array
}

function traced(run: Reversed, answer: Answer): Traced {
  const { cells } = run.water
  const { time } = run.transport
  const depth = cells.area.map((area, cell) => Math.max(0, run.water.volumeAt(cell, time)) / area)
  return { ...run, answer, time, depth: reorder(depth, cells.cellOf) }
}

/** A node's answer is that of a spill on it, or where it is dry, at the deepest place of its cell. */
function atNodes({ answer, fine, depth }: Traced): Answer {
  const { model, coarse, pieces } = fine!.refined
  const places = Uint32Array.from(coarse.bed, (_, node) =>
    depth[node] > WET_DEPTH
      ? node
      : pieces.node
          .subarray(pieces.start[node], pieces.start[node + 1])
          .reduce((a, b) => (depth[b] > depth[a] ? b : a)),
  )
  const { concentration, warningTime, warnings } = answer
  return {
    concentration: reorder(concentration, places),
    warningTime: warningTime && reorder(warningTime, places),
    warnings,
    fine: { concentration, warningTime, mesh: model.mesh, bed: model.bed, depth },
  }
}

function steadyPeaks(run: Run): Traced {
  const { model, record } = run
  const going = reversedRun(run, record.depth, record.depth, 0)
  const { transport, carrier, water, fine } = going
  const coarse = reversed(record.window(0), 0)
  const window = fine?.follow(coarse) ?? coarse
  const span = window.end - window.start
  const horizon = MOST_DURATIONS * model.duration
  const volume = record.depth.reduce((sum, depth, cell) => sum + depth * record.cells.area[cell], 0)
  let [left, nextLook, done] = [1, 0, false]
  for (let k = 0; !done && transport.time < horizon; k++) {
    transport.advance({ ...window, start: k * span, end: (k + 1) * span }, () => false)
    // It is the water that must have left. What has decayed on the way still has places to reach.
    const undecayed = Math.exp(-(run.spilled?.decayRate ?? 0) * transport.time)
    left = undecayed > FAINT ? carrier.massNow(transport.time) / undecayed : 0
    if (left <= LEFT_OVER && (transport.time >= nextLook || transport.time >= horizon)) {
      done = left === 0 || !isAdvancing(carrier, transport.time, (NOTABLE * water.perAmount(0)) / volume)
      nextLook = 1.1 * transport.time
    }
    run.progress(Math.min(1, Math.max(transport.time / horizon, (1 - left) / (1 - LEFT_OVER))))
  }
  const { max, maxima } = carrier.result(transport.time)
  const warningTime = maxima.arrival.map((arrival, node) => (maxima.peak[node] > FAINT * max ? arrival : NaN))
  const unfinished = {
    cause: `${left > LEFT_OVER ? `${Math.round(100 * left)}%` : 'Some'} of the intake's water was in the model more than ${Math.round(transport.time)} s before it arrives, so the peaks of the slowest places may be missing from the map.`,
    remedy: 'Give the scenario a longer duration.',
  }
  return traced(going, { concentration: maxima.peak, warningTime, warnings: done ? [] : [unfinished] })
}

/** Whether a place that matters has yet to peak. A slow side stream brings little water, but all that is spilled in it. */
function isAdvancing(carrier: VolumeCarrier, time: number, least: number): boolean {
  const { maxima } = carrier.result(time)
  return carrier
    .concentrations(time)
    .some((now, node) => maxima.peak[node] > least && now >= 0.999 * maxima.peak[node])
}

function concentrationAt(run: Run, time: number, spillTime: number): Traced {
  const { model, record } = run
  if (!(time > 0 && time <= model.duration))
    throw new InputError({
      place: 'time',
      cause: `${time} s is outside the run.`,
      remedy: `Choose a time after 0 and up to ${model.duration} s.`,
    })
  if (!(spillTime >= 0 && spillTime < time))
    throw new InputError({
      place: 'spillTime',
      cause: `A spill at ${spillTime} s cannot reach the intake at ${time} s.`,
      remedy: `Choose a time from 0 and before ${time} s.`,
    })
  const { index, end, depthAt } = waterUpTo(run, time)
  const going = reversedRun(run, depthAt(end), depthAt(time), end - time)
  const { transport, water, fine } = going
  const last = end - spillTime
  for (let k = index; k >= 0 && transport.time < last; k--) {
    const window = reversed(record.window(k), end)
    transport.advance(fine?.follow(window) ?? window, () => false, Math.min(window.end, last))
    run.progress(transport.time / last)
  }
  const { cellOf } = water.cells
  const concentration = transport
    .frame()
    .concentration[0].map((value, node) => (water.isDeeperThan(WET_DEPTH, cellOf[node], last) ? value : 0))
  return traced(going, { concentration, warningTime: null, warnings: [] })
}

/** Finds the window that holds a time, and the depths in it. */
function waterUpTo(
  run: Run,
  time: number,
): { index: number; end: number; depthAt(time: number): Float64Array } {
  const { model, record, kernel } = run
  const { cells, depth } = record
  const water = new FlowState({ model, cells, depth, kernel })
  for (let index = 0; ; index++) {
    const window = record.window(index)
    water.enter(window)
    if (window.end < time && index < record.count - 1) continue
    return {
      index,
      end: window.end,
      depthAt: (at) => cells.area.map((area, cell) => water.volumeAt(cell, at) / area),
    }
  }
}

/** The window run backwards, on a clock that counts back from `from`; with 0, on its own clock. */
function reversed(
  { start, end, faces, open, sources, links, exchange }: FlowWindow,
  from: number,
): FlowWindow {
  const opposite = (volumes: Float64Array): Float64Array => volumes.map((volume) => -volume)
  const times = from === 0 ? { start, end } : { start: from - end, end: from - start }
  return {
    ...times,
    faces: opposite(faces),
    open: opposite(open),
    sources: opposite(sources),
    links: opposite(links),
    exchange,
  }
}

function reversedRun(run: Run, depth: Float64Array, depthAtRelease: Float64Array, start: number): Reversed {
  const { kernel, intake, refinement } = run
  const { cells } = run.record
  const weights = wetWeights(intake.stencil, reorder(depthAtRelease, cells.cellOf))
  if (!weights.some((weight) => weight > 0))
    throw new InputError({
      cause: 'The intake is dry.',
      remedy: 'Choose a place, or a time, with water.',
      at: intake.at,
    })
  const model = backwardModel(run, { nodes: intake.stencil.nodes, weights }, start)
  const atNodes = reorder(depth, cells.cellOf)
  const fine = refinement && new FineFlow(refineModel(model, refinement, atNodes), cells, atNodes)
  const water = new FlowState({ ...(fine?.setup() ?? { model, cells, depth }), kernel })
  const carrier = new VolumeCarrier(water, 0)
  const reactions = water.reacts ? new ReactionStep(water, [carrier]) : undefined
  return { transport: new Rounds(water, [carrier], undefined, reactions), carrier, water, fine }
}

/** 1 kg is released at the intake, and all other water is clean. */
function backwardModel(
  { model, intake, spilled, losses }: Omit<Run, 'progress'>,
  stencil: Stencil,
  start: number,
): Model {
  const concentration = [constantSeries(0)]
  const substance: Substance = {
    name: spilled?.name ?? 'spill',
    ...substanceUnit(),
    initial: new Float64Array(model.bed.length),
    decayRate: spilled?.decayRate ?? 0,
    threshold: null,
  }
  return {
    ...model,
    transport: { ...model.transport, method: 'two-step' },
    substances: [substance],
    reactions: losses,
    temperature: losses.length > 0 ? model.temperature : undefined,
    boundaries: model.boundaries.map((boundary) => ({ ...boundary, concentration })),
    sources: [
      ...waterSources(model).map((source) => ({ ...source, concentration })),
      { kind: 'mass', name: 'intake', at: intake.at, radius: 0, stencil, start, end: start, mass: [1] },
    ],
    rain: model.rain.map((rain) => ({ ...rain, concentration })),
    gauges: [],
    sections: [],
  }
}

function findIntake(model: Model, gauge: string | Point): Run['intake'] {
  if (typeof gauge === 'string') return named(model.gauges, gauge, 'gauge')
  const stencil = meshLocator(model.mesh).stencil(...gauge)
  if (stencil) return { at: gauge, stencil }
  throw new InputError({
    cause: 'The intake is outside the mesh.',
    remedy: 'Choose a place in the river.',
    at: gauge,
  })
}

function named<T extends { name: string }>(items: T[], name: string, kind: string): T {
  const found = items.find((item) => item.name === name)
  if (found) return found
  const names = items.map((item) => `"${item.name}"`).join(', ')
  throw new InputError({
    cause: `The scenario has no ${kind} "${name}".`,
    remedy: names ? `Choose one of ${names}.` : `Add a ${kind} to the scenario first.`,
  })
}
