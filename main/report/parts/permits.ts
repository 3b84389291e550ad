// The detail behind the findings on mixing zones and largest loads.
import {
  concentrationUnit,
  dilutionChart,
  formatArea,
  formatMeasure,
  formatPercent,
  formatQuantity,
  formatSpan,
  leastOf,
  loadBasis,
  loadCaveat,
  loadPlace,
  loadUnits,
  measured,
  MEASURES,
  NONE,
  rangeAt,
  roundedDown,
  VERDICT_NAMES,
  WET_DEPTH,
  worstOf,
  zonePath,
  type LargestLoad,
  type LimitCheck,
  type MixingZone,
  type Model,
  type Substance,
} from '../../../solver/index.ts'
import { addChart, addMap, quoted, type Context } from './context.ts'
import { resultMap, THRESHOLD_STROKE } from './result-map.ts'

const MOST_DRAWN = 4
const MOST_LOADS = 24

const substanceOf = ({ substances }: Model, { substance }: { substance: string }): Substance | undefined =>
  substances.find(({ name }) => name === substance)

const detachedWater = ({ detachedArea }: MixingZone): string | false =>
  detachedArea > 0 &&
  `The threshold is also passed in ${formatArea(detachedArea)} of water that is not joined to the source, and may be due to it.`

export const zoneCaveats = (zone: MixingZone): (string | false)[] => [
  zone.dilution.background > zone.threshold &&
    'All the water is over the threshold at some time, so the zone is the whole river.',
  zone.leavesModel && 'The zone reaches an open boundary, so the true one is larger.',
  zone.stillGrowing && 'The zone was still spreading at the end of the run.',
  zone.unresolved &&
    `The cells there, about ${formatQuantity(zone.cellSize, 'm', 2)} across, are too large to measure so small a zone well.`,
  detachedWater(zone),
  zone.noisy && 'Particles give noisy peaks, so the zone is likely to be too large.',
]

/** An effluent over the threshold always has a zone, however small. */
export function describeEmptyZone(zone: MixingZone, model: Model): string {
  const { mesh } = model
  const unit = concentrationUnit(substanceOf(model, zone))
  const { source, substance, threshold, cellSize } = zone
  const under = `At the source ${quoted(source)}, ${substance} is under its threshold of ${formatQuantity(threshold, unit)}`
  const cell = formatQuantity(cellSize, 'm', 2)
  const sentences = [
    zone.missesWater
      ? `No ${substance} from ${quoted(source)} is seen in water deeper than ${formatQuantity(WET_DEPTH, 'm')}, so no mixing zone can be measured. Check that the source is in the river.`
      : !zone.unresolved
        ? `${under}, so it has no mixing zone of its own.`
        : mesh.kind === 'channel'
          ? `${under} once it is mixed across the channel and along a cell of ${cell}. A 2D model may show a mixing zone.`
          : `${under} once it is mixed into a cell about ${cell} across. A finer mesh may show a mixing zone.`,
    detachedWater(zone),
    zone.checks.some(({ holds }) => holds === null) && 'This run cannot settle all its limits.',
  ]
  return sentences.filter(Boolean).join(' ')
}

async function zoneDetail(context: Context, zone: MixingZone): Promise<void> {
  const { document, model } = context
  const { dilution, source, substance, threshold } = zone
  const unit = concentrationUnit(substanceOf(model, zone))
  const subject = `${substance} from ${quoted(source)}`
  document.subsection(`Mixing zone of ${subject}`)
  if (!zone.area) document.paragraph(describeEmptyZone(zone, model))
  else {
    document.paragraph(zoneCaveats(zone))
    document.table(`Size of the zone above ${formatQuantity(threshold, unit)}.`, {
      headings: ['Measure', 'Computed', 'Range', 'Limit', 'Verdict'],
      rows: (Object.keys(MEASURES) as LimitCheck['measure'][]).map((measure) => {
        const check = zone.checks.find((candidate) => candidate.measure === measure)
        const range = rangeAt(context.answers.check, zonePath(source, substance, measure))
        return [
          MEASURES[measure].name,
          formatMeasure(measure, zone[measure]),
          range ? formatSpan(model, range, range) : 'not checked',
          check ? formatMeasure(measure, check.limit) : 'none',
          check ? VERDICT_NAMES[check.verdict] : NONE,
        ]
      }),
      wordColumns: 1,
    })
  }
  if (zone.area && model.mesh.kind === 'triangles') {
    const peak = resultMap(context, {
      kind: 'peak',
      substance: model.substances.findIndex(({ name }) => name === substance),
    })
    await addMap(context, `The mixing zone of ${subject}, over the peak concentration.`, {
      ...peak,
      focus: zone.outline.flat(2),
      overlays: [
        { name: 'Mixing zone', lines: zone.outline.flat(), stroke: THRESHOLD_STROKE },
        { name: 'Its axis', lines: [zone.axis], stroke: { colour: '#0a58ca', width: 0.7 } },
      ],
    })
  }
  if (dilution.distance.length < 2) return
  const reference = `${dilution.referenceKind === 'effluent' ? "the effluent's" : 'the peak at the source,'} ${formatQuantity(dilution.reference, unit)}`
  const background =
    dilution.background > 1e-6 * dilution.reference
      ? `, over a background of ${formatQuantity(dilution.background, unit)}`
      : ''
  addChart(
    context,
    `Least dilution of ${subject} across the river, relative to ${reference}${background}.`,
    dilutionChart(model, zone, 'factor'),
  )
}

