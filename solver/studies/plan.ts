// The runs of a study, and the case that each of them is.
import { InputError } from '../base/errors.ts'
import { formatKeyPath } from '../case/key-path.ts'
import { applyOverrides, overridden, type Overrides } from '../case/overrides.ts'
import { parsePath, valueAtPath } from '../case/paths.ts'
import type { Draft } from '../case/schema.ts'
import { describeInput } from './inputs.ts'
import { latinHypercube, quantileOfLaw } from './sampling.ts'
import {
  choicesOf,
  isScaled,
  kindOfStudy,
  rangeOfBounds,
  studyPaths,
  type Study,
  type StudyValues,
} from './schema.ts'

const LONGEST_NAME = 200

export function overridesOfValues(study: Study, values: StudyValues): Required<Overrides> {
  const those = (scaled: boolean): StudyValues =>
    Object.fromEntries(Object.entries(values).filter(([path]) => isScaled(study, path) === scaled))
  return { set: those(false), scale: those(true) as Record<string, number> }
}

export const caseOfRun = <Base extends Draft>(
  base: Base,
  study: Study,
  values: StudyValues,
  name: string,
): Base => applyOverrides({ ...base, name }, overridesOfValues(study, values))

/** In order; for variations the last path changes fastest. A calibration chooses its own as it goes. */
export function plannedValues({ vary, sample }: Study): StudyValues[] {
  if (vary)
    return Object.entries(vary).reduce(
      (runs: StudyValues[], [path, given]) =>
        runs.flatMap((values) => choicesOf(given).map((choice) => ({ ...values, [path]: choice }))),
      [{}],
    )
  const laws = Object.entries(sample?.of ?? {})
  return latinHypercube(sample?.count ?? 0, laws.length, sample?.seed ?? 1).map((shares) =>
    Object.fromEntries(laws.map(([path, law], axis) => [path, quantileOfLaw(law, shares[axis])])),
  )
}

/** A variation is named after its values, so that it keeps its results when others are added. */
export function nameOfRun(base: Draft, study: Study, values: StudyValues, index: number): string {
  const numbered = `${study.name}, run ${index + 1}`
  if (!study.vary) return numbered
  const words = Object.entries(values).map(([path, value]) => {
    const { label, unit } = describeInput(base, path)
    if (isScaled(study, path)) return `${label} ×${value}`
    if (typeof value === 'number') return `${label} ${value} ${unit}`.trim()
    const place = choicesOf(study.vary![path]).findIndex(
      (choice) => JSON.stringify(choice) === JSON.stringify(value),
    )
    return `${label} ${typeof value === 'object' ? `no. ${place + 1}` : value}`
  })
  const name = `${study.name}: ${words.join(', ')}`
  return name.length > LONGEST_NAME ? numbered : name
}

/**
 * The mixing zones that each run measures. One costs about as much as a transport, so samples leave out those whose
 * source, substance and river they do not change, unless they are asked for.
 */
export function zonesToMeasure(base: Draft, study: Study): Draft['mixingZones'] {
  const paths = studyPaths(study).map(parsePath)
  const isRiver = paths.some(([key]) => !['sources', 'substances', 'transport'].includes(key))
  return base.mixingZones?.filter(
    ({ source, substance }) =>
      !study.calibrate &&
      (study.sample?.mixingZones ??
        (isRiver || paths.some((steps) => steps.includes(source) || steps.includes(substance)))),
  )
}

/** Where a calibration starts: at the case's own values where they are within the bounds, else between those. */
export function startingValues(base: Draft, study: Study): Record<string, number> {
  return Object.fromEntries(
    Object.entries(study.calibrate ?? {}).map(([path, bounds]) => {
      const [low, high] = rangeOfBounds(bounds)
      const own = isScaled(study, path) ? 1 : valueAtPath(base, path)
      const middle = low > 0 ? Math.sqrt(low * high) : (low + high) / 2
      return [path, typeof own === 'number' && own >= low && own <= high ? own : middle]
    }),
  )
}

function extremesOf(study: Study, path: string, planned: StudyValues[]): unknown[] {
  if (study.vary) return choicesOf(study.vary[path])
  if (study.calibrate) return rangeOfBounds(study.calibrate[path])
  const drawn = planned.map((values) => values[path] as number)
  return [Math.min(...drawn), Math.max(...drawn)]
}

/** Refuses a wrong path, or a value that the case cannot take, before anything is run. */
export function checkStudyOf(base: Draft, study: Study): void {
  const [kind, planned] = [kindOfStudy(study), plannedValues(study)]
  if (kind === 'calibrate' && !base.observations?.length)
    throw new InputError({
      place: 'calibrate',
      cause: 'The case has no observations to fit.',
      remedy: 'Add levels, flood marks or dye curves to its "observations".',
    })
  // One path's value may need another's, as an end needs a start before it.
  const typical = study.vary
    ? planned[0]
    : study.sample
      ? Object.fromEntries(
          Object.entries(study.sample.of).map(([path, law]) => [path, quantileOfLaw(law, 0.5)]),
        )
      : startingValues(base, study)
  const blame = (path: string, check: () => unknown): void => {
    try {
      check()
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      const { place, cause, remedy } = error.problem
      const [own] = studyPaths(study).filter((each) => place?.startsWith(each))
      throw new InputError({
        place: formatKeyPath([kind, ...(kind === 'sample' ? ['of'] : []), own ?? path]),
        cause: own ? cause : `${cause}${place ? ` (${place})` : ''}`,
        remedy,
      })
    }
  }
  blame(studyPaths(study)[0], () => overridden(base, overridesOfValues(study, typical)))
  for (const path of studyPaths(study))
    for (const value of extremesOf(study, path, planned))
      blame(path, () => caseOfRun(base, study, { ...typical, [path]: value }, base.name))
}
