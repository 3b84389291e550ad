// Where water and substances enter and leave the model.
import type { Cells } from '../mesh/cells.ts'
import { waterSources, type Model, type Source } from '../model/model.ts'
import { constantSeries, firstAbove, valueAt, type Series } from '../base/series.ts'

export type Release = Extract<Source, { kind: 'mass' }>

/** The open faces, then the nodes of each water source: the order of a window's `open` and `sources`. */
export interface Ports {
  cell: Uint32Array
  /** Boundaries are numbered first, then water sources. */
  owner: Uint32Array
}

export function listPorts(model: Model, cells: Cells): Ports {
  const cell = [...cells.open.cell]
  const owner = cell.map((_, face) => firstAbove(cells.open.start, face) - 1)
  waterSources(model).forEach(({ stencil }, source) => {
    for (const node of stencil.nodes) {
      cell.push(cells.cellOf[node])
      owner.push(model.boundaries.length + source)
    }
  })
  return { cell: Uint32Array.from(cell), owner: Uint32Array.from(owner) }
}

/** A substance's concentration in each owner's inflow. Null where it is the inner cell's. */
export function inflowConcentrations(model: Model, substance: number): (Series | null)[] {
  const clean = constantSeries(0)
  return [
    ...model.boundaries.map(
      ({ concentration, condition }) =>
        concentration[substance] ?? (condition.kind === 'free' ? null : clean),
    ),
    ...waterSources(model).map(({ concentration }) => concentration[substance] ?? clean),
  ]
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
