// The first page: what happens, in plain words and numbers.
import {
  amountUnit,
  concentrationUnit,
  differenceUnit,
  formatArea,
  formatClock,
  formatDuration,
  formatNumber,
  formatPercent,
  formatQuantity,
  formatRange,
  measured,
  formatMeasure,
  loadUnits,
  MEASURES,
  roundedDown,
  sourceLoad,
  staysDry,
  valueAt,
  valueRange,
  WET_DEPTH,
  type GaugeAnswer,
  type LimitCheck,
  type MixingZone,
} from '../../../solver/index.ts'
import { describeWarning, worstImbalance } from './closing.ts'
import { counted, formatLevels, isNegligible, listed, moment, quoted, type Context } from './context.ts'
import { passageCells } from './curves.ts'
import { describeTiming } from './forcing.ts'
import { describeEmptyZone, zoneCaveats } from './permits.ts'

export interface Passage extends GaugeAnswer {
  gauge: number
  substance: number
  /** The peak as a multiple of the threshold, or null where there is none. */
  ratio: number | null
}

/** A curve that stays above this share of its peak to the end has levelled off. */
const LEVEL_SHARE = 0.99

/** With more results at gauges than this, the worst has a sentence and a table has them all, up to `MOST_ROWS`. */
const MOST_SENTENCES = 4
const MOST_ROWS = 8

const isDry = ({ model, results }: Context, gauge: number): boolean =>
  staysDry(model.gauges[gauge].stencil, results.maxima.depth)

/** The worst first. */
export function passages({ model, results }: Context): Passage[] {
  return model.gauges
    .flatMap((place, gauge) =>
      model.substances.map(({ name, threshold }, substance) => {
        const answer = results.summary.gauges[place.name].substances[name]
        return {
          ...answer,
          gauge,
          substance,
          ratio: threshold === null ? null : answer.peak / threshold || 0,
        }
      }),
    )
    .sort((a, b) => (b.ratio ?? -1) - (a.ratio ?? -1) || b.peak - a.peak)
}

/** The first few, and how many more there are. */
const firstOf = (items: string[], most: number, what: string): string[] =>
  items.length > most + 1
    ? [...items.slice(0, most), `The tables give ${items.length - most} more ${what}.`]
    : items

function limitsVerdict(checks: LimitCheck[]): string {
  const outcomes = (
    [
      [false, 'is exceeded', 'are exceeded'],
      [null, 'cannot be settled by this run', 'cannot be settled by this run'],
      [true, 'holds', 'hold'],
    ] as const
  ).flatMap(([outcome, one, many]) => {
    const count = checks.filter(({ holds }) => holds === outcome).length
    return count ? { count, words: count === 1 ? one : many } : []
  })
  if (outcomes.length === 1)
    return `The mixing-zone ${checks.length === 1 ? 'limit' : 'limits'} ${outcomes[0].words}.`
  return `Of the ${checks.length} mixing-zone limits, ${listed(outcomes.map(({ count, words }) => `${count} ${words}`))}.`
}

