// Observations against the model.
import { levelsOf } from '../record/gauge.ts'
import { InputError } from '../base/errors.ts'
import { WET_DEPTH } from '../base/limits.ts'
import { nextEdge } from '../mesh/half-edges.ts'
import type { Model, Observation } from '../model/model.ts'
import { type Series, valueAt } from '../base/series.ts'
import type { ScenarioResults } from '../record/results.ts'
import type { Comparison, Fit } from './answer-types.ts'
import { mapValues, nearestFrame, VARIABLES, variableName } from '../presentation/variables.ts'
import { levelsAtMarks } from './timed-marks.ts'

type Of<Kind> = Extract<Observation, { kind: Kind }>

/** Bias, root-mean-square error, and the efficiency of Nash and Sutcliffe (1970): 1 − Σ(m − o)² / Σ(o − ō)². */
export function fitOf(observed: Float64Array, modelled: Float64Array): Fit {
  const count = observed.length
  if (count === 0) return { count, bias: null, rms: null, nse: null }
  const mean = observed.reduce((sum, value) => sum + value, 0) / count
  let error = 0
  let squares = 0
  let spread = 0
  observed.forEach((value, i) => {
    error += modelled[i] - value
    squares += (modelled[i] - value) ** 2
    spread += (value - mean) ** 2
  })
  const varies = observed.some((value) => value !== observed[0])
  return {
    count,
    bias: error / count,
    rms: Math.sqrt(squares / count),
    nse: varies ? 1 - squares / spread : null,
  }
}

const missing = (observation: Observation, what: string): InputError =>
  new InputError({
    cause: `The observations "${observation.name}" refer to ${what}, which these results do not have.`,
    remedy: 'Mend the name, or run the scenario again.',
  })

/** A substance's name comes after the water's quantities. */
function quantityOf(
  model: Model,
  observation: Of<'series' | 'profile'>,
): { key: 'level' | 'depth' | 'speed' | 'unitDischarge' | number; quantity: string; unit: string } {
  const key = observation.quantity
  if (key === 'level' || key === 'depth' || key === 'speed')
    return { key, quantity: VARIABLES[key].name, unit: VARIABLES[key].unit }
  if (key === 'unitDischarge') return { key, quantity: 'Unit discharge', unit: 'm²/s' }
  const substance = model.substances.findIndex(({ name }) => name === key)
  if (substance < 0) throw missing(observation, `the quantity "${key}"`)
  const quantity = variableName(model, { kind: 'concentration', substance, frame: 0 })
  return { key: substance, quantity, unit: VARIABLES.concentration.unit }
}

/** Pairs each observation from `from` to `to` with the curve's value there. */
function pairWith(
  observations: Series,
  curve: Series,
  from: number,
  to: number,
): Pick<Comparison, 'at' | 'observed' | 'modelled' | 'curve' | 'marks' | 'skipped' | 'fit'> {
  const usable = (_: number, i: number): boolean =>
    observations.times[i] >= from && observations.times[i] <= to && Number.isFinite(observations.values[i])
  const at = observations.times.filter(usable)
  const observed = observations.values.filter(usable)
  const modelled = at.map((time) => valueAt(curve, time))
  const skipped = observations.times.length - at.length
  return { at, observed, modelled, curve, marks: [], skipped, fit: fitOf(observed, modelled) }
}

function compareSeries({ model, curves }: ScenarioResults, observation: Of<'series'>): Comparison {
  const { kind, name, gauge, series } = observation
  const own = curves.gauges[model.gauges.findIndex((candidate) => candidate.name === gauge)]
  if (!own) throw missing(observation, `the gauge "${gauge}"`)
  const { key, ...labels } = quantityOf(model, observation)
  const { times, values } = own.depth
  const curve =
    typeof key === 'number'
      ? own.substances[key]
      : key === 'unitDischarge'
        ? { times, values: values.map((depth, i) => depth * valueAt(own.speed, times[i])) }
        : own[key]
  return { kind, name, gauge, time: null, ...labels, ...pairWith(series, curve, 0, model.duration) }
}

