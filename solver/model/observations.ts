import type { Case, Draft, MixingZoneLimits } from '../case/schema.ts'
import { BuildContext, createBuildCache, refuse } from './context.ts'
import type { CaseInputs, Quantity, ScatteredPoints } from './inputs.ts'
import type { Observation } from './model.ts'
import { scattered } from './sampling.ts'
import { readSeries } from './series-input.ts'
import { seriesFromPairs } from '../base/series.ts'
import { figure } from '../base/text.ts'

type ObservationInput = NonNullable<Case['observations']>[number]

const WATER = new Map<string, Quantity>([
  ['level', 'level'],
  ['depth', 'depth'],
  ['speed', 'speed'],
  ['unitDischarge', 'qx'],
])

/** A draft's observations, to lay over stored results. It needs no mesh, and leaves out those that have errors. */
export async function buildObservations(draft: Draft, inputs: CaseInputs): Promise<Observation[]> {
  const context = new BuildContext(draft, inputs, createBuildCache(), false)
  const built = await context.each('observations', draft.observations, (...args) =>
    buildObservation(context, ...args),
  )
  return built.filter((observation) => observation !== undefined)
}

export async function buildObservation(
  context: BuildContext,
  input: ObservationInput,
  place: string,
): Promise<Observation> {
  const { name } = input
  const { duration } = context.draft
  if ('time' in input && input.time !== undefined && input.time > duration)
    context.warn({
      place: `${place}.time`,
      cause: `"${name}" is for ${figure(input.time)} s, after the end of the run at ${figure(duration)} s.`,
      remedy: 'Lengthen the run to compare with it.',
    })
  if ('marks' in input)
    return { kind: 'marks', name, marks: await readMarks(context, input.marks), time: input.time }
  const { quantity } = input
  if ('gauge' in input) {
    const kind = WATER.get(quantity) ?? 'concentration'
    const unit = context.draft.substances?.find((substance) => substance.name === quantity)?.unit
    const series = await readSeries(context, input.series, kind, WATER.has(quantity) ? undefined : unit)
    return { kind: 'series', name, gauge: input.gauge, quantity, series }
  }
  const { time } = input
  return {
    kind: 'profile',
    name,
    quantity,
    time,
    profile: seriesFromPairs(input.profile),
  }
}

async function readMarks(
  context: BuildContext,
  marks: Extract<ObservationInput, { marks: unknown }>['marks'],
): Promise<ScatteredPoints> {
  if (Array.isArray(marks)) return scattered(marks)
  const data = await context.inputs.field(marks, 'level')
  if (data.kind === 'points') return { x: data.x, y: data.y, values: data.values }
  return refuse({
    file: marks.file,
    cause: 'It is not a table of points.',
    remedy: 'Give a table with the x, y and highest level of each mark.',
  })
}

export function checkMixingZone(
  context: BuildContext,
  zone: MixingZoneLimits,
  place: string,
): MixingZoneLimits {
  if (context.draft.substances?.find(({ name }) => name === zone.substance)?.threshold === undefined)
    context.warn({
      place: `${place}.substance`,
      cause: `A mixing zone ends at its substance's threshold, and "${zone.substance}" has none.`,
      remedy: 'Give the substance a threshold.',
    })
  return zone
}
