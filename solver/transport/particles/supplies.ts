// What brings a substance into the model, and how its particles are shared out.
import type { Point } from '../../base/errors.ts'
import { waterSources, type Source } from '../../model/model.ts'
import { constantSeries, maxOver, meanOver, type Series } from '../../base/series.ts'
import { holdsValue, inflowConcentrations, isSudden, massReleases, type Release } from '../ports.ts'
import type { FlowState } from '../flow-state.ts'

/** One place where a supply enters. */
export interface Inlet {
  cell: number
  /** Its open face, or −1 at a source. */
  face: number
  /** The exact place of a source that has no radius. */
  at: Point | null
}

/** A boundary, a water source, or a release of mass over time. */
export interface Supply {
  inlets: Inlet[]
  bringsWater: boolean
  /** The grams that the case leads one to expect from it. */
  expected: number
  /** The part of a span in which it may bring something. It is empty if the second is no later than the first. */
  within(from: number, to: number): [number, number]
  /** Grams through an inlet in such a part. `inside` is the concentration in the inlet's cell. */
  grams(inlet: number, from: number, to: number, inside: number): number
}

export function listSupplies(water: FlowState, substance: number): Supply[] {
  const releases = massReleases(water.model).filter((each) => !isSudden(each) && each.mass[substance] > 0)
  return [
    ...inflowConcentrations(water.model, substance).flatMap((series, owner) =>
      series?.values.every((value) => value === 0) ? [] : [waterSupply(water, owner, series)],
    ),
    ...releases.map((release) =>
      massSupply(water, release, water.perAmount(substance) * release.mass[substance]),
    ),
  ]
}

export function inletsOf(water: FlowState, source: Source): Inlet[] {
  const { nodes } = source.stencil
  const at = source.radius === 0 && !source.line ? source.at : null
  return Array.from(nodes, (node) => ({ cell: water.cells.cellOf[node], face: -1, at }))
}

function massSupply(water: FlowState, release: Release, grams: number): Supply {
  const { start, end, stencil } = release
  const rate = grams / (end - start)
  return {
    inlets: inletsOf(water, release),
    bringsWater: false,
    expected: rate * Math.max(0, Math.min(end, water.model.duration) - start),
    within: (from, to) => [Math.max(from, start), Math.min(to, end)],
    grams: (inlet, from, to) => rate * stencil.weights[inlet] * (to - from),
  }
}

/** Without a series, water enters with the inner cell's concentration. */
function waterSupply(water: FlowState, owner: number, series: Series | null): Supply {
  const { model, ports, portRates } = water
  const own = [...ports.owner.keys()].filter((port) => ports.owner[port] === owner)
  const { kind, index } = water.layout.owners[owner]
  const source = kind === 'source' ? waterSources(model)[index] : undefined
  const flowsIn = (): boolean => own.some((port) => portRates[port] > 0)
  return {
    inlets: source
      ? inletsOf(water, source)
      : own.map((port) => ({ cell: ports.cell[port], face: kind === 'boundary' ? port : -1, at: null })),
    bringsWater: true,
    expected: !series
      ? 0
      : source
        ? load(source.discharge, series, source.start, Math.min(source.end, model.duration))
        : kind === 'rain'
          ? rainLoad(water, index, series)
          : boundaryLoad(water, owner, series),
    within: (from, to) => [from, flowsIn() && !(series && holdsValue(series, 0, from, to)) ? to : from],
    grams: (inlet, from, to, inside) =>
      Math.max(0, portRates[own[inlet]]) * (to - from) * (series ? meanOver(series, from, to) : inside),
  }
}

function rainLoad({ model }: FlowState, index: number, series: Series): number {
  const { nodes, intensity } = model.rain[index]
  return (
    nodes.reduce((sum, node) => sum + model.mesh.area[node], 0) * load(intensity, series, 0, model.duration)
  )
}

/** Where no discharge is given, the guess is one filling of the model. */
function boundaryLoad({ model }: FlowState, boundary: number, series: Series): number {
  const { condition } = model.boundaries[boundary]
  if ('discharge' in condition) return load(condition.discharge, series, 0, model.duration)
  const level = 'level' in condition ? maxOver(condition.level, 0, model.duration) : -Infinity
  const volume = model.mesh.area.reduce(
    (sum, area, node) => sum + area * Math.max(model.initial.depth[node], level - model.bed[node]),
    0,
  )
  return load(constantSeries(volume / model.duration), series, 0, model.duration)
}

/** The integral of inflow × concentration, nearly enough. */
function load(discharge: Series, concentration: Series, from: number, to: number): number {
  const knots = [...discharge.times, ...concentration.times].filter((time) => time > from && time < to)
  const times = Float64Array.from([from, ...knots, Math.max(from, to)]).sort()
  let grams = 0
  for (let k = 1; k < times.length; k++) {
    const [start, end] = [times[k - 1], times[k]]
    grams +=
      Math.max(0, meanOver(discharge, start, end)) * meanOver(concentration, start, end) * (end - start)
  }
  return grams
}

/** Whole numbers in proportion to the masses, at least 1 for any mass, that add up to `count` where they can. */
export function shareOut(count: number, masses: number[]): number[] {
  const total = masses.reduce((sum, mass) => sum + mass, 0)
  const shares = masses.map((mass) => (mass > 0 ? Math.max(1, Math.round((count * mass) / total)) : 0))
  const largest = masses.reduce((best, mass, k) => (mass > masses[best] ? k : best), 0)
  const missing = count - shares.reduce((sum, share) => sum + share, 0)
  if (total > 0) shares[largest] = Math.max(1, shares[largest] + missing)
  return shares
}