function verdict(context: Context): string[] {
  const { model, answers } = context
  const regulated = passages(context).filter(({ ratio }) => ratio !== null)
  const judged = regulated.filter(({ gauge }) => !isDry(context, gauge))
  const dry = model.gauges.filter((_, gauge) => regulated.length > 0 && isDry(context, gauge))
  const exceeded = judged.filter(({ ratio }) => ratio! > 1)
  const over = [...new Set(exceeded.map(({ gauge }) => model.gauges[gauge].name))]
  const culprits = [...new Set(exceeded.map(({ substance }) => model.substances[substance].name))]
  const checks = answers.mixingZones.flatMap((zone) => zone.checks)
  const rising = judged.some((passage) => isRising(context, passage))
  const places =
    over.length > 2
      ? `${over.length < model.gauges.length ? `${over.length} of the` : 'all'} ${model.gauges.length} gauges`
      : listed(over.map(quoted))
  const sentences: string[] = []
  if (over.length)
    sentences.push(
      culprits.length > 1
        ? `The thresholds for ${culprits.length > 3 ? counted(culprits.length, 'substance') : listed(culprits)} are exceeded, at ${places}.`
        : `The threshold for ${culprits[0]} is exceeded at ${places}.`,
    )
  else if (judged.length)
    sentences.push(
      `No gauge passes a threshold during the run${rising ? ', but concentrations are still rising at its end' : ''}.`,
    )
  if (dry.length)
    sentences.push(
      dry.length > 1
        ? `${dry.length} gauges stay dry, and cannot be judged.`
        : `The gauge ${quoted(dry[0].name)} stays dry, and cannot be judged.`,
    )
  if (checks.length) sentences.push(limitsVerdict(checks))
  for (const { source, substance } of model.mixingZones)
    if (!answers.mixingZones.some((zone) => zone.source === source && zone.substance === substance))
      sentences.push(
        `The limits on ${substance} from ${quoted(source)} were not checked: that needs a threshold and a release.`,
      )
  return sentences
}

