// What a study keeps of each of its runs: the answers, and never the frames.
import type { Comparison } from '../analysis/answer-types.ts'
import { mixingZones } from '../analysis/mixing-zone.ts'
import { compareObservation } from '../analysis/observations.ts'
import { valueAt, type Series } from '../base/series.ts'
import { formatPath } from '../case/paths.ts'
import type { Model } from '../model/model.ts'
import { concentrationUnit } from '../presentation/units.ts'
import type { RunSummary, ScenarioResults, Verdict } from '../record/results.ts'
import type { FlowStore, Kernels } from '../record/store.ts'
import { limitsOn } from '../run/gauge-verdicts.ts'
import { memoryStore, runInMemory } from '../run/in-memory.ts'
import type { Limit } from '../run/verdict.ts'
import type { StudyKind, StudyValues } from './schema.ts'

/** One figure that runs are compared by. */
export interface Measure {
  path: string
  label: string
  unit: string
  kind: 'concentration' | 'time' | 'level' | 'zone'
  /** Null for a time that never came. */
  value: number | null
  limit?: Limit
  verdict?: Verdict
}

export interface SampledCurve {
  label: string
  unit: string
  limits: number[]
  /** At `CURVE_POINTS` even times over `duration`. */
  values: Float32Array
  duration: number
}

export interface Member {
  scenario: string
  values: StudyValues
  /** Why it has no summary. */
  failure?: string
  summary: RunSummary | null
  measures: Measure[]
  /** Of a sample: the curves at the gauges, and for each substance with a threshold a bit for each node that passed it. */
  curves?: SampledCurve[]
  passed?: { substance: string; nodes: number; bits: Uint8Array }[]
  /** Of a calibration. */
  comparisons?: Comparison[]
}

export const CURVE_POINTS = 501

const FIGURES: Record<string, string> = { peak: 'Peak', lowest: 'Lowest' }
const ZONE_UNITS = { length: 'm', width: 'm', widthShare: '', area: 'm²' }

function gaugeMeasures({ model, summary }: ScenarioResults): Measure[] {
  return model.gauges.flatMap(({ name: gauge }) => {
    const { maxLevel, substances } = summary.gauges[gauge]
    const carried = model.substances.flatMap((substance): Measure[] => {
      const answer = substances[substance.name]
      const measure = (figure: string, words: string, unit: string): Measure => ({
        path: formatPath(['gauges', gauge, 'substances', substance.name, figure]),
        label: `${words} ${substance.name} at ${gauge}`,
        unit,
        kind: unit === 's' ? 'time' : 'concentration',
        value: Reflect.get(answer, figure) ?? null,
      })
      const unit = concentrationUnit(substance)
      const limited = limitsOn(substance).map(({ figure, side, value }): Measure => ({
        ...measure(figure, FIGURES[figure] ?? `${side === 'upper' ? 'Highest' : 'Lowest'} mean of`, unit),
        limit: { side, value },
        verdict: answer.verdict ?? undefined,
      }))
      const isFloor = limited.length > 0 && substance.threshold === null
      return [
        ...(limited.length > 0 ? limited : [measure('peak', 'Peak', unit)]),
        ...(isFloor
          ? []
          : [measure('arrival', 'Arrival of', 's'), measure('timeAbove', 'Time above for', 's')]),
      ]
    })
    const level = { path: formatPath(['gauges', gauge, 'maxLevel']), label: `Highest level at ${gauge}` }
    return [...carried, { ...level, unit: 'm', kind: 'level', value: maxLevel } satisfies Measure]
  })
}

function zoneMeasures(results: ScenarioResults): Measure[] {
  if (results.model.mixingZones.length === 0) return []
  return mixingZones(results).flatMap(({ source, substance, checks }) =>
    checks.map(({ measure, value, limit, holds }): Measure => ({
      path: formatPath(['mixingZones', source, substance, measure]),
      label: `${{ length: 'Length', width: 'Width', widthShare: 'Share of the width', area: 'Area' }[measure]} of the mixing zone of ${substance} from ${source}`,
      unit: ZONE_UNITS[measure],
      kind: 'zone',
      value,
      limit: { side: 'upper', value: limit },
      verdict: holds === null ? 'not settled' : holds ? 'holds' : 'exceeded',
    })),
  )
}

const evenly = (series: Series, from: number, to: number): Series => {
  const times = Float64Array.from(
    { length: CURVE_POINTS },
    (_, k) => from + ((to - from) * k) / (CURVE_POINTS - 1),
  )
  return { times, values: times.map((time) => valueAt(series, time)) }
}

function sampledCurves({ model, curves }: ScenarioResults): SampledCurve[] {
  const { duration } = model
  const sampled = (label: string, unit: string, series: Series, limits: number[] = []): SampledCurve => ({
    ...{ label, unit, limits, duration },
    values: Float32Array.from(evenly(series, 0, duration).values),
  })
  return model.gauges.flatMap(({ name }, g) => [
    ...model.substances.map((substance, s) =>
      sampled(
        `${substance.name} at ${name}`,
        concentrationUnit(substance),
        curves.gauges[g].substances[s],
        limitsOn(substance).map(({ value }) => value),
      ),
    ),
    ...(model.flow.steady ? [] : [sampled(`Water level at ${name}`, 'm', curves.gauges[g].level)]),
  ])
}

function passedNodes({ model, maxima }: ScenarioResults): Member['passed'] {
  const nodes = model.mesh.x.length
  return model.substances.flatMap(({ name, threshold }, s) => {
    if (threshold === null) return []
    const bits = new Uint8Array(Math.ceil(nodes / 8))
    const { peak } = maxima.substances[s]
    for (let node = 0; node < nodes; node++) if (peak[node] > threshold) bits[node >> 3] |= 1 << (node & 7)
    return [{ substance: name, nodes, bits }]
  })
}

const MOST_CURVE_POINTS = 2000

function thinned(comparison: Comparison): Comparison {
  const { curve } = comparison
  if (!curve || curve.times.length <= MOST_CURVE_POINTS) return comparison
  const stride = Math.ceil(curve.times.length / MOST_CURVE_POINTS)
  const keeps = (_: number, k: number): boolean => k % stride === 0
  return { ...comparison, curve: { times: curve.times.filter(keeps), values: curve.values.filter(keeps) } }
}

export function memberOf(results: ScenarioResults, kind: StudyKind, values: StudyValues): Member {
  const { model, summary } = results
  return {
    ...{ scenario: model.name, values, summary },
    measures: [...gaugeMeasures(results), ...zoneMeasures(results)],
    ...(kind === 'sample' && { curves: sampledCurves(results), passed: passedNodes(results) }),
    ...(kind === 'calibrate' && {
      comparisons: model.observations.map((observation) => thinned(compareObservation(results, observation))),
    }),
  }
}

export const failedMember = (scenario: string, values: StudyValues, failure: string): Member => ({
  ...{ scenario, values, failure },
  ...{ summary: null, measures: [] },
})

/** Runs a model on a stored flow, or on its own where there is none. Frames are kept only if an answer needs them. */
export function runWithoutStoring(model: Model, kernels: Kernels, flow?: FlowStore): ScenarioResults {
  const store = memoryStore(flow)
  const needsFrames =
    model.mixingZones.length > 0 || model.observations.some(({ kind }) => kind === 'profile')
  return runInMemory(model, kernels, needsFrames ? store : { ...store, putFrame: () => {} })
}
