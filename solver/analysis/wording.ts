// Verdicts, ranges, loads and remedies as people read them, alike in the window, the command and the report.
import type { Model } from '../model/model.ts'
import {
  formatArea,
  formatDuration,
  formatFixed,
  formatPercent,
  formatQuantity,
  formatRange,
} from '../presentation/format.ts'
import { amountUnit, concentrationUnit, shownUnit } from '../presentation/units.ts'
import type { GaugeAnswer, Range, RunSummary, Verdict } from '../record/results.ts'
import { limitsOn } from '../run/gauge-verdicts.ts'
import { worstOf } from '../run/verdict.ts'
import type { LargestLoad, MixingZone } from './answer-types.ts'
import type { CheckRun, Figure, MeshCheck, RangedAnswer, Remedy, ZoneMeasure } from './check/types.ts'
import { leastOf } from './largest-load.ts'
import { MEASURES } from './mixing-zone.ts'

/** All that is needed of a model to give its answers their units. */
type Named = Pick<Model, 'substances'>

export const VERDICT_NAMES: Record<Verdict, string> = {
  exceeded: 'Exceeded',
  holds: 'Holds',
  'not settled': 'Not settled',
}

const unitsOf = ({ substances }: Named, name: string | null): { amount: string; concentration: string } => {
  const substance = substances.find((each) => each.name === name)
  return { amount: amountUnit(substance), concentration: concentrationUnit(substance) }
}

/** "at least 12 min" where it had not ended. */
export const formatTimeAbove = ({ timeAbove, stillAbove }: GaugeAnswer): string =>
  `${stillAbove ? 'at least ' : ''}${formatDuration(timeAbove)}`

/** What stands for an arrival that the run did not see. */
export const noArrival = ({ verdict, mayRise }: GaugeAnswer): string =>
  verdict === 'not settled' || (verdict === null && mayRise) ? 'not in this run' : 'never'

export const formatMeasure = (measure: ZoneMeasure, value: number): string =>
  measure === 'widthShare'
    ? formatPercent(value)
    : measure === 'area'
      ? formatArea(value)
      : formatQuantity(value, MEASURES[measure].unit)

const FIGURE_NAMES: Record<Figure['kind'], string> = {
  ...{ maxLevel: 'Highest level', peak: 'Peak', arrival: 'Arrival', timeAbove: 'Time above' },
  ...{ lowest: 'Lowest', timeBelow: 'Time below', highestMean: 'Highest mean', lowestMean: 'Lowest mean' },
  ...{ length: 'Length', width: 'Greatest width', widthShare: 'Share of the width', area: 'Area' },
}

/** "Peak", and "dye at intake" or "zone of dye from outfall". */
export function figureName({ kind, place, substance }: Figure): { name: string; subject: string } {
  const subject =
    kind in MEASURES ? `zone of ${substance} from ${place}` : substance ? `${substance} at ${place}` : place
  return { name: FIGURE_NAMES[kind], subject }
}

type Kind = Pick<Figure, 'kind' | 'substance'>

const isTime = ({ kind }: Kind): boolean => kind === 'arrival' || kind.startsWith('time')

export const figureUnit = (model: Named, { kind, substance }: Kind): string =>
  kind === 'maxLevel'
    ? 'm'
    : kind in MEASURES
      ? MEASURES[kind as ZoneMeasure].unit
      : unitsOf(model, substance).concentration

/** "10.6 to 11.9 mg/L". */
export function formatSpan(model: Named, figure: Kind, { low, high }: Range): string {
  const each = isTime(figure) ? formatDuration : figure.kind === 'widthShare' ? formatPercent : undefined
  if (each) return [...new Set([each(low), each(high)])].join(' to ')
  const format = figure.kind === 'maxLevel' ? (level: number): string => formatFixed(level, 3) : undefined
  return formatRange({ min: low, max: high }, figureUnit(model, figure), format)
}

export const formatFigure = (model: Named, figure: Kind, value: number | null): string =>
  value === null ? 'none' : formatSpan(model, figure, { low: value, high: value })

export const describeTrend = ({ trend, order }: RangedAnswer): string =>
  ({
    agrees: 'the runs agree',
    converges: `converges, order ${formatFixed(order ?? 0, 1)}`,
    oscillates: 'goes up and down',
    diverges: 'does not converge',
    unconfirmed: 'no trend from two meshes',
    vanishes: 'near the threshold',
  })[trend]

/** The verdict on the limit that applies to a figure, if one does. */
export function verdictAt(
  model: Named,
  summary: RunSummary,
  zones: MixingZone[],
  figure: Figure,
): Verdict | null {
  const { kind, place, substance } = figure
  if (kind in MEASURES) {
    const own = zones.filter((zone) => zone.source === place && zone.substance === substance)
    return worstOf(own.flatMap(({ checks }) => checks).filter(({ measure }) => measure === kind)).verdict
  }
  const limits = model.substances.filter(({ name }) => name === substance).flatMap(limitsOn)
  return limits.some((limit) => limit.figure === kind)
    ? summary.gauges[place].substances[substance!].verdict
    : null
}

export const RUN_NAMES: Record<CheckRun['role'], string> = {
  coarser: 'Coarser',
  'coarser transport': 'Coarser transport',
  scenario: 'This run',
  finer: 'Finer',
}

