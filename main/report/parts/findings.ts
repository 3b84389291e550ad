// The first page: what happens, in plain words and numbers.
import {
  amountUnit,
  concentrationUnit,
  differenceUnit,
  floodDepths,
  floodOutline,
  formatArea,
  formatClock,
  formatDistance,
  formatDuration,
  formatPercent,
  formatQuantity,
  formatRange,
  formatTimeAbove,
  limitsOn,
  loadSentences,
  polygonsArea,
  sourceLoad,
  staysDry,
  valueRange,
  type GaugeAnswer,
  type MixingZone,
} from '../../../solver/index.ts'
import { reachAffected } from './along-river.ts'
import { cautions, decision } from './decision.ts'
import { worstImbalance } from './closing.ts'
import {
  counted,
  formatLevels,
  isFloodStudy,
  isNegligible,
  isTrickle,
  listed,
  moment,
  quoted,
  TRACE,
  type Context,
} from './context.ts'
import { passageCells, passageHeadings } from './curves.ts'
import { describeTiming } from './forcing.ts'
import { describeEmptyZone, permitZones, zoneCaveats } from './permits.ts'

interface Passage extends GaugeAnswer {
  gauge: number
  substance: number
}

/** A curve that stays above this share of its peak to the end has levelled off. */
const LEVEL_SHARE = 0.99

/** With more results at gauges than this, only the worst has a sentence. */
const MOST_SENTENCES = 3
const MOST_ROWS = 8

/** The worst first: those with limits in the limits' order, then the rest by their peaks. */
function passages({ model, results, limits, input }: Context): Passage[] {
  const ranks = new Map(
    limits.get(input.scenario)!.map(({ figure }, rank) => [`${figure.place}\n${figure.substance}`, rank]),
  )
  return model.gauges
    .flatMap((place, gauge) =>
      model.substances.map(({ name }, substance) => {
        const rank = ranks.get(`${place.name}\n${name}`) ?? ranks.size
        return { ...results.summary.gauges[place.name].substances[name], gauge, substance, rank }
      }),
    )
    .sort((a, b) => a.rank - b.rank || b.peak - a.peak)
}

/** The first few, and how many more there are. */
const firstOf = (items: string[], most: number, what: string): string[] =>
  items.length > most + 1
    ? [...items.slice(0, most), `The tables give ${items.length - most} more ${what}.`]
    : items

function setting({ model, results, axis }: Context): (string | false)[] {
  const { duration, startDate, mesh } = model
  const releases = model.sources.flatMap((source) => {
    // The mass from an outfall that never stops depends on how long the run is.
    const effluent = source.kind === 'water' && source.end >= duration ? source : undefined
    const loads = model.substances.flatMap(({ name }, substance) => {
      const load = sourceLoad(model, source, substance)
      if (effluent && load > 0)
        return `${formatRange(valueRange(effluent.concentration[substance].values), concentrationUnit(model.substances[substance]))} of ${name}`
      return load > 0 ? `${formatQuantity(load, amountUnit(model.substances[substance]))} of ${name}` : []
    })
    const what = loads.length > 3 ? counted(loads.length, 'substance') : listed(loads)
    return loads.length
      ? `The source ${quoted(source.name)} releases ${effluent ? `${formatRange(valueRange(effluent.discharge.values), 'm³/s')} with ` : ''}${what}, ${describeTiming(model, source)}.`
      : []
  })
  const inflow = Object.values(results.summary.boundaries).reduce(
    (sum, { discharge }) => sum + Math.max(0, discharge),
    0,
  )
  const flow = model.flow.steady
    ? `a steady flow${inflow > 0 ? ` of ${formatQuantity(inflow, 'm³/s')}` : ''}`
    : 'unsteady flow'
  const place =
    mesh.kind === 'channel'
      ? `along ${formatDistance(mesh.faces.at(-1)! - mesh.faces[0])} of channel`
      : axis
        ? `along ${formatDistance(axis.to)} of river`
        : `over ${formatArea(results.summary.mesh.area)}`
  return [
    `The model follows ${flow} ${place} for ${formatDuration(duration)}${startDate ? `, from ${formatClock(startDate, 0)}` : ''}.`,
    ...firstOf(releases, 2, 'sources'),
    model.gauges.length > 0 && 'Times count from the start of the run.',
  ]
}

