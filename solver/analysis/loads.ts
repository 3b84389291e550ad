// What each source releases, and the same model with one release scaled.
import type { Model, Source } from '../model/model.ts'
import { maxOver, type Series, valueAt } from '../base/series.ts'
import type { AnswerFilter, LargestLoad } from './answer-types.ts'

const GRAMS_PER_KG = 1000

/** What a source releases of a substance during the run, in its `amountUnit`. */
export function sourceLoad({ duration, substances }: Model, source: Source, substance: number): number {
  const end = Math.min(source.end, duration)
  if (source.start > end) return 0
  if (source.kind === 'mass') {
    const share = source.end > source.start ? (end - source.start) / (source.end - source.start) : 1
    return share * source.mass[substance]
  }
  const concentration = source.concentration[substance]
  const { times, values } = source.discharge
  const reversals = [...times.subarray(1)].map((time, i) =>
    values[i] * values[i + 1] < 0
      ? times[i] + ((time - times[i]) * values[i]) / (values[i] - values[i + 1])
      : time,
  )
  const inner = [...times, ...reversals, ...concentration.times].filter((t) => t > source.start && t < end)
  const breaks = Float64Array.from([source.start, ...inner, end]).sort()
  const rate = (time: number): number =>
    Math.max(0, valueAt(source.discharge, time)) * valueAt(concentration, time)
  // The rate is quadratic between the breaks, so Simpson's rule is exact.
  let grams = 0
  for (let i = 1; i < breaks.length; i++) {
    const [from, to] = [breaks[i - 1], breaks[i]]
    grams += ((to - from) * (rate(from) + 4 * rate((from + to) / 2) + rate(to))) / 6
  }
  return grams * substances[substance].amountPerVolume
}

/** A water source's highest concentration while it runs (mg/L); null for a release with no water. */
export function effluentConcentration({ duration }: Model, source: Source, substance: number): number | null {
  if (source.kind === 'mass') return null
  return maxOver(source.concentration[substance], source.start, Math.min(source.end, duration))
}

/** A source's load, and the same at `factor` times that. */
export function loadFigures(
  model: Model,
  source: Source,
  substance: number,
  factor: number | null,
): Pick<LargestLoad, 'load' | 'factor' | 'largest' | 'rate' | 'concentration'> {
  const load = sourceLoad(model, source, substance)
  const effluent = effluentConcentration(model, source, substance)
  const seconds = Math.min(source.end, model.duration) - source.start
  const perAmount = model.substances[substance].amountUnit === 'kg' ? GRAMS_PER_KG : 1
  return {
    load,
    factor,
    largest: factor === null ? null : factor * load,
    rate: factor === null || seconds === 0 ? null : (perAmount * factor * load) / seconds,
    concentration: factor === null || effluent === null ? null : factor * effluent,
  }
}

/** Whether the substance also comes from the start, a boundary or another source. */
export function hasOtherLoads(model: Model, source: Source, substance: number): boolean {
  const { initial } = model.substances[substance]
  return (
    initial.some((value, i) => value !== 0 && (model.flow.steady || model.initial.depth[i] > 0)) ||
    model.boundaries.some(({ concentration }) =>
      concentration[substance]?.values.some((value) => value !== 0),
    ) ||
    model.sources.some((other) => other !== source && sourceLoad(model, other, substance) !== 0)
  )
}

/** The water stays as it is, so the stored flow still fits. */
export function scaleLoad(model: Model, source: Source, substance: number, factor: number): Model {
  const scaleSeries = ({ times, values }: Series): Series => ({
    times,
    values: values.map((c) => c * factor),
  })
  const scaled: Source =
    source.kind === 'mass'
      ? { ...source, mass: source.mass.with(substance, source.mass[substance] * factor) }
      : {
          ...source,
          concentration: source.concentration.with(substance, scaleSeries(source.concentration[substance])),
        }
  return { ...model, sources: model.sources.map((other) => (other === source ? scaled : other)) }
}

/** Each source with each substance that it releases and that has a threshold. */
export function regulatedReleases(
  model: Model,
  only: AnswerFilter = {},
): { source: Source; substance: number }[] {
  return model.sources.flatMap((source) =>
    model.substances.flatMap(({ name, threshold }, substance) =>
      (only.source ?? source.name) === source.name &&
      (only.substance ?? name) === name &&
      threshold !== null &&
      sourceLoad(model, source, substance) > 0
        ? [{ source, substance }]
        : [],
    ),
  )
}
