import type { Point, Problem } from '../base/errors.ts'
import { WET_DEPTH } from '../base/limits.ts'
import type { FlowState } from './flow-state.ts'

/** Less than this share of a substance on dry ground is not worth a word. */
const STRANDED_SHARE = 1e-3
/** A falling river always leaves a little in films, so it takes more. */
const THIN_SHARE = 0.05
/** A value drawn from fewer particles than this is uncertain by a tenth or more. */
const FEW_PARTICLES = 100

export const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits))

export const placeOf = ({ cells: { origin, x, y } }: FlowState, cell: number): Point => [
  origin[0] + x[cell],
  origin[1] + y[cell],
]

/** `grounded` holds the grams in each dry cell, out of the `supplied` grams that there ever were. */
export function onDryGround(
  water: FlowState,
  substance: number,
  grounded: Map<number, number>,
  supplied: number,
): Problem[] {
  return leftIn(
    water,
    substance,
    grounded,
    STRANDED_SHARE * supplied,
    'on dry ground at the end, and counts in the final mass',
  )
}

function leftIn(
  water: FlowState,
  substance: number,
  held: Map<number, number>,
  least: number,
  where: string,
): Problem[] {
  const grams = [...held.values()].reduce((sum, each) => sum + each, 0)
  if (!(grams > least)) return []
  const [cell] = [...held].reduce((most, each) => (each[1] > most[1] ? each : most))
  const { name, amountUnit } = water.model.substances[substance]
  return [
    {
      cause: `${rounded(grams / water.perAmount(substance), 3)} ${amountUnit} of "${name}" lies ${where}.`,
      remedy: 'If it was meant to enter the water, move its source to where the river is wet.',
      at: placeOf(water, cell),
    },
  ]
}

/** `held` holds the grams in each cell whose water is too thin to count as wet. */
export function inThinWater(
  water: FlowState,
  substance: number,
  held: Map<number, number>,
  supplied: number,
): Problem[] {
  return leftIn(
    water,
    substance,
    held,
    THIN_SHARE * supplied,
    `in water under ${WET_DEPTH} m deep at the end, where no gauge or peak counts it`,
  )
}

/** Curves are straight between steps, and a step carries a substance a whole cell however soon it decays. */
export function fastDecay({ model }: FlowState, substance: number, step: number): Problem[] {
  const { name, decayRate } = model.substances[substance]
  const halfLife = Math.LN2 / decayRate
  if (!(step > halfLife)) return []
  return [
    {
      place: `substances[${substance}].halfLife`,
      cause: `The half-life of "${name}" (${rounded(halfLife, 3)} s) is shorter than a step of the transport (${rounded(step, 3)} s), so its concentrations and times are rough.`,
      remedy: 'Check that the half-life is in seconds. If it is, shorten the run.',
    },
  ]
}

/** `fullest` holds the most particles that each gauge's value has been drawn from. */
export function fewParticles({ model }: FlowState, substance: number, fullest: number[]): Problem[] {
  return model.gauges
    .filter((_, gauge) => fullest[gauge] > 0 && fullest[gauge] < FEW_PARTICLES)
    .map(({ name, at }) => ({
      place: 'transport.particles',
      cause: `Few particles of "${model.substances[substance].name}" reach the gauge "${name}", so its curve is noisy and its peak may be too high.`,
      remedy: 'Use more particles, or finite volumes.',
      at,
    }))
}
