// What may still come to a gauge after the run has ended.
//
// Two things bound it. With nothing more released, no concentration passes the highest one now upstream. And the change
// over the run's last tenth obeys the transport equation without its sources, so where nothing upstream is rising, the
// gauge cannot rise either. Where something is, it is taken to go on at that rate for as long again as the run has lasted.
import { WET_DEPTH } from '../base/limits.ts'
import { maxOver, meanOver, type Series } from '../base/series.ts'
import type { Cells } from '../mesh/cells.ts'
import { cellWidth, type ChannelMesh } from '../mesh/mesh.ts'
import type { Model, Source } from '../model/model.ts'
import { predictedDispersion } from '../model/predicted-dispersion.ts'
import { influencesOn, losesAtAll, onlyLoses } from '../reactions/coupling.ts'
import type { Curves, FlowFrame, Range } from '../record/results.ts'
import { upstreamOf } from './upstream.ts'

/** The share of the run after which the concentrations are kept, to be compared with the last ones. */
export const LATE = 0.9

/** Each substance's concentration at each node, at one time. */
export interface Concentrations {
  time: number
  fields: Float64Array[]
}

/** How a run ended. */
export interface Ending {
  flow: FlowFrame
  late: Concentrations
  last: Float64Array[]
}

/**
 * In a tenth of the run, a node is changing if it gains the share `node` of what it holds over the background. Together
 * such nodes must gain the share `mass` of all that is upstream. Particles are noisy, and need wider margins.
 */
const CHANGING = { volumes: { node: 0.02, mass: 0.002 }, particles: { node: 0.3, mass: 0.03 } }
/** A curve that passes its earlier extreme by less than this share of its rise has levelled off, or repeats itself. */
const LEVEL = 0.005
/** The shear velocity is at most about this share of the speed. */
const MOST_SHEAR = 0.2
/** A boundary's flow has turned if this share of its greatest discharge went the other way. */
const TURNED = 0.05

const flipped = ({ times, values }: Series, sign: number): Series =>
  sign > 0 ? { times, values } : { times, values: values.map((value) => -value) }

const carries = (source: Source, substance: number): boolean =>
  source.kind === 'mass'
    ? source.mass[substance] > 0
    : source.concentration[substance].values.some((value) => value !== 0)

/** A release that stops with the run stands for one that goes on. */
export const goesOn = ({ duration }: Model, source: Source, substance: number): boolean =>
  carries(source, substance) &&
  source.end >= duration &&
  source.end > source.start &&
  (source.kind === 'mass' || maxOver(source.concentration[substance], duration, source.end) > 0)

/** It starts after the run, or then releases more than it has yet. */
function isPending({ duration }: Model, source: Source, substance: number): boolean {
  if (!carries(source, substance)) return false
  if (source.start >= duration) return true
  const grows = (series: Series): boolean =>
    maxOver(series, duration, source.end) > (1 + LEVEL) * maxOver(series, source.start, duration)
  return (
    source.kind === 'water' &&
    source.end > duration &&
    [source.discharge, source.concentration[substance]].some(grows)
  )
}

/** In a tide, or in a basin that sloshes, the water downstream may come back. */
function turns({ duration, flow, boundaries }: Model, curves: Curves): boolean {
  if (flow.steady) return false
  const hasTurned = ({ discharge }: Curves['boundaries'][number]): boolean => {
    const [up, down] = [1, -1].map((sign) => maxOver(flipped(discharge, sign), duration / 4, duration))
    return Math.min(up, down) > TURNED * Math.max(up, down)
  }
  return boundaries.length < 2 || curves.boundaries.some(hasTurned)
}

function dispersionAlong(
  { transport: { dispersion }, mesh }: Model,
  { depth, u, v }: FlowFrame,
): (node: number) => number {
  if (typeof dispersion === 'number') return () => dispersion
  if ('values' in dispersion) return (node) => dispersion.values[node]
  if ('predicted' in dispersion)
    return (node) => {
      const [width, speed] = [cellWidth(mesh as ChannelMesh, node), Math.abs(u[node])]
      return dispersion.predicted * predictedDispersion(width, depth[node], speed, MOST_SHEAR * speed)
    }
  return (node) => dispersion.along * depth[node] * MOST_SHEAR * Math.hypot(u[node], v[node])
}

/** The water upstream of one gauge, for one substance. With `sign` −1 all concentrations are turned over. */
class Approach {
  private readonly model: Model
  private readonly ending: Ending
  private readonly nodes: number[]
  private readonly substance: number
  private readonly sign: number

  constructor(model: Model, ending: Ending, nodes: number[], substance: number, sign: number) {
    this.model = model
    this.ending = ending
    this.nodes = nodes
    this.substance = substance
    this.sign = sign
  }

