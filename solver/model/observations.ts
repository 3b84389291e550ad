import type { Case, MixingZoneLimits } from '../case/schema.ts'
import { refuse, type BuildContext } from './context.ts'
import type { Quantity, ScatteredPoints } from './inputs.ts'
import type { Observation } from './model.ts'
import { checkedPairs, checkName, readSeries } from './series-input.ts'
import { figure, quotedList } from './words.ts'

type ObservationInput = NonNullable<Case['observations']>[number]

const WATER = new Map<string, Quantity>([
  ['level', 'level'],
  ['depth', 'depth'],
  ['speed', 'speed'],
  ['unitDischarge', 'qx'],
])

const namesOf = (items: { name: string }[] = []): string[] => items.map(({ name }) => name)

export async function buildObservation(
  context: BuildContext,
  input: ObservationInput,
  place: string,
): Promise<Observation> {
  const { name } = input
  if ('marks' in input) return { kind: 'marks', name, marks: await readMarks(context, input.marks) }
  const { quantity } = input
  const { gauges, substances, duration } = context.draft
  const quantities = [...WATER.keys(), ...namesOf(substances)]
  if (!quantities.includes(quantity))
    refuse({
      place: `${place}.quantity`,
      cause: `"${quantity}" is neither a quantity of the flow nor a substance.`,
      remedy: `Use one of ${quotedList(quantities)}.`,
    })
  if ('gauge' in input) {
    checkName(input.gauge, namesOf(gauges), 'gauge', { place: `${place}.gauge` })
    const kind = WATER.get(quantity) ?? 'concentration'
    const series = await readSeries(context, input.series, kind, { place: `${place}.series` })
    return { kind: 'series', name, gauge: input.gauge, quantity, series }
  }
  const { time } = input
  if (time > duration)
    context.warn({
      place: `${place}.time`,
      cause: `"${name}" is for ${figure(time)} s, after the end of the run at ${figure(duration)} s.`,
      remedy: 'Lengthen the run to compare with it.',
    })
  return {
    kind: 'profile',
    name,
    quantity,
    time,
    profile: checkedPairs(input.profile, `${place}.profile`, 'x'),
  }
}

async function readMarks(
  context: BuildContext,
  marks: Extract<ObservationInput, { marks: unknown }>['marks'],
): Promise<ScatteredPoints> {
  if (Array.isArray(marks)) {
    const column = (k: number): Float64Array => Float64Array.from(marks, (mark) => mark[k])
    return { x: column(0), y: column(1), values: column(2) }
  }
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
  const { sources, substances = [] } = context.draft
  checkName(zone.source, namesOf(sources), 'source', { place: `${place}.source` })
  checkName(zone.substance, namesOf(substances), 'substance', { place: `${place}.substance` })
  if (substances.find(({ name }) => name === zone.substance)!.threshold === undefined)
    context.warn({
      place: `${place}.substance`,
      cause: `A mixing zone ends at its substance's threshold, and "${zone.substance}" has none.`,
      remedy: 'Give the substance a threshold.',
    })
  return zone
}
