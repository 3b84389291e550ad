// Tracers, and WAQTEL's oxygen balance.
import { LIMITS, parseUnit, type Case } from '../../../solver/index.ts'
import type { NodeVariable } from '../../formats/content.ts'
import { plainName } from '../../formats/names.ts'
import { tidy, uniqueNames } from '../conversion.ts'
import { NEGLIGIBLE_DIFFUSIVITY } from './friction.ts'
import type { TelemacModel } from './model.ts'
import { Steering } from './steering.ts'

type Quality = Pick<Case, 'reactions' | 'temperature' | 'transport'> & {
  substances: NonNullable<Case['substances']>
}

/** A name has 16 letters, and its unit follows. */
const NAME_LENGTH = 16
/** WAQTEL's processes are primes, and several are given as their product. */
const [OXYGEN_PROCESS, DECAY_PROCESS] = [2, 17]
const OXYGEN_TRACERS = ['DISSOLVED O2', 'ORGANIC LOAD', 'NH4 LOAD']

/** dO₂/dt = k₂(Cs − O₂) − k₁L − k₄N + P − R − bed demand / depth, where N is the oxygen that the ammonium will use. */
function oxygenBalance(quality: Steering): Pick<Case, 'reactions' | 'temperature'> {
  const [oxygen, demand, ammonium] = OXYGEN_TRACERS
  const temperature = quality.number('temperature', 7)
  // WAQTEL corrects neither k₁ nor k₄ for temperature, and nor does a custom reaction.
  const custom = (
    name: string,
    rate: string,
    changes: Record<string, number>,
    k: number,
  ): NonNullable<Case['reactions']>[number] => ({
    name,
    custom: { rate, changes, constants: { k: tidy(k) } },
  })
  return {
    temperature,
    reactions: [
      {
        name: 'reaeration and bed demand',
        oxygen: {
          oxygen,
          demand,
          decay: 0,
          reaeration:
            quality.number('reaerationFormula', 1) === 0 ? quality.number('reaeration', 0.9) : 'predicted',
          saturation:
            quality.number('saturationFormula', 0) === 0 ? quality.number('saturation', 11) : undefined,
          bedDemand: quality.number('bedDemand', 0.1),
        },
      },
      custom(
        'organic decay',
        `k * "${demand}"`,
        { [demand]: -1, [oxygen]: -1 },
        quality.number('organicDecay', 0.25),
      ),
      custom(
        'nitrification',
        `k * "${ammonium}"`,
        { [ammonium]: -1, [oxygen]: -1 },
        quality.number('nitrification', 0.35),
      ),
      custom(
        'plants',
        'k',
        { [oxygen]: 1 },
        quality.number('photosynthesis', 1) - quality.number('respiration', 0.06),
      ),
    ],
  }
}

function dispersionOf({ conversion, steering }: TelemacModel): Case['transport'] {
  if (!steering.flag('diffuses', true)) return undefined
  const turbulence = steering.number('turbulence', 1)
  if (turbulence === 2) {
    const [along = 6, across = 0.6] = steering.numbers('elder')
    return { dispersion: { along, across } }
  }
  const [first = 0, ...others] = steering.numbers('diffusivity')
  if (others.some((value) => value !== first))
    conversion.leaveOut(
      'A diffusivity for each tracer',
      steering.where('diffusivity'),
      'The first is used for all.',
    )
  if (turbulence > 2)
    conversion.leaveOut(
      'The turbulence model’s mixing of tracers',
      steering.where('turbulence'),
      'Only the constant diffusivity is used, so plumes spread less. Set a dispersion.',
    )
  return first > NEGLIGIBLE_DIFFUSIVITY ? { dispersion: first } : undefined
}

/** The file of WAQTEL's settings, where the model is coupled with it. Other couplings are listed. */
function coupledQuality({ conversion, steering }: TelemacModel): Steering | undefined {
  const modules =
    steering
      .texts('coupling')
      .join()
      .toUpperCase()
      .match(/[A-Z][\w-]+/g) ?? ([] as string[])
  for (const name of modules.filter((module) => module !== 'WAQTEL'))
    conversion.leaveOut(
      `The coupling with ${name}`,
      steering.where('coupling'),
      /SISYPHE|GAIA/.test(name)
        ? 'The bed stays fixed, and no sediment is carried.'
        : 'Only the flow and its tracers are computed.',
    )
  if (!modules.includes('WAQTEL')) return undefined
  const quality = new Steering(conversion, steering.file('qualityFile').reference.file)
  quality.leaveOutOthers()
  return quality
}

export function qualityOf(model: TelemacModel, frame: NodeVariable[]): Quality {
  const { conversion, steering, fields } = model
  const quality = coupledQuality(model)
  const process = quality ? steering.number('qualityProcess', 1) : 1
  const hasOxygen = process > 0 && process % OXYGEN_PROCESS === 0
  if (![0, 1, DECAY_PROCESS].includes(hasOxygen ? process / OXYGEN_PROCESS : process))
    conversion.leaveOut(
      `WAQTEL’s process ${process}`,
      steering.where('qualityProcess'),
      'Only the oxygen balance and decay are carried over. Add the others as reactions.',
    )
  const count = steering.number('tracerCount', 0)
  if (!Number.isInteger(count) || count < 0 || count > LIMITS.substances)
    steering.refuse('tracerCount', `must be a whole number up to ${LIMITS.substances}`)
  const given = Array.from({ length: count }, (_, k) => steering.texts('tracerNames')[k] ?? '')
  const added = hasOxygen
    ? OXYGEN_TRACERS.filter((name) => !given.some((text) => text.slice(0, NAME_LENGTH).trim() === name))
    : []
  const unique = uniqueNames()
  const decay = quality?.has('decayLaws') ? quality : steering
  const substances = [...given, ...added].map((text, k) => {
    const name = unique(text.slice(0, NAME_LENGTH).trim() || `TRACER ${k + 1}`)
    const stored = frame.find((variable) =>
      [plainName(name), `traceur ${k + 1}`].includes(plainName(variable.name)),
    )
    const unit = text
      .slice(NAME_LENGTH)
      .replace(/[[\]()]/g, '')
      .trim()
    const [law = 0, coefficient = 0] = [decay.numbers('decayLaws')[k], decay.numbers('decayCoefficients')[k]]
    if (law > 3)
      conversion.leaveOut(
        `The decay of ${name}`,
        decay.where('decayLaws'),
        'Only user Fortran gives it, so the tracer does not decay.',
      )
    // Law 1 takes the hours in which nine tenths are lost, law 2 a rate per hour, and law 3 a rate per day.
    const rate = [0, 2.3 / (3600 * coefficient), coefficient / 3600, coefficient / 86_400][law]
    return {
      name,
      unit: parseUnit(unit, ['concentration'])?.symbol ?? (/^(°|deg\.? ?)C$/i.test(unit) ? '°C' : undefined),
      initial:
        (stored
          ? fields.add(
              `TRACER ${k + 1}`,
              stored.read().map((value) => Math.max(value, 0)),
            )
          : steering.numbers('initialTracers')[k]) || undefined,
      halfLife: rate > 0 ? tidy(Math.LN2 / rate) : undefined,
    }
  })
  if (quality && hasOxygen && quality.number('reaerationFormula', 1) !== 0)
    conversion.leaveOut(
      'WAQTEL’s formula for reaeration',
      quality.where('reaerationFormula'),
      'Thalweg predicts the rate by its own choice of formula.',
    )
  return {
    substances,
    transport: substances.length > 0 ? dispersionOf(model) : undefined,
    ...(quality && hasOxygen && oxygenBalance(quality)),
  }
}