function passageFinding(context: Context, passage: Passage): string {
  const { model, results, axis } = context
  const substance = model.substances[passage.substance]
  const gauge = model.gauges[passage.gauge]
  const { name, threshold, minimum, averaging } = substance
  const { peak, peakAt, arrival, timeAbove, lowest, timeBelow } = passage
  const { times, values } = results.curves.gauges[passage.gauge].substances[passage.substance]
  const concentration = (value: number): string => formatQuantity(value, concentrationUnit(substance))
  const at = `At ${quoted(gauge.name)}${axis && context.maps ? ` (${formatDistance(axis.chainageAt(gauge.at))})` : ''}, ${name}`
  const after = (time?: number | null): string => (time ? `after ${moment(model, time)}` : 'at the start')
  if (staysDry(gauge.stencil, results.maxima.depth))
    return `${at} cannot be judged: the gauge is dry throughout the run.`
  const judged = averaging ? `Its mean over ${formatDuration(averaging)}` : 'It'
  if (lowest !== undefined && (threshold === null || timeBelow))
    return `${at} falls to ${concentration(lowest)}. ${judged} ${timeBelow ? `is under its minimum of ${concentration(minimum!)} for ${values.at(-1)! < minimum! ? 'at least ' : ''}${formatDuration(timeBelow)}` : `stays over its minimum of ${concentration(minimum!)}`}.`
  if (isNegligible(results.summary, name, passage)) return `${at} does not arrive during the run.`
  if (threshold && peak < TRACE * threshold) return `${at} stays far under its threshold during the run.`
  const settled = values.findLastIndex((value) => value < LEVEL_SHARE * peak) + 1
  const peaks = passage.mayRise
    ? `reaches ${concentration(peak)}, and may rise further after the run`
    : settled === 0
      ? `stays at ${concentration(peak)}`
      : times[settled] < 0.9 * model.duration
        ? `levels off at ${concentration(peak)} ${after(times[settled])}`
        : `peaks at ${concentration(peak)} ${after(peak > values[0] * (1 + 1e-6) ? peakAt : 0)}`
  if (threshold === null)
    return arrival
      ? `${at} arrives ${after(arrival)} and ${peaks}.`
      : `${at} is present from the start and ${peaks}.`
  const limit = `its threshold of ${concentration(threshold)}`
  if (!timeAbove && arrival === null) return `${at} ${peaks}. ${judged} stays under ${limit} during the run.`
  const passes = arrival ? `passes ${limit} ${after(arrival)}` : `is above ${limit} from the start`
  const stays = `It is above the threshold for ${formatTimeAbove(passage)}.`
  return averaging
    ? `${at} ${peaks}. ${judged} ${passes}. ${stays}`
    : `${at} ${passes}. It ${peaks}. ${stays}`
}

/** Where there are no limits to tabulate. */
function passageTable(context: Context, all: Passage[]): void {
  const { document, model, results } = context
  const rest =
    all.length > MOST_ROWS ? ` The part “Curves” and the annex have ${all.length - MOST_ROWS} more.` : ''
  document.table(`What reaches the gauges, the highest first.${rest}`, {
    headings: ['Gauge', 'Substance', ...passageHeadings(model.substances)],
    rows: all.slice(0, MOST_ROWS).map((passage) => {
      const substance = model.substances[passage.substance]
      return [
        model.gauges[passage.gauge].name,
        substance.name,
        ...passageCells(results.summary, substance, passage, formatDuration),
      ]
    }),
    wordColumns: 2,
  })
}

function zoneFinding({ model }: Context, zone: MixingZone): string {
  const { source, substance, length, width, widthShare, area } = zone
  if (!area) return describeEmptyZone(zone, model)
  const sentences = [
    `The mixing zone of ${substance} from ${quoted(source)} is ${formatQuantity(length, 'm')} long and up to ${formatQuantity(width, 'm')} wide.`,
    `It takes up to ${formatPercent(widthShare, 2)} of the river's width, and covers ${formatArea(area)}.`,
    ...zoneCaveats(zone),
  ]
  return sentences.filter(Boolean).join(' ')
}

function extentFindings(context: Context): (string | false)[] {
  const { model, leading } = context
  const zones = permitZones(context).filter(({ checks, area }) => checks.length || area || !context.axis)
  const hasZone = (s: number): boolean =>
    zones.some(({ substance }) => substance === model.substances[s].name)
  const isLimited = (s: number): boolean => limitsOn(model.substances[s]).length > 0
  return [
    ...leading
      .filter((s) => isLimited(s) && !hasZone(s))
      .slice(0, 2)
      .map((s) => reachAffected(context, s)),
    ...firstOf(
      zones.map((zone) => zoneFinding(context, zone)),
      1,
      'mixing zones',
    ),
  ]
}

