// The answers of a run that the check gives ranges to.
import { valueAtPath } from '../../case/paths.ts'
import type { ScenarioResults } from '../../record/results.ts'
import { DUST } from '../../run/gauge-verdicts.ts'
import { MEASURES, zoneSizes } from '../mixing-zone.ts'
import { gaugePath, levelPath, zonePath } from './paths.ts'
import type { Figure, ZoneMeasure } from './types.ts'

/** The least half-width of a range, as a share of the answer. For a level it is a share of the depth. */
const FLOORS: Record<Figure['kind'], number> = {
  ...{ maxLevel: 0.003, arrival: 0.01, peak: 0.02, lowest: 0.02, highestMean: 0.02, lowestMean: 0.02 },
  ...{ timeAbove: 0.02, timeBelow: 0.02, length: 0.02, width: 0.02, widthShare: 0.02, area: 0.02 },
}

const AT_GAUGES = [
  'peak',
  'arrival',
  'timeAbove',
  'lowest',
  'timeBelow',
  'highestMean',
  'lowestMean',
] as const

export type FlooredFigure = Figure & { floor: number }

function gaugeFigures({ model, summary, curves }: ScenarioResults): FlooredFigure[] {
  return model.gauges.flatMap(({ name: place }, g): FlooredFigure[] => {
    const depth = curves.gauges[g].depth.values.reduce((most, each) => Math.max(most, each), 0)
    const path = levelPath(place)
    const value = summary.gauges[place].maxLevel
    const carried = model.substances.flatMap(({ name: substance, threshold, minimum }, s) => {
      const [start] = curves.gauges[g].substances[s].values
      return AT_GAUGES.flatMap((kind) => {
        const path = gaugePath(place, substance, kind)
        const value = valueAtPath(summary, path)
        const isOfPeak = kind === 'peak' || kind === 'timeAbove' || kind === 'highestMean'
        if (typeof value !== 'number' || (isOfPeak && threshold === null && minimum !== undefined)) return []
        // A background is known exactly: only what the run adds to it is in doubt.
        const isTime = kind === 'arrival' || kind.startsWith('time')
        const floor = isTime
          ? FLOORS[kind] * value
          : FLOORS[kind] * Math.abs(value - start) + DUST * summary.substances[substance].max
        return { path, kind, place, substance, value, floor }
      })
    })
    return [
      { path, kind: 'maxLevel', place, substance: null, value, floor: FLOORS.maxLevel * depth },
      ...carried,
    ]
  })
}

export function figuresOf(results: ScenarioResults): FlooredFigure[] {
  const zones = zoneSizes(results).flatMap((zone) =>
    (Object.keys(MEASURES) as ZoneMeasure[]).map((kind) => ({
      path: zonePath(zone.source, zone.substance, kind),
      ...{ kind, place: zone.source, substance: zone.substance },
      value: zone[kind],
      floor: FLOORS[kind] * zone[kind],
    })),
  )
  return [...gaugeFigures(results), ...zones]
}
