// What a scenario says of its structures, from the flow's log of them.
import type { Series } from '../base/series.ts'
import { rangeOf } from '../mesh/plane.ts'
import type { Model } from '../model/model.ts'
import type { FlowResult, StructureFlow, StructureSummary } from '../record/results.ts'

/** A steady flow's one reading holds to the end. */
export function structureCurves({ flow, duration }: Model, { structures = [] }: FlowResult): StructureFlow[] {
  if (!flow.steady) return structures
  const held = ({ values: [value] }: Series): Series => ({
    times: Float64Array.of(0, duration),
    values: Float64Array.of(value, value),
  })
  return structures.map(({ discharge, levels, ...rest }) => ({
    ...rest,
    discharge: held(discharge),
    levels: [held(levels[0]), held(levels[1])],
  }))
}

export function structureSummary({
  discharge,
  levels,
  maxDischarge,
  regimes,
}: StructureFlow): StructureSummary {
  const last = discharge.values.at(-1)!
  const [upstream, downstream] = last < 0 ? [levels[1], levels[0]] : levels
  const [least, most] = rangeOf(discharge.values)
  return {
    discharge: last,
    maxDischarge,
    upstreamLevel: upstream.values.at(-1)!,
    downstreamLevel: downstream.values.at(-1)!,
    maxUpstreamLevel: rangeOf(levels[-least > most ? 1 : 0].values)[1],
    regime: regimes.at(-1)!.regime,
  }
}
