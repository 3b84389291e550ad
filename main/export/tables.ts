// The CSV exports. Their columns are public: see docs/exports.md.
import {
  amountUnit,
  concentrationUnit,
  csvLine,
  firstAbove,
  shownUnit,
  valueAt,
  type Curves,
  type Model,
  type ParticleCloud,
  type Series,
} from '../../solver/index.ts'
import { placed } from './converted.ts'
import { stepCount, withBed, type Dataset } from './dataset.ts'
import type { Encoded, Pieces } from './output.ts'

/** A script that goes by the headings would take one of two such columns for the other. */
function table(headings: string[], rows: Pieces): Encoded {
  const repeated = new Set(headings.filter((heading, i) => headings.indexOf(heading) < i))
  function* pieces(): Pieces {
    yield csvLine(headings)
    yield* rows
  }
  return {
    pieces: pieces(),
    warnings: [...repeated].map(
      (heading) => `Two columns are headed "${heading}". Rename the substance to tell them apart.`,
    ),
  }
}

/** A row for each node. With `timed`, a row for each node and step, with the time in front. */
export function nodeTable(dataset: Dataset, timed: boolean): Encoded {
  const { model, fields, times, read } = withBed(dataset)
  const { x, y, area } = model.mesh
  function* rows(): Pieces {
    for (let step = 0; step < stepCount(dataset); step++) {
      const columns = [x, y, area, ...read(step)]
      const start = timed ? `${times?.[step]},` : ''
      for (let node = 0; node < x.length; node++) yield start + csvLine(columns.map((column) => column[node]))
    }
  }
  return table([...(timed ? ['time'] : []), 'x', 'y', 'area', ...fields.map(({ name }) => name)], rows())
}

/** Where a curve jumps, it has two values at one time. The greater is the one to keep. */
function greatestAt(series: Series, time: number): number {
  let value = valueAt(series, time)
  for (let i = firstAbove(series.times, time) - 1; i >= 0 && series.times[i] === time; i--)
    value = Math.max(value, series.values[i])
  return value
}

/** A row for every time that any curve has, so that each keeps its own peaks. */
export function gaugeTable(model: Model, curves: Curves): Encoded {
  const quantities = ['level', 'depth', 'speed', ...model.substances.map(({ name }) => name)]
  const columns = curves.gauges.flatMap(({ level, depth, speed, substances }) => [
    level,
    depth,
    speed,
    ...substances,
  ])
  const units = ['m', 'm', 'm/s', ...model.substances.map(concentrationUnit)].map(shownUnit)
  const times = new Set([0, model.duration])
  for (const series of columns) for (const time of series.times) times.add(time)
  function* rows(): Pieces {
    for (const time of Float64Array.from(times).sort())
      yield csvLine([
        time,
        ...columns.map((series, i) => units[i % units.length].show(greatestAt(series, time))),
      ])
  }
  return table(
    ['time', ...model.gauges.flatMap(({ name }) => quantities.map((of) => `${name}.${of}`))],
    rows(),
  )
}

export function* particleTable(model: Model, clouds: ParticleCloud[]): Pieces {
  yield csvLine(['substance', 'x', 'y', 'mass'])
  for (const [s, { x, y, mass }] of clouds.entries()) {
    const { show } = shownUnit(amountUnit(model.substances[s]))
    for (let i = 0; i < x.length; i++)
      yield csvLine([model.substances[s].name, ...placed([x[i], y[i]]), show(mass[i])])
  }
}
