// Every limit of a scenario, with its result, margin, range and verdict.
import {
  concentrationUnit,
  differenceUnit,
  figureName,
  formatFigure,
  formatMeasure,
  formatNumber,
  formatPercent,
  formatQuantity,
  formatSpan,
  limitsOn,
  markedName,
  MEASURES,
  mixingZones,
  NONE,
  VERDICT_NAMES,
  type Figure,
  type MeshCheck,
  type MixingZone,
  type Range,
  type Verdict,
} from '../../../solver/index.ts'
import type { ReportScenario } from '../input.ts'

export interface JudgedLimit {
  scenario: ReportScenario
  figure: Omit<Figure, 'path'>
  side: 'upper' | 'lower'
  limit: number
  range: Range | undefined
  /** The share of the limit that is left. It is negative beyond the limit. */
  room: number
  verdict: Verdict
  reason?: string
}

const RANKS: Record<Verdict, number> = { exceeded: 0, 'not settled': 1, holds: 2 }

export const worstFirst = (a: JudgedLimit, b: JudgedLimit): number =>
  RANKS[a.verdict] - RANKS[b.verdict] || a.room - b.room || 0

export const scenarioName = ({ results, stale }: ReportScenario): string =>
  markedName(results.model.name, stale)

const marginOf = ({ side, limit, figure }: Pick<JudgedLimit, 'side' | 'limit' | 'figure'>): number =>
  side === 'upper' ? limit - figure.value : figure.value - limit

const together = (ranges: (Range | undefined)[]): Range | undefined =>
  ranges.reduce((a, b) =>
    a && b ? { low: Math.min(a.low, b.low), high: Math.max(a.high, b.high) } : (a ?? b),
  )

/** The worst first. The zones are measured unless they are given. */
export function limitsOf(scenario: ReportScenario, zones?: MixingZone[]): JudgedLimit[] {
  const { results } = scenario
  const { model, summary } = results
  const { check } = results as { check?: MeshCheck }
  const keyOf = ({ kind, place, substance }: Omit<Figure, 'path'>): string =>
    JSON.stringify([kind, place, substance])
  const checked = new Map(check?.answers.map((answer) => [keyOf(answer), answer]))
  const atGauges = model.gauges.flatMap(({ name: place }) =>
    model.substances.flatMap((substance) => {
      const answer = summary.gauges[place].substances[substance.name]
      const limits = limitsOn(substance).map(({ side, value: limit, figure: kind }) => {
        const figure = { kind, place, substance: substance.name, value: answer[kind] ?? NaN }
        const range = together([checked.get(keyOf(figure)), answer.dispersionRange?.[kind]])
        return { figure, side, limit, range, verdict: answer.verdict!, reason: answer.reason }
      })
      // A gauge has one verdict on both its limits, which belongs to the nearer.
      return limits.sort((a, b) => marginOf(a) - marginOf(b)).slice(0, 1)
    }),
  )
  const ofZones = (zones ?? (model.mixingZones.length ? mixingZones(results) : [])).flatMap(
    ({ source, substance, checks }) =>
      checks.map(({ measure, value, limit, verdict, reason }) => {
        const figure = { kind: measure, place: source, substance, value }
        return { figure, side: 'upper' as const, limit, range: checked.get(keyOf(figure)), verdict, reason }
      }),
  )
  return [...atGauges, ...ofZones]
    .map((judged) => ({ ...judged, scenario, room: marginOf(judged) / Math.abs(judged.limit) || 0 }))
    .sort(worstFirst)
}

/** "Peak dye at intake", or "Length of the zone of dye from outfall". */
export function limitName({ figure }: JudgedLimit): string {
  const { name, subject } = figureName({ ...figure, path: '' })
  return `${name} ${figure.kind in MEASURES ? 'of the ' : ''}${subject}`
}

export function limitCells(
  judged: JudgedLimit,
): Record<'limit' | 'result' | 'range' | 'margin' | 'verdict', string> {
  const { scenario, figure, side, limit, range, room, verdict } = judged
  const { model, summary } = scenario.results
  const { kind, substance } = figure
  const unit = concentrationUnit(model.substances.find(({ name }) => name === substance))
  const isZone = kind === 'length' || kind === 'width' || kind === 'widthShare' || kind === 'area'
  const margin = marginOf(judged)
  const amount = isZone ? formatMeasure(kind, margin) : formatQuantity(margin, differenceUnit(unit))
  const share = Number.isFinite(room) && limit !== 0 && kind !== 'widthShare' && (isZone || unit !== '°C')
  const isDust = !isZone && Math.abs(figure.value) < 1e-9 * summary.substances[substance!].max
  return {
    limit: `${side === 'upper' ? '≤' : '≥'}\u00a0${formatFigure(model, figure, limit)}`,
    result: formatFigure(model, figure, isDust ? 0 : figure.value),
    range: range ? formatSpan(model, figure, range) : NONE,
    margin: share
      ? `${amount} (${room < -1 ? `${formatNumber(1 - room, 2)}\u00a0×` : formatPercent(room, 2)})`
      : amount,
    verdict: VERDICT_NAMES[verdict],
  }
}
