// Where water and substances enter and leave the model.
import type { Cells } from '../mesh/cells.ts'
import { waterSources, type Model, type Source } from '../model/model.ts'
import { portOwners, recordLayout, type RecordLayout } from '../record/layout.ts'
import { constantSeries, firstAbove, valueAt, type Series } from '../base/series.ts'

export type Release = Extract<Source, { kind: 'mass' }>

/** In the order of a window's `open` and `sources`. The owners are the layout's: boundaries first, then water sources. */
export type Ports = RecordLayout['ports']

export const listPorts = (model: Model, cells: Cells): Ports => recordLayout(model, cells).ports

/** A substance's concentration in each owner's inflow. Null where it is the inner cell's. */
export function inflowConcentrations(model: Model, substance: number): (Series | null)[] {
  const clean = constantSeries(0)
  const sources = waterSources(model)
  return portOwners(model).map(({ kind, index }) => {
    if (kind === 'source') return sources[index].concentration[substance] ?? clean
    if (kind === 'rain') return model.rain[index].concentration[substance] ?? clean
    if (kind !== 'boundary') return clean
    const { concentration, condition } = model.boundaries[index]
    return concentration[substance] ?? (condition.kind === 'free' ? null : clean)
  })
}

export const massReleases = (model: Model): Release[] =>
  model.sources.filter((source) => source.kind === 'mass')

export const isSudden = (release: Release): boolean => release.end <= release.start

export function holdsValue(series: Series, value: number, from: number, to: number): boolean {
  const { times, values } = series
  if (valueAt(series, from) !== value || valueAt(series, to) !== value) return false
  for (let k = firstAbove(times, from); k < times.length && times[k] < to; k++)
    if (values[k] !== value) return false
  return true
}
