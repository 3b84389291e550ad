// What the window and the report show of a structure.
import { maxOver, type Series } from '../base/series.ts'
import { rangeOf } from '../mesh/plane.ts'
import { isConduit, type Structure } from '../model/structure-types.ts'
import { asSeries, type ChartSeries, type TitledChart } from '../presentation/chart.ts'
import { formatFixedQuantity, formatNumber, formatQuantity, formatRange } from '../presentation/format.ts'
import type { StructureFlow } from '../record/results.ts'
import { ratingCurve } from '../structures/rating-curve.ts'

export const STRUCTURE_NOUNS: Record<Structure['kind'], string> = {
  weir: 'Weir',
  gate: 'Gate',
  bridge: 'Bridge',
  culvert: 'Culvert',
  pump: 'Pump',
}

const lengthOf = ({ line }: Structure): number =>
  line.slice(1).reduce((sum, [x, y], k) => sum + Math.hypot(x - line[k][0], y - line[k][1]), 0)

const spanOf = (values: Float64Array): { min: number; max: number } => {
  const [min, max] = rangeOf(values)
  return { min, max }
}

/** Its dimensions, in a line. */
export function describeStructure(structure: Structure): string {
  const size = (metres: number): string => formatQuantity(metres, 'm')
  const level = (metres: number): string => formatFixedQuantity(metres, 'm', 2)
  const length = size(lengthOf(structure))
  switch (structure.kind) {
    case 'weir': {
      const { min, max } = spanOf(structure.profile.sill!)
      const crest = max - min < 0.005 ? level(min) : `${level(min)} to ${level(max)}`
      return `${length} long, crest at ${crest}, coefficient ${formatQuantity(structure.coefficient, '√m/s', 4)}`
    }
    case 'gate':
      return `${length} wide, sill at ${level(structure.profile.sill![0])}, open by ${formatRange(spanOf(structure.opening.values), 'm')}`
    case 'bridge': {
      const piers =
        structure.blockage > 0 ? `, piers on ${formatNumber(100 * structure.blockage, 2)}% of it` : ''
      return `${length} long, soffit at ${level(structure.soffit)}, deck at ${level(structure.deck)}${piers}`
    }
    case 'culvert': {
      const { barrels, shape, span, rise, inverts, flap, manning } = structure
      const barrel = shape === 'round' ? `${size(span)} pipe` : `${size(span)} × ${size(rise)} box`
      return `${barrels > 1 ? `${barrels} of ` : ''}${barrel}, ${size(structure.length)} long, inverts at ${level(inverts[0])} and ${level(inverts[1])}, n = ${formatNumber(manning)}${flap ? ', with a flap' : ''}`
    }
    case 'pump': {
      const switches =
        structure.on > -Infinity ? `, on at ${level(structure.on)} and off at ${level(structure.off)}` : ''
      return `${formatRange(spanOf(structure.discharge.values), 'm³/s')}${switches}`
    }
  }
}

function builtParts(structure: Structure): ChartSeries[] {
  const { chainage, sill } = structure.profile
  const length = lengthOf(structure)
  const across = (name: string, level: number, more?: Partial<ChartSeries>): ChartSeries => ({
    ...{ name, x: [0, length], y: [level, level], colour: 'ink' },
    ...more,
  })
  const box = (name: string, [left, right]: number[], height: number): ChartSeries => ({
    ...{ name, x: [0, length, length, 0, 0], colour: 'ink' },
    y: [left, right, right + height, left + height, left],
  })
  switch (structure.kind) {
    case 'weir':
      return [{ name: 'Crest', x: chainage, y: sill!, colour: 'ink' }]
    case 'gate':
      return [box('Widest opening', [sill![0], sill![0]], maxOver(structure.opening, 0, Infinity))]
    case 'bridge':
      return [box('Deck', [structure.soffit, structure.soffit], structure.deck - structure.soffit)]
    case 'culvert':
      return [box('Barrel', structure.inverts, structure.rise)]
    case 'pump':
      return structure.on > -Infinity
        ? [across('On', structure.on), across('Off', structure.off, { style: 'dashed' })]
        : []
  }
}

/** Along its line or its barrel, against the terrain. With a flow, it has the highest levels on the two sides. */
export function structureSection(structure: Structure, flow?: StructureFlow): TitledChart {
  const { chainage, ground } = structure.profile
  const [first, last, length] = [chainage[0], chainage.at(-1)!, lengthOf(structure)]
  const water = (flow?.levels ?? []).map(({ values }, side): ChartSeries => {
    const [, highest] = rangeOf(values)
    const x = !isConduit(structure) ? [first, last] : side === 0 ? [first, 0] : [length, last]
    return {
      name: `Highest level, ${sideNames(structure)[side].toLowerCase()}`,
      x,
      y: [highest, highest],
      colour: side,
      style: 'dashed',
    }
  })
  return {
    title: `Section of ${structure.name}`,
    series: [
      { name: 'Terrain', x: chainage, y: ground, style: 'ground' },
      ...builtParts(structure),
      ...water,
    ],
    ...{ xLabel: 'Distance', xUnit: 'm', yLabel: 'Level', yUnit: 'm' },
  }
}

const sideNames = (structure: Structure): string[] =>
  isConduit(structure) ? ['Inlet', 'Outlet'] : ['Left of the line', 'Right of the line']

/** With a free outlet, and under a tailwater if one is given. A pump has none. */
export function structureRating(
  structure: Structure,
  gravity: number,
  tailwater?: number,
): TitledChart | undefined {
  const curves = [undefined, ...(tailwater === undefined ? [] : [tailwater])].flatMap(
    (tail): ChartSeries[] => {
      const curve = ratingCurve(structure, gravity, tail)
      const name = tail === undefined ? 'Free outlet' : `Tailwater at ${formatFixedQuantity(tail, 'm', 2)}`
      return curve ? [{ name, x: curve.discharges, y: curve.levels }] : []
    },
  )
  if (curves.length === 0) return undefined
  return {
    ...{ title: `Rating of ${structure.name}`, series: curves },
    ...{ xLabel: 'Discharge', xUnit: 'm³/s', yLabel: 'Headwater', yUnit: 'm' },
  }
}

export const structureHydrograph = (name: string, discharges: [string, Series][]): TitledChart => ({
  title: `Discharge through ${name}`,
  series: discharges.map(([label, series]) => asSeries(label, series)),
  ...{ yLabel: 'Discharge', yUnit: 'm³/s', yRange: [0, 0] },
})

export const structureLevels = (structure: Structure, { levels }: StructureFlow): TitledChart => ({
  title: `Levels at ${structure.name}`,
  series: levels.map((series, side) => asSeries(sideNames(structure)[side], series)),
  ...{ yLabel: 'Water level', yUnit: 'm' },
})

/** The seconds in each regime, the longest first. */
export function regimeTimes(
  { regimes }: StructureFlow,
  duration: number,
): [regime: string, seconds: number][] {
  const times = new Map<string, number>()
  regimes.forEach(({ from, regime }, k) =>
    times.set(regime, (times.get(regime) ?? 0) + (regimes[k + 1]?.from ?? duration) - from),
  )
  return [...times].filter(([, seconds]) => seconds > 0).sort((a, b) => b[1] - a[1])
}

export function regimeAt({ regimes }: StructureFlow, time: number): string {
  return (regimes.findLast(({ from }) => from <= time) ?? regimes[0]).regime
}
