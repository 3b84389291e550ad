// `thalweg answers`: mixing zones, largest loads and the fit to observations.
import {
  formatNumber,
  formatPercent,
  formatQuantity,
  type Answers,
  type LargestLoad,
  type MixingZone,
} from '../../../solver/index.ts'
import { print, printJson, warn, work } from './process.ts'
import { readingScenario, type ScenarioFlags } from './projects.ts'
import { table } from './table.ts'

const MEASURES = { length: 'length', width: 'width', widthShare: 'share of width', area: 'area' }

function verdict(zone: MixingZone): string {
  const { checks, leavesModel, stillGrowing, unresolved, cellSize, detachedArea } = zone
  const limits = checks.map(
    ({ measure, holds }) =>
      `${MEASURES[measure]} limit ${holds === null ? 'undecided' : holds ? 'holds' : 'EXCEEDED'}`,
  )
  return [
    ...limits,
    unresolved && `cells of ${formatNumber(cellSize, 2)} m are too large to measure it`,
    leavesModel && 'reaches an open boundary',
    stillGrowing && 'still growing',
    zone.missesWater && 'the release does not reach the water',
    detachedArea > 0 && `${formatNumber(detachedArea)} m² more are over the threshold, apart from it`,
    zone.noisy && zone.area > 0 && 'particles overstate it',
  ]
    .filter(Boolean)
    .join('; ')
}

const OUTCOMES: Record<LargestLoad['outcome'], string> = {
  found: '',
  unreached: 'does not reach the gauge',
  exceeded: 'over the threshold even without this source',
  'needs-run': 'needs more runs',
}

function describeAnswers({ mixingZones, loads, observations }: Answers): string {
  const lines = [
    ...table(
      ['Mixing zone of', 'Substance', 'Length (m)', 'Width (m)', 'Share of width', 'Area (m²)', 'Notes'],
      mixingZones.map((zone) => [
        zone.source,
        zone.substance,
        formatNumber(zone.length),
        formatNumber(zone.width),
        formatPercent(zone.widthShare),
        formatNumber(zone.area),
        verdict(zone),
      ]),
    ),
    ...table(
      [
        'Load of',
        'Substance',
        'Gauge',
        'Now (kg)',
        'Peak (mg/L)',
        'Threshold (mg/L)',
        'Largest (kg)',
        'As a rate (g/s)',
        'Notes',
      ],
      loads.map((load) => [
        load.source,
        load.substance,
        load.gauge,
        ...[load.load, load.peak, load.threshold, load.largest, load.rate].map((value) =>
          formatNumber(value),
        ),
        [
          OUTCOMES[load.outcome],
          load.method === 'superposition' && 'an estimate',
          load.stillRising && 'still rising at the end',
        ]
          .filter(Boolean)
          .join('; '),
      ]),
    ),
    ...table(
      ['Observations', 'Quantity', 'Pairs', 'Bias', 'RMS error', 'Nash-Sutcliffe'],
      observations.map(({ name, quantity, unit, fit }) => [
        name,
        quantity,
        String(fit.count),
        formatQuantity(fit.bias, unit),
        formatQuantity(fit.rms, unit),
        formatNumber(fit.nse),
      ]),
    ),
  ]
  return (
    lines.slice(1).join('\n') ||
    'There is nothing to answer: no source releases a substance that has a threshold, and there are no observations.'
  )
}

export async function answers(project: string, flags: ScenarioFlags & { json?: boolean }): Promise<void> {
  const { found, warnings } = await readingScenario(project, flags, (target) =>
    work('answers.all', { target, withRuns: true }),
  )
  warn(warnings)
  if (flags.json) printJson(found)
  else print(describeAnswers(found))
}
