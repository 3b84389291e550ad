// The last parts: budgets, warnings, the model's limits, and the record of what made the report.
import {
  amountUnit,
  caseSchema,
  describeProblem,
  fileNames,
  formatNumber,
  imbalance,
  measured,
  parseKeyPath,
  shownMessage,
  type Measured,
  type Model,
  type Problem,
  type RunSummary,
} from '../../../solver/index.ts'
import { capitalised, listed, placeOf, position, quoted, type Context } from './context.ts'

/** An amount under this share of its budget's largest is rounding. */
const ROUNDING = 1e-12

export const worstImbalance = ({ flow, substances }: RunSummary): number =>
  Math.max(imbalance(flow.volume), ...Object.values(substances).map(({ mass }) => imbalance(mass)))

export function budgets({ document, results, model }: Context): void {
  const { flow, substances } = results.summary
  const amounts = (unit: string, ...values: number[]): Measured[] =>
    values.map((value) => measured(Math.abs(value) < ROUNDING * Math.max(...values) ? 0 : value, unit, 5))
  const { volume } = flow
  const reacts = Boolean(model.reactions?.length)
  document.section('Budgets')
  document.paragraph(
    'What enters and leaves is summed over the boundaries and sources. The imbalance is what is left unaccounted for, as a share of the amount at the start plus all that entered.',
  )
  document.table('Water.', {
    headings: ['At the start', 'In', 'Out', 'At the end', 'Imbalance'],
    rows: [
      [
        ...amounts('m³', volume.initial, volume.in, volume.out, volume.final),
        formatNumber(imbalance(volume), 2),
      ],
    ],
    wordColumns: 0,
  })
  document.table('Substances.', {
    headings: [
      'Substance',
      'At the start',
      'In',
      'Out',
      'Decayed',
      ...(reacts ? ['Reacted'] : []),
      'At the end',
      'Imbalance',
    ],
    rows: model.substances.map((substance) => {
      const { mass } = substances[substance.name]
      return [
        substance.name,
        ...amounts(
          amountUnit(substance),
          mass.initial,
          mass.in,
          mass.out,
          mass.decayed,
          ...(reacts ? [mass.reacted] : []),
          mass.final,
        ),
        formatNumber(imbalance(mass), 2),
      ]
    }),
    wordColumns: 1,
  })
}

const NAMED = ['boundaries', 'sources', 'substances', 'gauges', 'sections'] as const

/** A reader has no case file, so a key gives way to its thing's name, where the warning does not say that already. */
function withoutKey(model: Model, problem: Problem): Problem {
  const [key, index] = parseKeyPath(problem.place ?? '')
  if (!Object.hasOwn(caseSchema.shape, key)) return problem
  const list = NAMED.find((each) => each === key)
  const name = list && model[list][Number(index)]?.name
  return { ...problem, place: name && !problem.cause.includes(name) ? quoted(name) : undefined }
}

export function describeWarning(context: Context, problem: Problem): string {
  const { model } = context
  const place = problem.at
    ? ` See ${position(model, problem.at)}${context.axis && context.maps ? `, ${placeOf(context, problem.at)}` : ''}.`
    : ''
  return shownMessage(describeProblem(withoutKey(model, problem))) + place
}

export function runWarnings(context: Context): void {
  const { document, results } = context
  document.section('Warnings')
  if (!results.warnings.length) document.paragraph('The run gave no warnings.')
  document.list(results.warnings.map((problem) => describeWarning(context, problem)))
}

export function limits({ document, model, answers }: Context): void {
  const { mesh, transport } = model
  const carries = model.substances.length > 0
  const leftOut = [
    !model.wind && 'wind',
    !model.rain.length && 'rain',
    !model.infiltration && 'seepage',
    'ice',
    'waves',
  ].filter((name) => name !== false)
  document.section('Limits of the model')
  document.list([
    'The model is averaged over the depth and takes pressure as hydrostatic. It does not resolve stratification, the spiral flow in bends, or the vertical flow at weirs, under bridge decks and at steep fronts.',
    mesh.kind === 'channel' &&
      'The channel is also averaged over its width, and is straight and rectangular.',
    carries &&
      'A release is taken as mixed over the depth at once. Near an outfall, where its jet and its buoyancy matter, true concentrations can be higher.',
    carries &&
      (model.reactions?.length
        ? 'Substances are dissolved and do not move the water: warm water does not float. Only the reactions listed in this report act on them, and their rates are no better than their sources.'
        : 'Substances are dissolved and passive. Floating, settling, evaporation, sorption and reactions other than first-order decay are left out.'),
    carries &&
      transport.dispersion === 0 &&
      'No dispersion was given. Any spreading beyond what the flow itself causes is numerical, and depends on the mesh.',
    carries &&
      transport.method === 'particles' &&
      mesh.kind === 'triangles' &&
      'Concentrations from particles are noisy where particles are few, which raises peaks and widens the areas above a threshold.',
    model.structures.length > 0 &&
      'Structures pass water by their discharge laws, and are taken to be free of debris.',
    `The bed is fixed. ${capitalised(listed(leftOut))} are left out.`,
    model.flow.steady && 'The flow is held steady, so the results apply to this one discharge.',
    `${model.subgrid ? 'The terrain within each cell is accounted for, but no current smaller than a cell is resolved.' : 'Nothing smaller than a cell is resolved.'} ${answers.check ? 'The annex shows' : 'A check of the mesh would show'} how much the results depend on the mesh.`,
    answers.observations.length
      ? 'The results are no better than the bed, friction and boundary data. The comparison with observations holds for the conditions in which they were made.'
      : 'The results are no better than the bed, friction and boundary data, and this scenario has not been compared with observations.',
  ])
}

export function record({ document, input, model }: Context): void {
  const files = fileNames(input.scenario.case)
  document.section('Record')
  document.table('Signatures.', {
    headings: ['Role', 'Name', 'Signature', 'Date'],
    rows: [
      ['Prepared by', document.author, '', ''],
      ['Checked by', '', '', ''],
    ],
    rowHeight: 30,
  })
  document.table('What this report was made from. Equal inputs give an equal fingerprint.', {
    headings: ['Item', 'Value'],
    rows: [
      ['Scenario', model.name],
      ['Input files', files.join('; ') || 'none'],
      ['Program', `Thalweg ${input.version}`],
      ['Fingerprint of the inputs', input.fingerprint],
    ],
  })
}
