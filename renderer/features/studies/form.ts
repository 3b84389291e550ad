// A study while it is being put together: its inputs, each with the numbers that its kind of study needs.
import {
  kindOfStudy,
  type Bounds,
  type CaseInput,
  type Law,
  type Study,
  type StudyKind,
} from '../../../solver/index.ts'

type Variation = NonNullable<Study['vary']>[string]
export type Setting = Variation | Law | Bounds

export const KINDS: Record<StudyKind, { title: string; text: string }> = {
  vary: { title: 'Variations', text: 'Every combination of chosen values, with the governing case' },
  sample: { title: 'Uncertainty', text: 'Random samples: percentiles, and the chance of passing a limit' },
  calibrate: { title: 'Calibration', text: 'Fits friction, dispersion or a release to the observations' },
}

/** The labels of each law's numbers. */
export const LAWS = {
  uniform: { label: 'Uniform', numbers: ['Least', 'Most'] },
  logUniform: { label: 'Log-uniform', numbers: ['Least', 'Most'] },
  normal: { label: 'Normal', numbers: ['Mean', 'Standard deviation'] },
  logNormal: { label: 'Log-normal', numbers: ['Median', 'Factor'] },
  triangular: { label: 'Triangular', numbers: ['Least', 'Likeliest', 'Most'] },
  choice: { label: 'One of a list', numbers: [] },
}
export type LawName = keyof typeof LAWS

const FIRST_SAMPLES = 200

export const emptyStudy = (kind: StudyKind, name: string): Study => ({
  name,
  [kind]: kind === 'sample' ? { count: FIRST_SAMPLES, of: {} } : {},
})

export const settingsOf = ({ vary, sample, calibrate }: Study): Record<string, Setting> =>
  vary ?? sample?.of ?? calibrate ?? {}

export const withSettings = (study: Study, settings: Record<string, Setting>): Study =>
  ({ ...study, [kindOfStudy(study)]: study.sample ? { ...study.sample, of: settings } : settings }) as Study

/** Half, the same and twice; round a value of 0, from 0 to 2. */
function around(value: number): [number, number, number] {
  const [low, middle, high] = value === 0 ? [0, 1, 2] : [value / 2, value, value * 2].sort((a, b) => a - b)
  return [low, middle, high]
}

export function firstLaw(name: LawName, value: number, scaled: boolean): Law {
  const [low, middle, high] = around(value)
  const numbers = {
    uniform: [low, high],
    logUniform: [Math.abs(middle) / 2, Math.abs(middle) * 2],
    normal: [middle, Math.abs(middle) / 10],
    logNormal: [Math.abs(middle), 1.5],
    triangular: [low, middle, high],
    choice: [low, middle, high],
  }
  return { [name]: numbers[name], ...(scaled && { scale: true }) } as Law
}

/** A level is moved by a little, since half or twice of one means nothing. */
export function firstSetting(kind: StudyKind, { path, value }: CaseInput, scaled: boolean): Setting {
  const own = scaled ? 1 : (value ?? 1)
  const isLevel = !scaled && /\/(level|crest|sill|soffit|deck)$/.test(path)
  const [low, middle, high] = isLevel ? [own - 0.5, own, own + 0.5] : around(own)
  if (kind === 'vary') return scaled ? { scale: [low, middle, high] } : { values: [low, middle, high] }
  if (kind === 'sample') return { uniform: [low, high], ...(scaled && { scale: true }) }
  return scaled ? { scale: [low, high] } : [low, high]
}