function setting({ model, results }: Context): (string | false)[] {
  const { duration, startDate, mesh } = model
  const releases = model.sources.flatMap((source) => {
    const loads = model.substances.flatMap(({ name }, substance) => {
      const load = sourceLoad(model, source, substance)
      return load > 0 ? `${formatQuantity(load, amountUnit(model.substances[substance]))} of ${name}` : []
    })
    const what = loads.length > 3 ? counted(loads.length, 'substance') : listed(loads)
    return loads.length
      ? `The source ${quoted(source.name)} releases ${what}, ${describeTiming(model, source)}.`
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
      ? `along ${formatQuantity(mesh.faces.at(-1)! - mesh.faces[0], 'm')} of channel`
      : `over ${formatArea(results.summary.mesh.area)}`
  return [
    `The model follows ${flow} ${place} for ${formatDuration(duration)}${startDate ? `, from ${formatClock(startDate, 0)}` : ''}.`,
    ...firstOf(releases, 2, 'sources'),
    model.gauges.length > 0 && 'Times count from the start of the run.',
  ]
}

function isRising({ model, results }: Context, passage: Passage): boolean {
  const { times, values } = results.curves.gauges[passage.gauge].substances[passage.substance]
  const earlier = valueAt({ times, values }, 0.95 * model.duration)
  const matters = !isNegligible(results.summary, model.substances[passage.substance].name, passage)
  return matters && values.at(-1)! >= 0.999 * passage.peak && values.at(-1)! > 1.005 * earlier
}

function passageFinding(context: Context, passage: Passage): string {
  const { model, results } = context
  const { name, threshold } = model.substances[passage.substance]
  const { peak, peakAt, arrival, timeAbove, ratio } = passage
  const { times, values } = results.curves.gauges[passage.gauge].substances[passage.substance]
  const concentration = (value: number): string =>
    formatQuantity(value, concentrationUnit(model.substances[passage.substance]))
  const at = `At ${quoted(model.gauges[passage.gauge].name)}, ${name}`
  const after = (time: number | null): string => (time ? `after ${moment(model, time)}` : 'at the start')
  if (isDry(context, passage.gauge)) return `${at} cannot be judged: the gauge is dry throughout the run.`
  if (isNegligible(results.summary, name, passage)) return `${at} does not arrive during the run.`
  const nearPeak = (value: number): boolean => value >= LEVEL_SHARE * peak
  const settled = values.findLastIndex((value) => !nearPeak(value)) + 1
  const peaks = isRising(context, passage)
    ? `is still rising at the end, at ${concentration(peak)}`
    : settled === 0
      ? `stays at ${concentration(peak)}`
      : times[settled] < 0.9 * model.duration
        ? `levels off at ${concentration(peak)} ${after(times[settled])}`
        : `peaks at ${concentration(peak)} ${after(peak > values[0] * (1 + 1e-6) ? peakAt : 0)}`
  if (threshold === null)
    return arrival
      ? `${at} arrives ${after(arrival)} and ${peaks}.`
      : `${at} is present from the start and ${peaks}.`
  if (ratio! <= 1)
    return `${at} stays under its threshold of ${concentration(threshold)}. It ${peaks}, which is ${formatPercent(ratio!)} of the threshold.`
  const passes = arrival
    ? `passes its threshold of ${concentration(threshold)} ${after(arrival)}`
    : `is above its threshold of ${concentration(threshold)} from the start`
  const multiple = threshold > 0 ? `, which is ${formatNumber(ratio)} times the threshold` : ''
  const stays = `It is above the threshold for ${formatDuration(timeAbove)}${values.at(-1)! > threshold ? ', and still is at the end' : ''}.`
  return `${at} ${passes}. It ${peaks}${multiple}. ${stays}`
}

function passageTable(context: Context): void {
  const { document, model, results } = context
  const all = passages(context)
  const rest = all.length > MOST_ROWS ? ` The part “Curves” has ${all.length - MOST_ROWS} more.` : ''
  document.table(`What reaches the gauges, the worst first.${rest}`, {
    headings: ['Gauge', 'Substance', 'Arrival', 'Peak', 'Time of peak', 'Time above', 'Threshold'],
    rows: all.slice(0, MOST_ROWS).map((passage) => {
      const substance = model.substances[passage.substance]
      const { name, threshold } = substance
      const cells = passageCells(results.summary, substance, passage, formatDuration)
      return [
        model.gauges[passage.gauge].name,
        name,
        ...cells,
        measured(threshold, concentrationUnit(substance), 4),
      ]
    }),
    wordColumns: 2,
  })
}

function zoneFinding({ model }: Context, zone: MixingZone): string {
  const { source, substance, length, width, widthShare, area, checks } = zone
  if (!area) return describeEmptyZone(zone, model)
  const broken = checks.filter(({ holds }) => holds === false)
  const limits = listed(
    broken.map(
      ({ measure, limit }) => `${MEASURES[measure].name.toLowerCase()} (${formatMeasure(measure, limit)})`,
    ),
  )
  const sentences = [
    `The mixing zone of ${substance} from ${quoted(source)} is ${formatQuantity(length, 'm')} long and up to ${formatQuantity(width, 'm')} wide.`,
    `It takes up to ${formatPercent(widthShare, 2)} of the river's width, and covers ${formatArea(area)}.`,
    broken.length > 0 && `It exceeds the ${broken.length > 1 ? 'limits' : 'limit'} on ${limits}.`,
    checks.length > 0 && checks.every(({ holds }) => holds) && 'It is within its limits.',
    ...zoneCaveats(zone),
  ]
  return sentences.filter(Boolean).join(' ')
}

/** For each source and substance, the gauge that allows the least. */
function loadFindings({ model, answers: { loads } }: Context): string[] {
  return [
    ...Map.groupBy(loads, ({ source, substance }) => JSON.stringify([source, substance])).values(),
  ].flatMap((group) => {
    const exceeded = group.find(({ outcome }) => outcome === 'exceeded')
    if (exceeded)
      return `At ${quoted(exceeded.gauge)}, ${exceeded.substance} would pass its threshold even without ${quoted(exceeded.source)}.`
    const [least] = group.filter(({ largest }) => largest !== null).sort((a, b) => a.largest! - b.largest!)
    if (!least) return []
    const units = loadUnits(model, least)
    const allowed = (key: keyof typeof units): string =>
      formatQuantity(roundedDown(least[key]!, units[key]), units[key])
    const effluent = least.concentration === null ? '' : `, or ${allowed('concentration')} in its effluent`
    const hasLimits = model.mixingZones.some(
      ({ source, substance }) => source === least.source && substance === least.substance,
    )
    const caveat =
      (least.stillRising ? ' A longer run would allow less.' : '') +
      (hasLimits ? ' Its mixing-zone limits may allow less.' : '')
    const mass = allowed('largest')
    // The mass from a source that never stops depends on how long the run is, so its rate comes first.
    const neverStops = model.sources.some(({ name, end }) => name === least.source && end >= model.duration)
    const load =
      neverStops && least.rate !== null
        ? `${allowed('rate')} of ${least.substance} (${mass} in this run)`
        : `${mass} of ${least.substance}`
    return `To keep ${quoted(least.gauge)} under the threshold, ${quoted(least.source)} may release at most ${load}${effluent}.${caveat}`
  })
}

function waterFindings(context: Context): string[] {
  const { model, results } = context
  const { maxima, summary } = results
  const wetArea = model.mesh.area.reduce(
    (sum, area, i) => (maxima.depth[i] > WET_DEPTH ? sum + area : sum),
    0,
  )
  const [depth, speed] = [valueRange(maxima.depth), valueRange(maxima.speed, maxima.depth)].map(
    (range) => range?.max ?? 0,
  )
  const reach = model.mesh.kind === 'channel' ? '' : `reaches ${formatArea(wetArea)} of the model. It `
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

/** What bears on how far the findings can be trusted. */
function trust({ model, results, input }: Context): (string | false)[] {
  const { summary, warnings } = results
  const worst = worstImbalance(summary)
  const closure = worst < 1e-9 ? 'better than one part in a billion' : `within ${formatPercent(worst, 2)}`
  const hasOwnPart = input.settings.parts?.includes('warnings') ?? true
  const warned = `${counted(warnings.length, 'warning')}${hasOwnPart ? ': see the part “Warnings”' : ''}`
  return [
    model.substances.length > 0 &&
      model.gauges.length + model.sources.length > 0 &&
      model.transport.dispersion === 0 &&
      (model.transport.method !== 'particles'
        ? 'No dispersion was given, so how far a plume spreads, and how high it peaks, depend on the mesh.'
        : model.mesh.kind === 'triangles' &&
          'No dispersion was given, so particles do not spread, and a plume may pass close by a gauge unseen.'),
    `${model.substances.length ? 'Water and pollutant are' : 'Water is'} accounted for to ${closure}. ` +
      `The run gave ${warnings.length ? warned : 'no warnings'}.`,
    ...(hasOwnPart ? [] : warnings.map((warning) => `Warning: ${describeWarning(model, warning)}`)),
  ]
}

export function findings(context: Context): void {
  const { document, model, results, answers } = context
  const { summary } = results
  const atGauges = passages(context).map((passage) => passageFinding(context, passage))
  const ranges = model.substances.map(
    (substance) =>
      `The concentration of ${substance.name} is ${formatRange(summary.substances[substance.name], concentrationUnit(substance))} over the whole run.`,
  )
  const fits = answers.observations
    .filter(({ fit }) => fit.count)
    .map(
      ({ name, fit, unit }) =>
        `Against ${quoted(name)} (${counted(fit.count, 'value')}), the RMS error is ${formatQuantity(fit.rms, differenceUnit(unit))} and the bias is ${formatQuantity(fit.bias, differenceUnit(unit))}.`,
    )
  const tabled = atGauges.length > MOST_SENTENCES
  document.frontHeading('Findings')
  document.paragraph(verdict(context), 'verdict')
  document.paragraph(setting(context))
  document.list([
    ...atGauges.slice(0, tabled ? 1 : MOST_SENTENCES),
    ...firstOf(
      answers.mixingZones.map((zone) => zoneFinding(context, zone)),
      1,
      'mixing zones',
    ),
    ...firstOf(loadFindings(context), 1, 'largest loads'),
    ...(atGauges.length ? [] : [...firstOf(ranges, 2, 'substances'), ...waterFindings(context)]),
    ...firstOf(fits, 2, 'comparisons with observations'),
    ...trust(context),
  ])
  if (tabled) passageTable(context)
}