function structureFindings(context: Context): string[] {
  const { model, results } = context
  const found = Object.entries(results.summary.structures ?? {}).flatMap(
    ([name, { maxDischarge, maxUpstreamLevel }]) =>
      isTrickle(context, maxDischarge)
        ? []
        : `${quoted(name)} passes ${model.flow.steady ? '' : 'up to '}${formatQuantity(Math.abs(maxDischarge), 'm³/s')}, with the water upstream at ${formatLevels(context, maxUpstreamLevel)}.`,
  )
  return firstOf(found, 3, 'structures')
}

function waterFindings(context: Context): string[] {
  const { model, results } = context
  const { maxima, summary } = results
  const [depth, speed] = [valueRange(maxima.depth), valueRange(maxima.speed, maxima.depth)].map(
    (range) => range?.max ?? 0,
  )
  const reach =
    model.mesh.kind === 'channel'
      ? ''
      : `reaches ${formatArea(polygonsArea(floodOutline(floodDepths(results))))} of the model. It `
  const dry = model.gauges.flatMap(({ name }) => (summary.gauges[name].wetAt === null ? quoted(name) : []))
  const gauges = model.gauges.flatMap(({ name }) => {
    const { wetAt, maxLevel } = summary.gauges[name]
    if (wetAt === null) return []
    if (wetAt === 0)
      return `At ${quoted(name)}, the ${model.flow.steady ? '' : 'highest '}level is ${formatLevels(context, maxLevel)}.`
    return `The water reaches ${quoted(name)} after ${moment(model, wetAt)}, and rises to a level of ${formatLevels(context, maxLevel)}.`
  })
  return [
    `The water ${reach}is up to ${formatQuantity(depth, 'm')} deep, and moves at up to ${formatQuantity(speed, 'm/s')}.`,
    ...firstOf(gauges, 6, 'gauges'),
    ...(dry.length
      ? [
          `The water does not reach ${dry.length > 6 ? counted(dry.length, 'gauge') : listed(dry)} during the run.`,
        ]
      : []),
  ]
}

function closure({ model, results }: Context): string {
  const worst = worstImbalance(results.summary)
  const within = worst < 1e-9 ? 'better than one part in a billion' : `within ${formatPercent(worst, 2)}`
  return `${model.substances.length ? 'Water and pollutant are' : 'Water is'} accounted for to ${within}.${results.warnings.length ? '' : ' The run gave no warnings.'}`
}

export function findings(context: Context): void {
  const { document, model, results, answers } = context
  const atGauges = passages(context)
  const ranges = model.substances.map(
    (substance) =>
      `The concentration of ${substance.name} is ${formatRange(results.summary.substances[substance.name], concentrationUnit(substance))} over the whole run.`,
  )
  const fits = answers.observations
    .filter(({ fit }) => fit.count)
    .map(({ name, fit, unit }) => {
      const [rms, bias] = [fit.rms, fit.bias].map((error) => formatQuantity(error, differenceUnit(unit)))
      return `Against ${quoted(name)} (${counted(fit.count, 'value')}), the RMS error is ${rms} and the bias is ${bias}.`
    })
  const water = [...waterFindings(context), ...structureFindings(context)]
  // Where the water spreads or meets a structure, it comes before what it carries.
  const isFlood = isFloodStudy(context)
  const isMany = atGauges.length > MOST_SENTENCES
  document.frontHeading('Findings')
  const shown = decision(context)
  document.paragraph(setting(context))
  document.list([
    ...(isFlood ? water : []),
    ...atGauges.slice(0, isMany ? 1 : MOST_SENTENCES).map((passage) => passageFinding(context, passage)),
    ...extentFindings(context),
    ...firstOf(loadSentences(model, answers.loads), 1, 'largest loads'),
    ...(atGauges.length ? [] : firstOf(ranges, 2, 'substances')),
    ...(atGauges.length || isFlood ? [] : water),
    ...firstOf(fits, 2, 'comparisons with observations'),
  ])
  if (isMany && !shown.length) passageTable(context, atGauges)
  document.frontHeading('How far to trust it', 2)
  document.list([...cautions(context, shown), closure(context)], 'small')
}
