// Where water and substances enter and leave the model.
import { waterSources, type Model, type Source } from '../model/model.ts'
import { portOwners } from '../record/layout.ts'
import { constantSeries, firstAbove, valueAt, type Series } from '../base/series.ts'

export type Release = Extract<Source, { kind: 'mass' }>

/** A substance's concentration in each owner's inflow. Null where it is the inner cell's. */
export function inflowConcentrations(model: Model, substance: number): (Series | null)[] {
  const clean = constantSeries(0)
  const sources = waterSources(model)
  return portOwners(model).map(({ kind, index }) => {
    if (kind === 'source') return sources[index].concentration[substance] ?? clean
    if (kind === 'rain') return model.rain[index].concentration[substance] ?? clean
    // Evaporation brings water only when a flow is run backwards, and then it must not dilute.
    if (kind !== 'boundary') return kind === 'evaporation' ? null : clean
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
