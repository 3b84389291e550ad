// The top of the first page: the verdict, the scenario that governs, and each limit.
import {
  describeCheck,
  describeRemedy,
  NONE,
  shownMessage,
  valueRange,
  type Verdict,
} from '../../../solver/index.ts'
import type { ReportScenario } from '../input.ts'
import { describeWarning } from './closing.ts'
import { counted, formatLevels, isFloodStudy, isTrickle, listed, quoted, type Context } from './context.ts'
import { limitCells, limitName, scenarioName, worstFirst, type JudgedLimit } from './limits.ts'

const MOST_ROWS = 8
const MOST_WARNINGS = 3
const MOST_STRUCTURES = 3

function tally(limits: JudgedLimit[], noun: string): string {
  const words: [Verdict, string, string][] = [
    ['exceeded', 'is exceeded', 'are exceeded'],
    ['not settled', 'is not settled by this run', 'are not settled by this run'],
    ['holds', 'holds', 'hold'],
  ]
  const outcomes = words.flatMap(([outcome, one, many]) => {
    const count = limits.filter(({ verdict }) => verdict === outcome).length
    return count ? { count, words: count === 1 ? one : many } : []
  })
  if (outcomes.length === 1) return `The ${noun}${limits.length === 1 ? '' : 's'} ${outcomes[0].words}.`
  return `Of the ${limits.length} ${noun}s, ${listed(outcomes.map(({ count, words }) => `${count} ${words}`))}.`
}

function gaugeVerdicts({ model }: Context, limits: JudgedLimit[]): string[] {
  const places = (some: JudgedLimit[]): string => {
    const names = [...new Set(some.map(({ figure }) => figure.place))]
    const all = model.gauges.length
    return names.length > 2
      ? `${names.length < all ? `${names.length} of the` : 'all'} ${all} gauges`
      : listed(names.map(quoted))
  }
  const sentence = (some: JudgedLimit[], outcome: string): string[] => {
    if (!some.length) return []
    const names = [...new Set(some.map(({ figure }) => figure.substance!))]
    const noun = some.every(({ side }) => side === 'upper') ? 'threshold' : 'limit'
    const what = names.length > 3 ? counted(names.length, 'substance') : listed(names)
    return [
      `The ${noun}${names.length > 1 ? `s for ${what} are` : ` for ${what} is`} ${outcome} at ${places(some)}.`,
    ]
  }
  const having = (outcome: Verdict): JudgedLimit[] => limits.filter(({ verdict }) => verdict === outcome)
  const broken = having('exceeded')
  const found = [
    ...sentence(
      broken.filter(({ side }) => side === 'upper'),
      'exceeded',
    ),
    ...sentence(
      broken.filter(({ side }) => side === 'lower'),
      'not met',
    ),
    ...sentence(having('not settled'), 'not settled'),
  ]
  return found.length || !limits.length
    ? found
    : [limits.length > 1 ? 'Every limit holds at the gauges.' : `The limit holds at ${places(limits)}.`]
}

/** Whether the water goes over each crest and reaches each bridge's deck, and by how much. */
function overtopping(context: Context): string[] {
  const { model, results } = context
  const sentences = model.structures.flatMap((structure) => {
    const { maxUpstreamLevel: level, maxDischarge } = results.summary.structures![structure.name]
    const [name, by] = [
      quoted(structure.name),
      (to: number): string => formatLevels(context, Math.abs(level - to)),
    ]
    if (structure.kind === 'bridge') {
      if (level > structure.deck) return `${name} is overtopped, by ${by(structure.deck)}.`
      return `The water ${level > structure.soffit ? 'rises' : 'stays'} ${by(structure.soffit)} ${level > structure.soffit ? 'above' : 'below'} the soffit of ${name}.`
    }
    const crest = structure.kind === 'weir' ? valueRange(structure.profile.sill ?? [])?.min : undefined
    if (crest === undefined) return []
    if (isTrickle(context, maxDischarge))
      return `${name} is not overtopped${level < crest ? `: the water stays ${by(crest)} below its lowest point` : ''}.`
    return `${name} is overtopped${level > crest ? `, with the water ${by(crest)} above its lowest point` : ''}.`
  })
  return sentences.slice(0, MOST_STRUCTURES)
}

function verdict(context: Context, own: JudgedLimit[]): string[] {
  const { model, answers } = context
  const isOfZone = ({ figure }: JudgedLimit): boolean =>
    ['length', 'width', 'widthShare', 'area'].includes(figure.kind)
  const ofZones = own.filter(isOfZone)
  return [
    ...overtopping(context),
    ...gaugeVerdicts(
      context,
      own.filter((limit) => !isOfZone(limit)),
    ),
    ...(ofZones.length ? [tally(ofZones, 'mixing-zone limit')] : []),
    ...model.mixingZones.flatMap(({ source, substance }) =>
      answers.mixingZones.some((zone) => zone.source === source && zone.substance === substance)
        ? []
        : `The limits on ${substance} from ${quoted(source)} were not checked: that needs a threshold and a release.`,
    ),
  ]
}