/** A discharge that goes on, or that has limits, has a mixing zone. A spill has a reach that it affects. */
export function permitZones({ model, answers, axis }: Context): MixingZone[] {
  const goesOn = (source: string): boolean =>
    model.sources.some(({ name, end }) => name === source && end >= model.duration)
  return answers.mixingZones.filter(({ source, checks }) => checks.length || goesOn(source) || !axis)
}

async function zones(context: Context, all: MixingZone[]): Promise<void> {
  const { document, model, leading } = context
  document.paragraph([
    'A mixing zone is the water, joined to its source, in which the threshold is passed at any time of the run.',
    "Its length follows the plume's axis from the source, and its width is measured square to that axis.",
    'Close to a source, concentrations depend on the size of the cells.',
  ])
  const drawn = all
    .filter(({ substance }) => leading.some((s) => model.substances[s].name === substance))
    .slice(0, MOST_DRAWN)
  for (const zone of drawn) await zoneDetail(context, zone)
  const rest = all.filter((zone) => !drawn.includes(zone))
  if (rest.length && drawn.length) document.subsection('The other mixing zones')
  document.table('Sizes of mixing zones.', {
    headings: ['Source', 'Substance', 'Length', 'Greatest width', 'Share of the width', 'Area', 'Verdict'],
    rows: rest.map((zone) => [
      ...[zone.source, zone.substance, measured(zone.length, 'm'), measured(zone.width, 'm')],
      ...[
        formatPercent(zone.widthShare),
        measured(zone.area, 'm²'),
        zone.checks.length ? VERDICT_NAMES[worstOf(zone.checks).verdict!] : NONE,
      ],
    ]),
    wordColumns: 2,
  })
}

/** Where there are many, each source and substance has only the gauge that allows the least. */
function listedLoads(loads: LargestLoad[]): LargestLoad[] {
  if (loads.length <= MOST_LOADS) return loads
  const groups = Map.groupBy(loads, ({ source, substance }) => JSON.stringify([source, substance]))
  return [...groups.values()].map(
    (group) => group.find(({ outcome }) => outcome === 'exceeded') ?? leastOf(group) ?? group[0],
  )
}

export async function permits(context: Context): Promise<void> {
  const { document, answers } = context
  const [all, loads] = [permitZones(context), listedLoads(answers.loads)]
  if (!all.length && !loads.length) return
  document.section(
    !all.length ? 'Largest loads' : loads.length ? 'Mixing zones and largest loads' : 'Mixing zones',
  )
  if (all.length) await zones(context, all)
  if (!loads.length) return
  if (all.length) document.subsection('Largest loads')
  document.paragraph([
    'Each row gives the most that one source may release, with the same timing and all else unchanged, before a limit is passed.',
    ...new Set(answers.loads.map((load) => loadCaveat(load).replace('This is', 'Some are'))),
    answers.loads.some(({ method }) => method === 'superposition') &&
      'Where there are reactions, a background or another source, an estimate comes from runs with and without the source, and the strictest gauge is confirmed by running its load.',
    answers.loads.some(({ outcome }) => outcome === 'needs-run') &&
      'Where there are reactions, a background or another source, the answer takes further runs, which were not made.',
  ])
  const columns = (
    [
      ['Largest load', 'largest'],
      ['Its mean rate', 'rate'],
      ['In the effluent', 'concentration'],
    ] as const
  ).filter(([, key]) => key === 'largest' || answers.loads.some((load) => load[key] !== null))
  document.table(
    `The largest load that keeps every limit, rounded down${loads === answers.loads ? '' : ', at the gauge that allows the least'}.`,
    {
      headings: ['Source', 'Substance', 'Gauge', 'Basis', 'Released', ...columns.map(([heading]) => heading)],
      rows: loads.map((load) => {
        const units = loadUnits(context.model, load)
        return [
          ...[
            load.source,
            load.substance,
            loadPlace(load),
            loadBasis(load),
            measured(load.load, units.largest),
          ],
          ...columns.map(([, key]) => measured(load[key] && roundedDown(load[key], units[key]), units[key])),
        ]
      }),
      wordColumns: 4,
    },
  )
}