/** A mark is compared with the highest level at the nearest node that was ever wet. */
function compareMarks({ model, maxima }: ScenarioResults, { kind, name, marks }: Of<'marks'>): Comparison {
  const { x, y } = model.mesh
  const wet = Uint32Array.from(x.keys()).filter((node) => maxima.depth[node] > WET_DEPTH)
  const numbers = wet.length ? [...marks.values.keys()].filter((i) => Number.isFinite(marks.values[i])) : []
  const found = numbers.map((i) => {
    let best = { node: 0, squared: Infinity }
    for (const node of wet) {
      const squared = (x[node] - marks.x[i]) ** 2 + (y[node] - marks.y[i]) ** 2
      if (squared < best.squared) best = { node, squared }
    }
    return best
  })
  const observed = Float64Array.from(numbers, (i) => marks.values[i])
  const highest = levelsOf(model.bed, maxima)
  const modelled = Float64Array.from(found, ({ node }) => highest[node])
  return {
    kind,
    name,
    quantity: VARIABLES.maxLevel.name,
    unit: VARIABLES.maxLevel.unit,
    gauge: null,
    time: null,
    at: Float64Array.from(numbers, (i) => i + 1),
    observed,
    modelled,
    curve: null,
    marks: numbers.map((i, k) => ({ at: [marks.x[i], marks.y[i]], distance: Math.sqrt(found[k].squared) })),
    skipped: marks.values.length - numbers.length,
    fit: fitOf(observed, modelled),
  }
}

function compareTimedMarks(
  results: ScenarioResults,
  { kind, name, marks }: Of<'marks'>,
  at: number,
): Comparison {
  const { time, levels } = levelsAtMarks(results, marks, at)
  const isReached = at <= results.model.duration
  const numbers = [...levels.keys()].filter((i) => isReached && Number.isFinite(marks.values[i]))
  const observed = Float64Array.from(numbers, (i) => marks.values[i])
  const modelled = Float64Array.from(numbers, (i) => levels[i].level)
  return {
    ...{ kind, name, time, observed, modelled },
    quantity: VARIABLES.level.name,
    unit: VARIABLES.level.unit,
    gauge: null,
    at: Float64Array.from(numbers, (i) => i + 1),
    curve: null,
    marks: numbers.map((i) => ({ at: [marks.x[i], marks.y[i]], distance: levels[i].distance })),
    skipped: marks.values.length - numbers.length,
    fit: fitOf(observed, modelled),
  }
}

/** Values along x. On triangles, along the line through the middle of the mesh. */
function alongX({ mesh }: Model, values: Float64Array): Series {
  if (mesh.kind === 'channel') return { times: mesh.x, values }
  const { x, y, triangles } = mesh
  const middle = (y.reduce((a, b) => Math.min(a, b)) + y.reduce((a, b) => Math.max(a, b))) / 2
  const crossings = new Map<number, number>()
  triangles.forEach((a, corner) => {
    const b = triangles[nextEdge(corner)]
    if (y[a] > middle === y[b] > middle) return
    const [low, high] = y[a] < y[b] ? [a, b] : [b, a]
    const share = (middle - y[low]) / (y[high] - y[low])
    crossings.set(x[low] + share * (x[high] - x[low]), values[low] + share * (values[high] - values[low]))
  })
  const times = Float64Array.from(crossings.keys()).sort()
  return { times, values: times.map((at) => crossings.get(at)!) }
}

function compareProfile(results: ScenarioResults, observation: Of<'profile'>): Comparison {
  const { model, times } = results
  const { kind, name, profile } = observation
  const frame = nearestFrame(times, observation.time)
  const { key, ...labels } = quantityOf(model, observation)
  const { depth, u } = results.flow(frame)
  const values =
    typeof key === 'number'
      ? results.concentration(frame, key)
      : key === 'unitDischarge'
        ? depth.map((h, i) => h * u[i])
        : mapValues(results, { kind: key, frame })
  const curve = alongX(model, values)
  const span = model.mesh.kind === 'channel' ? model.mesh.faces : curve.times
  const pairs = pairWith(profile, curve, span[0], span.at(-1)!)
  return { kind, name, gauge: null, time: times[frame], ...labels, ...pairs }
}

export function compareObservation(results: ScenarioResults, observation: Observation): Comparison {
  if (observation.kind === 'series') return compareSeries(results, observation)
  if (observation.kind === 'marks' && observation.time !== undefined)
    return compareTimedMarks(results, observation, observation.time)
  return observation.kind === 'marks'
    ? compareMarks(results, observation)
    : compareProfile(results, observation)
}