/** In a flood study, the scenario with the highest water at the gauge where the scenarios differ most. */
function highestWater(
  context: Context,
  opening = `Of the ${context.limits.size} scenarios,`,
): string | false {
  const { input, model } = context
  const spreads = model.gauges.flatMap(({ name }) => {
    const levels = [input.scenario, ...input.others]
      .filter(({ results }) => Object.hasOwn(results.summary.gauges, name))
      .map((scenario) => ({ scenario, level: scenario.results.summary.gauges[name].maxLevel }))
      .sort((a, b) => b.level - a.level)
    const [top, bottom] = [levels[0], levels.at(-1)!]
    return levels.length > 1 ? { name, top, bottom, spread: top.level - bottom.level } : []
  })
  const [widest] = spreads.sort((a, b) => b.spread - a.spread)
  if (!widest) return false
  const { name, top, bottom, spread } = widest
  if (spread < 1e-3) return `${opening} none gives a higher level than the others at any gauge.`
  const called = ({ scenario }: typeof top): string =>
    scenario === input.scenario ? 'this one' : quoted(scenarioName(scenario))
  return `${opening} ${called(top)} governs: at ${quoted(name)} its level of ${formatLevels(context, top.level)} is ${formatLevels(context, spread)} above that of ${called(bottom)}.`
}

function governing(context: Context, worst: JudgedLimit | undefined): string | false {
  const { input, limits } = context
  if (!input.others.length) return false
  if (!worst) return highestWater(context)
  const { result, limit } = limitCells(worst)
  const failing = [...limits.values()].filter(([first]) => first?.verdict === 'exceeded').length
  const which = worst.scenario === input.scenario ? 'this one' : quoted(scenarioName(worst.scenario))
  const outcome = failing
    ? `A limit is exceeded in ${failing === limits.size ? (failing === 2 ? 'both' : 'all') : failing} of them.`
    : worst.verdict === 'holds'
      ? 'The limits hold in all of them.'
      : 'It is not settled.'
  return `Of the ${limits.size} scenarios, ${which} governs, with ${result} against ${limit.slice(2)} (${limitName(worst).replace(/^./, (first) => first.toLowerCase())}). ${outcome}`
}

function limitsTable({ document, input, limits }: Context, governs: ReportScenario): JudgedLimit[] {
  const shown = [...new Set([governs, input.scenario])]
  const all = shown.flatMap((scenario) => limits.get(scenario)!)
  const rows = shown.flatMap((scenario) => limits.get(scenario)!.slice(0, MOST_ROWS / shown.length))
  const hasRanges = rows.some(({ range }) => range)
  const named = shown.length > 1
  const rest = all.length > rows.length ? ` These are the ${rows.length} nearest of ${all.length}.` : ''
  document.table(
    `The limits, the worst first. A negative margin is beyond the limit${rows.some(({ room }) => room < -1) ? ', and “3 ×” is three times it' : ''}.${rest}`,
    {
      headings: [
        ...(named ? ['Scenario'] : []),
        'What is limited',
        'Limit',
        'Result',
        ...(hasRanges ? ['Range'] : []),
        'Margin',
        'Verdict',
      ],
      rows: rows.map((judged) => {
        const { limit, result, range, margin, verdict } = limitCells(judged)
        const name = named ? [scenarioName(judged.scenario)] : []
        return [
          ...name,
          limitName(judged),
          limit,
          result,
          ...(hasRanges ? [range] : []),
          margin,
          verdict ?? NONE,
        ]
      }),
      wordColumns: named ? 2 : 1,
    },
  )
  return rows
}

/** All that bears on how far the verdicts can be trusted. */
export function cautions(context: Context, shown: JudgedLimit[]): (string | false)[] {
  const { model, results, input, answers } = context
  const { warnings } = results
  const hasOwnPart = input.settings.parts?.includes('warnings') ?? true
  const most = hasOwnPart && warnings.length > MOST_WARNINGS ? MOST_WARNINGS - 1 : Infinity
  const left = input.scenario.case.imported?.unsupported.length
  return [
    ...[...new Set(shown.flatMap(({ reason }) => reason ?? []))].map(
      (reason) => `Not settled: ${shownMessage(reason)}`,
    ),
    ...answers.remedies.slice(0, 1).map(describeRemedy),
    model.gauges.length + shown.length > 0 &&
      (!answers.check && shown.some(({ scenario, range }) => range && scenario === input.scenario)
        ? 'The ranges are those of the predicted dispersion alone. The mesh was not checked, and finer cells may change the answers.'
        : describeCheck(answers.check)),
    model.substances.length > 0 &&
      model.gauges.length + model.sources.length > 0 &&
      model.transport.dispersion === 0 &&
      (model.transport.method !== 'particles'
        ? 'No dispersion was given, so how far a plume spreads, and how high it peaks, depend on the mesh.'
        : model.mesh.kind === 'triangles' &&
          'No dispersion was given, so particles do not spread, and a plume may pass close by a gauge unseen.'),
    !!left &&
      `${counted(left, 'thing')} of the imported model could not be carried over: see the part on the import.`,
    ...warnings.slice(0, most).map((warning) => `Warning: ${describeWarning(context, warning)}`),
    warnings.length > most && `The part “Warnings” has ${warnings.length - most} more.`,
  ]
}

/** Gives the limits that it shows. */
export function decision(context: Context): JudgedLimit[] {
  const { document, input, limits } = context
  const [worst] = [...limits.values()].flatMap((own) => own.slice(0, 1)).sort(worstFirst)
  document.paragraph(verdict(context, limits.get(input.scenario)!), 'verdict')
  document.paragraph([governing(context, worst)], 'verdict')
  if (worst && isFloodStudy(context)) document.paragraph([highestWater(context, 'For the flood,')])
  return worst ? limitsTable(context, worst.scenario) : []
}
