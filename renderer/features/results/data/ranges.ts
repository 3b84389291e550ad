// The range of a quantity over a whole run, so that colours and axes stand still while it plays.
import {
  depthVariable,
  valueRange,
  WET_DEPTH,
  type MapVariable,
  type VariableKind,
} from '../../../../solver/index.ts'
import { quantile } from '../../../map/quantile.ts'
import { isConcentration, nodeValues, variableOf, variesInTime, type Choice } from './frames.ts'
import type { Run } from './run.ts'

export interface Range {
  min: number
  max: number
}

export const GREATEST: Partial<Record<VariableKind, VariableKind>> = {
  depth: 'maxDepth',
  level: 'maxLevel',
  speed: 'maxSpeed',
  concentration: 'peak',
}
/** A film of water at a front can have any speed, and should not set the scale. */
const SPIKY: VariableKind[] = ['speed', 'maxSpeed', 'u', 'v', 'froude', 'shear']
/** The shares of a run at which it is looked at, for a quantity that has no map of maxima. */
const SAMPLED = [0.1, 0.3, 0.6, 1]
const MOST_REMEMBERED = 200

const framesAt = ({ times }: Run, shares: number[]): number[] =>
  shares.map((share) => Math.round(share * (times.length - 1)))

const union = (ranges: (Range | null | undefined)[]): Range | null =>
  valueRange(ranges.flatMap((range) => (range ? [range.min, range.max] : [])))

async function rangeOf(run: Run, variable: MapVariable, minus: Choice['minus']): Promise<Range | null> {
  const mask = depthVariable(variable)
  const [values, depth] = await Promise.all([nodeValues(run, variable, minus), mask && nodeValues(run, mask)])
  const range = valueRange(values, depth ?? undefined)
  if (!range || run.model.mesh.kind === 'channel') return range
  if (SPIKY.includes(variable.kind)) {
    const wet = values.filter((_, i) => depth![i] > WET_DEPTH)
    return { min: quantile(wet, 0.005)!, max: quantile(wet, 0.995)! }
  }
  if (variable.kind !== 'peak' && !(minus && isConcentration(variable.kind))) return range
  // The few cells at a source are far stronger than the plume.
  const faint = 1e-4 * Math.max(-range.min, range.max)
  const plume = values.filter((value) => Math.abs(value) > faint)
  return { min: minus ? (quantile(plume, 0.01) ?? 0) : range.min, max: quantile(plume, 0.99) ?? range.max }
}

/** Frames that the plume is in, which may be few of a long run's: those just after it has come to most places. */
async function plumeFrames(run: Run, substance: number): Promise<number[]> {
  const arrivals = await nodeValues(run, { kind: 'arrival', substance })
  const releases = run.model.sources.map(({ start }) => start)
  const times = [0.25, 0.5, 0.9].map((share) => quantile(arrivals, share) ?? Math.min(...releases))
  return times.map((time) => run.times.findIndex((saved) => saved > time)).filter((frame) => frame >= 0)
}

async function finishedRange(run: Run, choice: Choice): Promise<Range | null> {
  const greatest = !choice.minus && GREATEST[choice.kind]
  const shares = !variesInTime(choice.kind) ? [0] : greatest ? [0, 1] : SAMPLED
  const ofPlumes = choice.minus && choice.kind === 'concentration'
  const frames = [...framesAt(run, shares), ...(ofPlumes ? await plumeFrames(run, choice.substance) : [])]
  const variables = [...new Set(frames)].map((frame) => variableOf(choice, frame))
  if (greatest) variables.push(variableOf({ ...choice, kind: greatest }, 0))
  const ranges = await Promise.allSettled(variables.map((variable) => rangeOf(run, variable, choice.minus)))
  const found = ranges.map((range) => (range.status === 'fulfilled' ? range.value : null))
  const whole = union(found)
  const peak = greatest === 'peak' && found.at(-1)
  return whole && peak ? { min: whole.min, max: peak.max } : whole
}

/** What fast water moves at, over the frames of a finished run or else at this one. It sets the arrows' scale. */
export async function briskSpeed(run: Run, frame: number): Promise<number> {
  async function at(index: number): Promise<Range> {
    const [speed, depth] = await Promise.all([
      nodeValues(run, { kind: 'speed', frame: index }),
      nodeValues(run, { kind: 'depth', frame: index }),
    ])
    const moving = speed.filter((value, i) => value > 1e-6 && depth[i] > WET_DEPTH)
    return { min: 0, max: quantile(moving, 0.9) ?? 0 }
  }
  const whole = (): Promise<Range | null> => Promise.all(framesAt(run, SAMPLED).map(at)).then(union)
  return (await remembered(run, 'arrows', whole, () => at(frame)))?.max ?? 0
}

const known = new Map<string, Promise<Range | null>>()

/** While a run goes on, it is the range of the frames seen so far. */
function remembered(
  run: Run,
  subject: unknown,
  whole: () => Promise<Range | null>,
  now: () => Promise<Range | null>,
): Promise<Range | null> {
  const key = JSON.stringify([run.key, Boolean(run.result), subject])
  const before = known.get(key)
  if (before && run.result) return before
  const range = run.result
    ? whole().catch(() => null)
    : Promise.all([before, now().catch(() => null)]).then(union)
  if (known.size > MOST_REMEMBERED) known.clear()
  known.set(key, range)
  return range
}

export const rangeOverRun = (run: Run, choice: Choice, frame: number): Promise<Range | null> =>
  remembered(
    run,
    choice,
    () => finishedRange(run, choice),
    () => rangeOf(run, variableOf(choice, frame), choice.minus),
  )
