// The curves of water that a scenario takes from the flow's windows: discharges, and gauges that the flow did not know.
import { recordLayout, type RecordLayout } from '../record/layout.ts'
import { linkedCells, linkedVolumes } from '../record/linked-cells.ts'
import type { FlowWindow } from '../record/window.ts'
import { ARRIVAL_DEPTH } from '../base/limits.ts'
import type { Cells } from '../mesh/cells.ts'
import { across, crossings, type Crossings } from '../mesh/crossings.ts'
import type { Gauge, Model } from '../model/model.ts'
import { seriesFromPairs, valueAt, type Series } from '../base/series.ts'
import { Curve } from '../base/curve.ts'
import { terrainUnder } from '../model/subgrid.ts'
import { levelsOf, sampleWater } from '../record/gauge.ts'
import type { Point } from '../base/errors.ts'
import type { FlowFrame, FlowResult, GaugeFlow } from '../record/results.ts'
import type { FlowStore, Snapshot } from '../record/store.ts'

export interface WaterAnswers {
  boundaries: Series[]
  sections: Series[]
  gauges: GaugeFlow[]
}

export class WaterLog {
  private readonly model: Model
  private readonly cells: Cells
  private readonly sections: Crossings[]
  private readonly layout: RecordLayout
  /** For each boundary, and then each section. */
  private readonly discharges: Curve[]
  /** For each gauge: the depths at its nodes, now and over time. */
  private readonly nodeDepths: Float64Array[]
  private readonly heights: Curve[][]

  constructor(model: Model, cells: Cells, snapshot?: Snapshot) {
    const saved = snapshot as
      { discharges: Series[]; nodeDepths: Float64Array[]; heights: Series[][] } | undefined
    this.model = model
    this.cells = cells
    this.layout = recordLayout(model, cells)
    const linked = linkedCells(cells, this.layout.links)
    this.sections = model.sections.map(({ line }) => crossings(linked, line))
    this.discharges = [...model.boundaries, ...model.sections].map((_, k) => new Curve(saved?.discharges[k]))
    this.nodeDepths = model.gauges.map(
      ({ stencil }, g) =>
        saved?.nodeDepths[g].slice() ?? Float64Array.from(stencil.nodes, (node) => model.initial.depth[node]),
    )
    this.heights = this.nodeDepths.map((depths, g) =>
      Array.from(depths, (_, k) => new Curve(saved?.heights[g][k])),
    )
    if (!saved) this.noteHeights(0)
  }

  add(window: FlowWindow): void {
    const { start, end } = window
    this.totals(window).forEach((volume, k) => {
      if (start === 0) this.discharges[k].add(0, volume / end)
      this.discharges[k].add((start + end) / 2, volume / (end - start))
    })
    if (this.model.flow.steady) return
    this.model.gauges.forEach(({ stencil }, g) =>
      stencil.nodes.forEach(
        (node, k) => (this.nodeDepths[g][k] += this.rise(this.cells.cellOf[node], window)),
      ),
    )
    this.noteHeights(end)
  }

  snapshot(): Snapshot {
    return {
      discharges: this.discharges.map((curve) => curve.series()),
      nodeDepths: this.nodeDepths.map((depths) => depths.slice()),
      heights: this.heights.map((curves) => curves.map((curve) => curve.series())),
    }
  }

  finish(flow: FlowResult, store: FlowStore): WaterAnswers {
    const { boundaries, gauges, duration } = this.model
    this.totals(flow.finalRates).forEach((rate, k) => this.discharges[k].add(duration, rate))
    const discharges = this.discharges.map((curve) => curve.series())
    const known = gauges.map(({ at }) =>
      flow.gauges.find((other) => other.at[0] === at[0] && other.at[1] === at[1]),
    )
    const others = known.includes(undefined) ? this.fromFrames(flow, store) : []
    return {
      boundaries: discharges.slice(0, boundaries.length),
      sections: discharges.slice(boundaries.length),
      gauges: known.map((gauge, g) => gauge ?? others[g]),
    }
  }

  private totals(volumes: FlowResult['finalRates']): number[] {
    const [faces, open] = [linkedVolumes(this.layout.links, volumes), volumes.open]
    const { start } = this.cells.open
    const entering = this.model.boundaries.map((_, b) =>
      open.subarray(start[b], start[b + 1]).reduce((sum, part) => sum + part, 0),
    )
    return [...entering, ...this.sections.map((section) => across(section, faces))]
  }

