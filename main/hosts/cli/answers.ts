// `thalweg answers`: mixing zones, largest loads and the fit to observations.
import {
  describeCheck,
  describeRemedy,
  formatNumber,
  formatPercent,
  formatQuantity,
  loadBasis,
  loadPlace,
  loadUnits,
  measured,
  roundedDown,
  type AnswerFilter,
  type MixingZone,
} from '../../../solver/index.ts'
import { fullAnswers } from '../../library/answers.ts'
import type { Answered } from '../../tasks/answers.ts'
import { percentDisplay } from './percent.ts'
import { print, printJson, session, showStatus, warn } from './process.ts'
import { readingScenario, type ScenarioFlags } from './projects.ts'
import { table } from './table.ts'

const MEASURES = { length: 'length', width: 'width', widthShare: 'share of width', area: 'area' }

function verdict(zone: MixingZone): string {
  const { checks, leavesModel, stillGrowing, unresolved, cellSize, detachedArea } = zone
  const limits = checks.map(
    ({ measure, verdict }) => `${MEASURES[measure]} limit ${verdict === 'exceeded' ? 'EXCEEDED' : verdict}`,
  )
  return [
    ...limits,
    unresolved && `cells of ${formatQuantity(cellSize, 'm', 2)} are too large to measure it`,
    leavesModel && 'reaches an open boundary',
    stillGrowing && 'still growing',
    zone.missesWater && 'the release does not reach the water',
    detachedArea > 0 && `${formatQuantity(detachedArea, 'm²')} more are over the threshold, apart from it`,
    zone.noisy && zone.area > 0 && 'particles overstate it',
  ]
    .filter(Boolean)
    .join('; ')
}

function describeAnswers({ found, substances }: Answered): string {
  const { mixingZones, loads, observations } = found
  const lines = [
    ...table(
      ['Mixing zone of', 'Substance', 'Length', 'Width', 'Share of width', 'Area', 'Notes'],
      mixingZones.map((zone) => [
        zone.source,
        zone.substance,
        measured(zone.length, 'm'),
        measured(zone.width, 'm'),
        formatPercent(zone.widthShare),
        measured(zone.area, 'm²'),
        verdict(zone),
      ]),
    ),
    ...table(
      [
        'Load of',
        'Substance',
        'Gauge',
        'Now',
        ...(loads.some(({ limitOf }) => limitOf) ? ['Worst', 'Limit'] : ['Peak', 'Threshold']),
        'Largest',
        'As a rate',
        'Notes',
      ],
      loads.map((load) => {
        const units = loadUnits({ substances }, load)
        return [
          ...[load.source, load.substance, loadPlace(load), measured(load.load, units.largest)],
          ...[load.peak, load.threshold].map((value) => measured(value, units.limit)),
          ...(['largest', 'rate'] as const).map((key) =>
            measured(load[key] && roundedDown(load[key], units[key]), units[key]),
          ),
          loadBasis(load),
        ]
      }),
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
  if (lines.length === 0)
    return 'There is nothing to answer: no source releases a substance that has a threshold, and there are no observations.'
  const notes = [
    ...new Set(loads.flatMap(({ reason }) => reason ?? [])),
    ...found.remedies.map(describeRemedy),
    ...(mixingZones.length ? [describeCheck(found.check)] : []),
  ]
  return [...lines.slice(1), ...(notes.length ? ['', ...notes.map((note) => `  ${note}`)] : [])].join('\n')
}

export function answers(
  project: string,
  flags: ScenarioFlags & AnswerFilter & { json?: boolean },
): Promise<void> {
  const { source, substance, gauge } = flags
  return readingScenario(project, flags, async (target) => {
    const following = { onPercent: percentDisplay('Finding the largest loads') }
    const answered = await fullAnswers(session, target, { source, substance, gauge }, following).finally(() =>
      showStatus(''),
    )
    warn(answered.warnings)
    if (flags.json) printJson(answered.found)
    else print(describeAnswers(answered))
  })
}
