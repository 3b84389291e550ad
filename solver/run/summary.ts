// Puts a scenario's names on what its flow and its transport found.
import { describeProblem, type Problem } from '../base/errors.ts'
import { waterSources, type Model } from '../model/model.ts'
import type { Series } from '../base/series.ts'
import { substanceAnswer } from './limit-answer.ts'
import { withVerdicts } from './gauge-verdicts.ts'
import { outlooks, type Ending } from './outlook.ts'
import type { Cells } from '../mesh/cells.ts'
import { staysDry } from '../record/gauge.ts'
import type { FlowResult, RunResult, RunSummary, TransportResult } from '../record/results.ts'
import { unrefinable } from '../transport/refine/choose.ts'
import { shortClouds } from './short-clouds.ts'
import { structureCurves, structureSummary } from './structure-summary.ts'
import type { WaterAnswers } from './water-log.ts'

export interface Findings {
  flow: FlowResult
  reused: boolean
  water: WaterAnswers
  transport: TransportResult & { seconds: number; refine: number; wanted: number }
  cells: Cells
  ending: Ending
}

const UNJUDGED = { verdict: null, stillAbove: false, mayRise: false, unfinished: false }

const last = ({ values }: Series): number => values[values.length - 1]

const byName = <Item extends { name: string }, Value>(
  items: Item[],
  value: (index: number, item: Item) => Value,
): Record<string, Value> => Object.fromEntries(items.map((item, index) => [item.name, value(index, item)]))

function withNames(model: Model, problem: Problem): Problem {
  const things = { boundary: model.boundaries, source: waterSources(model) }
  const name = (_: string, kind: keyof typeof things, index: string): string =>
    things[kind][Number(index)].name
  return { ...problem, cause: problem.cause.replace(/\{(boundary|source) (\d+)\}/g, name) }
}

/** Such a gauge reads 0, which would pass for clean water. */
function dryGauges({ gauges, substances }: Model, { maxima }: FlowResult): Problem[] {
  return gauges
    .filter(({ stencil }) => substances.length > 0 && staysDry(stencil, maxima.depth))
    .map(({ name, at }) => ({
      cause: `The gauge "${name}" is dry throughout the run, so its concentrations of 0 say nothing about the river.`,
      remedy: 'If it stands for an intake, move it into the water.',
      at,
    }))
}

export function runResult(
  model: Model,
  { flow, reused, water, transport, cells, ending }: Findings,
): RunResult {
  const { mesh, substances } = model
  const carried = transport.substances
  const warnings = [
    ...model.warnings,
    ...flow.warnings.map((problem) => withNames(model, problem)),
    ...transport.warnings,
    ...unrefinable(model),
    ...dryGauges(model, flow),
    ...shortClouds(model, flow.maxima, carried, transport.refine),
  ]
  const structures = structureCurves(model, flow)
  const held = model.flow.steady ? model.duration : 1
  const summary: RunSummary = {
    scenario: model.name,
    mesh: {
      nodes: mesh.x.length,
      triangles: mesh.kind === 'channel' ? 0 : mesh.triangles.length / 3,
      area: mesh.area.reduce((sum, area) => sum + area, 0),
    },
    flow: {
      ...{ steps: flow.steps, cellUpdates: flow.cellUpdates, seconds: reused ? 0 : flow.seconds, reused },
      minDepth: flow.minDepth,
      volume: { ...flow.volume, in: held * flow.volume.in, out: held * flow.volume.out },
    },
    transport: {
      steps: transport.steps,
      seconds: transport.seconds,
      refine: transport.refine,
      refineWanted: transport.wanted,
    },
    substances: byName(substances, (s) => ({
      min: carried[s].min,
      max: carried[s].max,
      mass: carried[s].mass,
    })),
    boundaries: byName(model.boundaries, (b) => ({ discharge: last(water.boundaries[b]) })),
    structures: byName(model.structures, (k) => structureSummary(structures[k])),
    sections: byName(model.sections, (k) => ({
      discharge: last(water.sections[k]),
      mass: byName(substances, (s) => last(carried[s].sections[k])),
    })),
    gauges: byName(model.gauges, (g) => ({
      level: last(water.gauges[g].level),
      maxLevel: water.gauges[g].maxLevel,
      wetAt: water.gauges[g].wetAt,
      substances: byName(substances, (s, substance) => ({
        ...substanceAnswer(carried[s].gauges[g], water.gauges[g].depth, substance, carried[s].rangeEnds?.[g]),
        ...UNJUDGED,
      })),
    })),
    warnings: warnings.map(describeProblem),
  }
  const curves = {
    gauges: water.gauges.map(({ level, depth, speed }, g) => ({
      level,
      depth,
      speed,
      substances: carried.map(({ gauges }) => gauges[g]),
    })),
    sections: water.sections.map((discharge, k) => ({
      discharge,
      mass: carried.map(({ sections }) => sections[k]),
    })),
    boundaries: water.boundaries.map((discharge) => ({ discharge })),
    structures,
  }
  const outlook = outlooks(model, cells, curves, ending)
  return {
    summary: withVerdicts(model, { summary, curves, outlook, maxima: flow.maxima }),
    curves,
    outlook,
    warnings,
    maxima: {
      ...flow.maxima,
      substances: carried.map(({ maxima }) => maxima),
      ...(transport.fine && { fine: transport.fine }),
    },
  }
}