  private rise(cell: number, { faces, open, sources, links }: FlowWindow): number {
    const ports = this.layout.ports.cell
    const { from, to } = this.layout.links
    const { around, area } = this.cells
    let gain = 0
    for (let k = around.start[cell]; k < around.start[cell + 1]; k++)
      gain += around.cell[k] < cell ? faces[around.face[k]] : -faces[around.face[k]]
    for (let port = ports.indexOf(cell); port >= 0; port = ports.indexOf(cell, port + 1))
      gain += port < open.length ? open[port] : sources[port - open.length]
    links.forEach((volume, k) => (gain += to[k] === cell ? volume : from[k] === cell ? -volume : 0))
    return gain / area[cell]
  }

  private noteHeights(time: number): void {
    this.heights.forEach((curves, g) => curves.forEach((curve, k) => curve.add(time, this.nodeDepths[g][k])))
  }

  /** A gauge's level and depth from the windows. `seen` has, for each of its nodes, the level at each depth that a frame shows. */
  private heightsOf(g: number, terrain: number | undefined, seen: Map<number, number>[]): Series[] {
    const { nodes, weights } = this.model.gauges[g].stencil
    const bed = Array.from(nodes, (node) => this.model.bed[node])
    const depths = this.heights[g].map((curve) => curve.series())
    const rises = seen.map((levels) =>
      seriesFromPairs([...levels].map(([h, level]): Point => [h, level - h]).sort((a, b) => a[0] - b[0])),
    )
    const times = Float64Array.from(new Set(depths.flatMap((series) => [...series.times]))).sort()
    const samples = Array.from(times, (time) => {
      const depth = Float64Array.from(depths, (series) => valueAt(series, time))
      const level =
        terrain === undefined
          ? undefined
          : depth.map((h, k) => h + (seen[k].size ? valueAt(rises[k], h) : bed[k]))
      return sampleWater(
        { nodes: nodes.map((_, k) => k), weights },
        bed,
        { depth, level, u: depth, v: depth },
        terrain,
      )
    })
    return (['level', 'depth'] as const).map((name) => ({
      times,
      values: Float64Array.from(samples, (row) => row[name]),
    }))
  }

  /** Speeds come from the frames, and the highest level and the time of wetting from those of the gauge's nodes. */
  private fromFrames({ maxima }: FlowResult, store: FlowStore): GaugeFlow[] {
    const { gauges, bed, frameTimes, flow, duration } = this.model
    const times = flow.steady ? Float64Array.of(0, duration) : frameTimes
    const terrains = gauges.map(({ at }) => terrainUnder(this.model, at))
    const seen = gauges.map(({ stencil }) => Array.from(stencil.nodes, () => new Map<number, number>()))
    const note = (water: Pick<FlowFrame, 'depth' | 'level'>): void => {
      const levels = levelsOf(bed, water)
      gauges.forEach(({ stencil }, g) =>
        stencil.nodes.forEach(
          (node, k) => water.depth[node] > 0 && seen[g][k].set(water.depth[node], levels[node]),
        ),
      )
    }
    note(maxima)
    const samples = Array.from(times, (_, index) => {
      const frame = store.frame(flow.steady ? 0 : index)
      note(frame)
      return gauges.map(({ stencil }, g) => sampleWater(stencil, bed, frame, terrains[g]))
    })
    return gauges.map(({ at, stencil }: Gauge, g) => {
      const framed = (name: 'level' | 'depth' | 'speed'): Series => ({
        times,
        values: Float64Array.from(samples, (row) => row[g][name]),
      })
      const [level, depth] = flow.steady
        ? [framed('level'), framed('depth')]
        : this.heightsOf(g, terrains[g], seen[g])
      const highest = sampleWater(stencil, bed, { ...maxima, u: maxima.speed, v: maxima.speed }, terrains[g])
      const wetTimes = [...stencil.nodes]
        .filter((node, k) => stencil.weights[k] > 0 && maxima.wetAt[node] >= 0)
        .map((node) => maxima.wetAt[node])
      const wetAt = highest.depth > ARRIVAL_DEPTH ? Math.min(...wetTimes) : null
      return { at, level, depth, speed: framed('speed'), maxLevel: highest.level, wetAt }
    })
  }
}