/** One sentence on whether the mesh was checked, and with what outcome. */
export function describeCheck(check: MeshCheck | null | undefined): string {
  if (!check)
    return 'The mesh was not checked, so these answers have no ranges, and finer cells may change them.'
  const sizes = check.runs.filter(({ role }) => role !== 'coarser transport').map(({ cellSize }) => cellSize)
  const cells = formatRange({ min: Math.min(...sizes), max: Math.max(...sizes) }, 'm', (size) =>
    String(Number(size.toPrecision(2))),
  )
  const open = check.answers.filter(({ trend }) => trend === 'diverges').length
  const rest = open
    ? ` ${open} of ${check.answers.length} answers ${open > 1 ? 'do' : 'does'} not converge, and ${open > 1 ? 'their ranges are' : 'its range is'} wide.`
    : ''
  return `The ranges come from ${check.runs.length} runs, on cells of ${cells}.${rest}`
}

export function describeRemedy({ region, refine }: Remedy): string {
  const transport = `cut each side into ${refine} for transport`
  if (!region) return `To settle it, ${transport}.`
  return `To settle it, use cells of ${formatQuantity(region.size, 'm', 2)} ${region.description}${refine > 1 ? `, and ${transport}` : ''}.`
}

export function loadUnits(
  model: Named,
  load: LargestLoad,
): Record<'largest' | 'rate' | 'concentration' | 'limit', string> {
  const { amount, concentration } = unitsOf(model, load.substance)
  return {
    largest: amount,
    rate: amount === 'kg' ? 'g/s' : `${amount}/s`,
    concentration,
    limit: unitsOf(model, load.limitOf ?? load.substance).concentration,
  }
}

/** Rounded down in the unit that is shown, so that the printed load is itself allowed. */
export function roundedDown(value: number, unit: string): number {
  const { show, store } = shownUnit(unit)
  const step = 10 ** (Math.floor(Math.log10(show(value))) - 2)
  return value > 0 && step > 0 ? store(Math.floor(show(value) / step + 1e-12) * step) : 0
}

export const formatAllowed = (value: number | null, unit: string): string =>
  formatQuantity(value && roundedDown(value, unit), unit)

export function limitOnLoad({ limitedBy, gauge, limitOf }: LargestLoad): string {
  const place = gauge ? `at “${gauge}”` : 'anywhere in the river'
  if (limitedBy === 'minimum') return `the minimum of ${limitOf} ${place}`
  return limitedBy && limitedBy !== 'threshold'
    ? `the limit on the mixing zone's ${FIGURE_NAMES[limitedBy].toLowerCase()}`
    : `the threshold ${limitOf ? `of ${limitOf} ` : ''}${place}`
}

/** Where a load's limit applies, for a table or a list. */
export const loadPlace = ({ gauge, limitOf }: LargestLoad): string => gauge || (limitOf ? 'anywhere' : '')

/** A few words for a table: what sets the load, and how it was found. */
export function loadBasis(load: LargestLoad): string {
  const { outcome, method, limitedBy, settled } = load
  if (outcome === 'needs-run') return 'not worked out'
  const what = {
    unreached: settled ? 'does not reach the gauge' : 'not reached in this run',
    exceeded: 'exceeded even with no load',
    found: { scaling: 'exact scaling', run: 'confirmed by a run', superposition: 'estimate' }[method],
  }[outcome]
  const zone = load.limitOf
    ? `set by the ${limitedBy} of ${load.limitOf}`
    : limitedBy &&
      limitedBy !== 'threshold' &&
      limitedBy !== 'minimum' &&
      `set by the zone's ${FIGURE_NAMES[limitedBy].toLowerCase()}`
  return [!settled && 'not settled', what, zone].filter(Boolean).join('; ')
}

export const loadCaveat = ({ settled, reason, stillRising, outcome }: LargestLoad): string =>
  settled || outcome === 'needs-run'
    ? ''
    : `This is not settled. ${reason}${stillRising && outcome === 'found' ? ' The figure allows for that, and a longer run may allow more.' : ''}`

function loadSentence(model: Model, load: LargestLoad): string {
  const units = loadUnits(model, load)
  const mass = formatAllowed(load.largest, units.largest)
  // The mass from a source that never stops depends on how long the run is, so its rate comes first.
  const neverStops = model.sources.some(({ name, end }) => name === load.source && end >= model.duration)
  const amount =
    neverStops && load.rate !== null
      ? `${formatAllowed(load.rate, units.rate)} of ${load.substance} (${mass} in this run)`
      : `${mass} of ${load.substance}`
  const effluent =
    load.concentration === null
      ? ''
      : `, or ${formatAllowed(load.concentration, units.concentration)} in its effluent`
  return `To keep within ${limitOnLoad(load)}, “${load.source}” may release at most ${amount}${effluent}. ${loadCaveat(load)}`.trim()
}

/** For each source and substance, a sentence on the limit that allows the least. */
export function loadSentences(model: Model, loads: LargestLoad[]): string[] {
  const groups = Map.groupBy(loads, ({ source, substance }) => JSON.stringify([source, substance]))
  return [...groups.values()].flatMap((group) => {
    const exceeded = group.find(({ outcome }) => outcome === 'exceeded')
    if (exceeded)
      return exceeded.limitOf
        ? `Even with no ${exceeded.substance} from “${exceeded.source}”, the river would break ${limitOnLoad(exceeded)}.`
        : `Even without “${exceeded.source}”, ${exceeded.substance} would pass ${limitOnLoad(exceeded)}.`
    const least = leastOf(group)
    return least ? loadSentence(model, least) : []
  })
}
