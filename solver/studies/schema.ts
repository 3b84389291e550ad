// A study: many runs of one case, which differ in the values at some paths.
import { z } from 'zod'
import { InputError } from '../base/errors.ts'
import { counted } from '../base/text.ts'
import { checkAgainst } from '../case/check.ts'
import { formatKeyPath, type KeyPath } from '../case/key-path.ts'
import * as v from '../case/values.ts'

/** A variation is a scenario with its frames. A sample keeps its answers alone. */
export const STUDY_LIMITS = { variations: 500, samples: 10_000, inputs: 50, fitted: 30 } as const

const pair = z.tuple([z.number(), z.number()])
const scale = z.boolean().optional()

const law = z.union([
  z.strictObject({ uniform: pair, scale }),
  z.strictObject({ logUniform: z.tuple([v.positive, v.positive]), scale }),
  /** Mean and standard deviation. */
  z.strictObject({ normal: z.tuple([z.number(), v.nonNegative]), scale }),
  /** Median, and the factor that one standard deviation of the logarithm makes. */
  z.strictObject({ logNormal: z.tuple([v.positive, z.number().min(1)]), scale }),
  /** Least, likeliest and most. */
  z.strictObject({ triangular: z.tuple([z.number(), z.number(), z.number()]), scale }),
  z.strictObject({ choice: z.array(z.number()).min(1), scale }),
])

const variation = z.union([
  z.strictObject({ values: z.array(z.unknown()).min(1) }),
  z.strictObject({ scale: z.array(z.number()).min(1) }),
])

const bounds = z.union([pair, z.strictObject({ scale: pair })])

export const studySchema = z.strictObject({
  name: v.name.max(100),
  description: z.string().max(50_000).optional(),
  vary: z.record(z.string(), variation).optional(),
  sample: z
    .strictObject({
      count: z.int().min(2),
      seed: z.int().min(0).optional(),
      of: z.record(z.string(), law),
      mixingZones: z.boolean().optional(),
    })
    .optional(),
  calibrate: z.record(z.string(), bounds).optional(),
})

export type Study = z.infer<typeof studySchema>
export type Law = z.infer<typeof law>
export type Bounds = z.infer<typeof bounds>
export type StudyKind = 'vary' | 'sample' | 'calibrate'

/** What one run changes: a value for each path, or a factor where the study scales it. */
export type StudyValues = Record<string, unknown>

export const kindOfStudy = ({ vary, sample }: Study): StudyKind =>
  vary ? 'vary' : sample ? 'sample' : 'calibrate'

const inputsOf = ({ vary, sample, calibrate }: Study): Record<string, object> =>
  vary ?? sample?.of ?? calibrate ?? {}

export const studyPaths = (study: Study): string[] => Object.keys(inputsOf(study))

export const isScaled = (study: Study, path: string): boolean =>
  Boolean(Reflect.get(inputsOf(study)[path], 'scale'))

export const rangeOfBounds = (given: Bounds): [number, number] => (Array.isArray(given) ? given : given.scale)

export const choicesOf = (given: z.infer<typeof variation>): unknown[] =>
  'values' in given ? given.values : given.scale

/** Null for a calibration, which goes on until it has converged. */
export function runCount({ vary, sample }: Study): number | null {
  return vary
    ? Object.values(vary).reduce((count, given) => count * choicesOf(given).length, 1)
    : (sample?.count ?? null)
}

function refuse(path: KeyPath, cause: string, remedy: string): never {
  throw new InputError({ ...(path.length > 0 && { place: formatKeyPath(path) }), cause, remedy })
}

function checkSize(study: Study): void {
  const [kind, paths, runs] = [kindOfStudy(study), studyPaths(study), runCount(study) ?? 0]
  const most = kind === 'calibrate' ? STUDY_LIMITS.fitted : STUDY_LIMITS.inputs
  if (paths.length === 0) refuse([kind], 'The study changes nothing.', 'Give it at least one input.')
  if (paths.length > most)
    refuse(
      [kind],
      `The study has ${paths.length} inputs, and the limit is ${most}.`,
      'Keep those that matter most.',
    )
  const limit = kind === 'vary' ? STUDY_LIMITS.variations : STUDY_LIMITS.samples
  if (runs > limit)
    refuse(
      kind === 'vary' ? [kind] : [kind, 'count'],
      `The study would take ${counted(runs, 'run')}, and the limit is ${counted(limit, 'run')}.`,
      kind === 'vary' ? 'Give fewer values, or draw samples instead.' : 'Draw fewer samples.',
    )
}

/** All that can be told without the case. */
export function checkStudy(value: unknown): Study {
  const study = checkAgainst(studySchema, value)
  if ([study.vary, study.sample, study.calibrate].filter(Boolean).length !== 1)
    refuse([], 'A study does one thing.', 'Give it exactly one of "vary", "sample" and "calibrate".')
  checkSize(study)
  for (const [path, given] of Object.entries(study.vary ?? {}))
    if (new Set(choicesOf(given).map((choice) => JSON.stringify(choice))).size < choicesOf(given).length)
      refuse(['vary', path], 'A value is given twice.', 'Keep one of the two.')
  for (const [path, given] of Object.entries(study.sample?.of ?? {})) {
    const ends =
      'uniform' in given
        ? given.uniform
        : 'logUniform' in given
          ? given.logUniform
          : 'triangular' in given
            ? given.triangular
            : []
    if (ends.some((end, i) => end < ends[i - 1]))
      refuse(['sample', 'of', path], 'These numbers are out of order.', 'Give the least first.')
  }
  for (const [path, given] of Object.entries(study.calibrate ?? {})) {
    const [low, high] = rangeOfBounds(given)
    if (!(low < high))
      refuse(
        ['calibrate', path],
        `There is no room between ${low} and ${high}.`,
        'Give the lower bound first, and then a higher one.',
      )
  }
  return study
}