  /** The highest that `gauge` may yet read. `sources` are those upstream. */
  highest(gauge: Series, sources: Source[], turning: boolean): number {
    const { model, substance, sign } = this
    const { duration } = model
    const curve = flipped(gauge, sign)
    const now = curve.values.at(-1)!
    // A reaction may take a concentration past all that are upstream, and a release of another substance may drive it.
    const reacts = !onlyLoses(model, substance) || (sign < 0 && losesAtAll(model, substance))
    const drivers = reacts ? influencesOn(model, substance) : []
    if (sources.some((source) => drivers.some((driver) => isPending(model, source, driver)))) return Infinity
    const own = sign > 0 ? sources.filter((source) => carries(source, substance)) : []
    if (own.some((source) => isPending(model, source, substance))) return Infinity
    const lasting = own.filter((source) => goesOn(model, source, substance))
    const last = this.ending.last[substance]
    const top = this.nodes.reduce((most, node) => Math.max(most, sign * last[node]), now)
    const { inflow, newInflow } = this.inflows()
    const bound = lasting.length || reacts ? Infinity : Math.max(top, inflow)
    // Under a changing flow a lasting release never levels off, but its peaks come to repeat themselves.
    const before = maxOver(curve, 0, 0.75 * duration)
    // So do those of a reaction that follows the sun.
    const hasCycled =
      before - now > 0 &&
      maxOver(curve, 0.75 * duration, duration) > before - LEVEL * (before - curve.values[0])
    const repeats = maxOver(curve, 0.75 * duration, duration) - before < LEVEL * (before - curve.values[0])
    if (
      repeats &&
      (reacts ? hasCycled : !model.flow.steady && lasting.length > 0 && lasting.length === own.length)
    )
      return Math.max(before, newInflow)
    if (turning && bound < Infinity) return bound
    const growth = Math.max(this.growth(), this.ownGrowth(curve))
    return Math.max(newInflow, Math.min(bound, now + growth))
  }

  /** The highest concentration that the boundaries will bring, and the same if that is more than they have brought yet. */
  private inflows(): { inflow: number; newInflow: number } {
    const { boundaries, duration } = this.model
    let [inflow, newInflow] = [-Infinity, -Infinity]
    for (const { concentration } of boundaries) {
      if (!concentration[this.substance]) continue
      const series = flipped(concentration[this.substance]!, this.sign)
      const coming = maxOver(series, duration, Infinity)
      inflow = Math.max(inflow, coming)
      if (coming > maxOver(series, 0, duration)) newInflow = Math.max(newInflow, coming)
    }
    return { inflow, newInflow }
  }

  /** The fastest rise upstream, kept up for the length of the run. */
  private growth(): number {
    const { model, nodes, sign, substance } = this
    const { flow, late, last } = this.ending
    const tenths = (model.duration - late.time) / ((1 - LATE) * model.duration)
    const margins = CHANGING[model.transport.method === 'particles' ? 'particles' : 'volumes']
    const background = nodes.reduce((least, node) => Math.min(least, sign * last[substance][node]), Infinity)
    let [held, gained, fastest] = [0, 0, 0]
    for (const node of nodes) {
      const volume = model.mesh.area[node] * flow.depth[node]
      const excess = sign * last[substance][node] - background
      const gain = excess - Math.max(0, sign * late.fields[substance][node] - background)
      held += excess * volume
      if (!(gain > margins.node * Math.min(1, tenths) * excess)) continue
      gained += gain * volume
      fastest = Math.max(fastest, gain)
    }
    return gained > margins.mass * Math.min(1, tenths) * held ? fastest / (tenths * (1 - LATE)) : 0
  }

  private ownGrowth(curve: Series): number {
    const { duration, transport } = this.model
    const tenth = (1 - LATE) * duration
    if (transport.method !== 'particles')
      return Math.max(0, curve.values.at(-1)! - meanOver(curve, duration - tenth / 5, duration)) * 100
    const [first, before, lately] = [3, 2, 1].map((back) =>
      meanOver(curve, duration - back * tenth, duration - (back - 1) * tenth),
    )
    // A small rise in one tenth alone is noise.
    const { node: large, mass: small } = CHANGING.particles
    const rises = (gain: number, share: number): boolean => gain > share * Math.abs(lately - curve.values[0])
    const gain = lately - before
    return rises(gain, large) || (rises(gain, small) && rises(before - first, small)) ? gain / (1 - LATE) : 0
  }
}

/** For each gauge and substance, the lowest and the highest concentration that may still come. */
export function outlooks(model: Model, cells: Cells, curves: Curves, ending: Ending): Range[][] {
  if (model.substances.length === 0) return model.gauges.map(() => [])
  const turning = turns(model, curves)
  const dispersion = turning ? () => Infinity : dispersionAlong(model, ending.flow)
  return model.gauges.map(({ stencil }, g) => {
    const nodes = upstreamOf(model, cells, ending.flow, stencil.nodes, dispersion)
    const upstream = new Set(nodes)
    // A source on dry ground may drain anywhere.
    const sources = model.sources.filter(
      ({ stencil: { nodes: own } }) =>
        own.some((node) => upstream.has(node)) || own.every((node) => !(ending.flow.depth[node] > WET_DEPTH)),
    )
    return model.substances.map((_, s) => {
      const [high, low] = [1, -1].map(
        (sign) =>
          sign *
          new Approach(model, ending, nodes, s, sign).highest(
            curves.gauges[g].substances[s],
            sources,
            turning,
          ),
      )
      return { low, high }
    })
  })
}
