// Reactions with their sources, dead zones, a predicted dispersion's range, and how far below each source the model applies.
import {
  concentrationUnit,
  describeReaction,
  formatDistance,
  formatDuration,
  formatQuantity,
  formatRange,
  formatSeries,
  limitsOn,
  lineLength,
  mixingLengths,
  sourceLoad,
  type Source,
} from '../../../solver/index.ts'
import { counted, quoted, type Context } from './context.ts'

function reactions({ document, model, input }: Context): void {
  const { reactions = [], temperature } = model
  if (reactions.length === 0) return
  document.subsection('Reactions')
  document.paragraph([
    'Rates are those at 20 °C, and follow the water’s temperature.',
    typeof temperature === 'string'
      ? `That is the substance ${quoted(temperature)}.`
      : `That is ${formatSeries(temperature!, '°C')}.`,
    'They act between the transport’s steps, by an integrator that keeps every concentration positive.',
  ])
  document.table('Reactions.', {
    headings: ['Reaction', 'What it does', 'Source of its values'],
    rows: reactions.map((reaction) => [
      reaction.name,
      describeReaction(reaction),
      reaction.reference || 'not given',
    ]),
    wordColumns: 3,
  })
  const noted = (input.scenario.case.substances ?? []).filter(({ reference }) => reference)
  if (noted.length > 0)
    document.table('Notes on the substances and their limits.', {
      headings: ['Substance', 'Note'],
      rows: noted.map(({ name, reference }) => [name, reference!]),
      wordColumns: 2,
    })
}

function longRiver({ document, model, results }: Context): void {
  const { storage } = model.transport
  if (storage) {
    document.subsection('Dead zones')
    document.paragraph(
      `Still water beside the stream, of ${formatSeries({ values: storage.share }, '')} times its volume, exchanges with it at ${formatSeries({ values: storage.exchange }, '1/s')}. Maps and gauges show the stream; the budgets count both.`,
    )
  }
  const rows = model.gauges.flatMap(({ name }) =>
    model.substances.flatMap((substance) => {
      const range = results.summary.gauges[name].substances[substance.name].dispersionRange
      const limits = limitsOn(substance)
      const figure = limits[0]?.figure ?? 'peak'
      const isAsked = limits.length > 0 || model.substances.every((each) => limitsOn(each).length === 0)
      if (!range?.[figure] || !isAsked) return []
      const span = formatRange(
        { min: range[figure].low, max: range[figure].high },
        concentrationUnit(substance),
      )
      const arrival = range.arrival
        ? [...new Set([range.arrival.low, range.arrival.high].map(formatDuration))].join(' to ')
        : '–'
      return [[name, substance.name, `${figure.startsWith('low') ? 'lowest' : 'highest'} ${span}`, arrival]]
    }),
  )
  if (rows.length === 0) return
  document.subsection('The range of the predicted dispersion')
  document.paragraph(
    'No dye test has measured this river’s dispersion. Of 71 measured rivers, 69 lie within a factor of five of the prediction, so the transport was run at both ends of that range too. A limit within it is not settled.',
  )
  document.table('What the predicted dispersion leaves open.', {
    headings: ['Gauge', 'Substance', 'Value', 'Arrival'],
    rows,
    wordColumns: 4,
  })
}

const form = ({ line, ports }: Source): string =>
  line
    ? `diffuser of ${formatQuantity(lineLength(line), 'm')}${ports ? ` with ${counted(ports, 'port')}` : ''}`
    : 'point'

function nearField({ document, model, results }: Context): void {
  const rows = model.sources.flatMap((source) => {
    const lengths =
      model.substances.some((_, s) => sourceLoad(model, source, s) > 0) && mixingLengths(results, source)
    if (!lengths) return []
    const distances = [lengths.overDepth, ...(lengths.across === null ? [] : [lengths.across])]
    return [
      [
        source.name,
        form(source),
        ...distances.map((length) => formatDistance(Number(length.toPrecision(2)))),
      ],
    ]
  })
  if (rows.length === 0) return
  const isChannel = model.mesh.kind === 'channel'
  document.subsection('From where the model applies')
  document.paragraph([
    `The model takes a release as mixed over the depth${isChannel ? ' and across the river' : ''}. That is so only beyond the distances below; nearer to the source, true concentrations can be higher.`,
    `They are for a release at the bed or the surface${isChannel ? ', and at a bank,' : ''} that has no jet or buoyancy of its own.`,
  ])
  document.table('Distances below each source.', {
    headings: ['Source', 'Form', 'Mixed over the depth after', ...(isChannel ? ['Mixed across after'] : [])],
    rows,
    wordColumns: 2,
  })
}

export function waterQuality(context: Context): void {
  reactions(context)
  longRiver(context)
  nearField(context)
}
