// The annex on how the answers depend on the mesh, as a reviewer expects to find it.
import {
  describeRemedy,
  describeTrend,
  figureName,
  figureUnit,
  formatDuration,
  formatFigure,
  formatFixed,
  formatSpan,
  measured,
  rangeAt,
  RUN_NAMES,
  verdictAt,
  type MeshCheck,
  type RangedAnswer,
} from '../../../solver/index.ts'
import { addChart, capitalised, type Context } from './context.ts'

const MOST_CHARTS = 3

function convergenceChart(context: Context, { runs }: MeshCheck, answer: RangedAnswer): void {
  const { name, subject } = figureName(answer)
  const meshes = [...runs.keys()]
    .filter((k) => runs[k].role !== 'coarser transport' && answer.values[k] !== null)
    .reverse()
  const x = meshes.map((k) => runs[k].cellSize)
  const y = meshes.map((k) => answer.values[k]!)
  addChart(
    context,
    `${name}, ${subject}, against the size of the cells.`,
    {
      series: [
        { name: 'Trend', x, y },
        { name: 'Runs', x, y, style: 'points' },
      ],
      levels: [
        { label: 'Top of the range', value: answer.high },
        { label: 'Foot of the range', value: answer.low },
      ],
      yRange: [answer.low, answer.high],
      ...{ xLabel: 'Size of the cells', xUnit: 'm', yLabel: name, yUnit: figureUnit(context.model, answer) },
    },
    150,
  )
}

export function meshStudy(context: Context): void {
  const { document, model, results, answers } = context
  const { check, mixingZones, remedies } = answers
  if (!check) return
  const verdictOf = (answer: RangedAnswer): string =>
    verdictAt(model, results.summary, mixingZones, answer) ?? ''
  document.section('Annex: dependence on the mesh')
  document.paragraph([
    'The scenario was run again with the sides of all cells halved, for flow and transport alike,',
    check.runs.some(({ role }) => role === 'coarser')
      ? 'and with them doubled.'
      : 'which is the only other mesh: this one could not be made coarser.',
    'Where an answer converges, its order is log₂ of the ratio of its two changes.',
    "It is then extrapolated to cells of no size by Richardson's method, with that order held between 1 and 2.",
    'The range spreads round the result by 1.25 times that step, or by the last change if that is more.',
    'Otherwise it spreads by 1.25 to 2.5 times the last change. It always holds the value of this run.',
    'It covers the resolution alone, and not errors in the survey, the friction, the dispersion or the loads.',
  ])
  document.table('The runs of the study.', {
    headings: ['Run', 'Nodes', 'Typical cell', 'Pieces of a side, for transport', 'Time taken'],
    rows: check.runs.map(({ role, nodes, cellSize, refine, seconds }) => [
      ...[
        RUN_NAMES[role],
        formatFixed(nodes, 0),
        measured(cellSize, 'm', 2),
        String(refine),
        formatDuration(seconds),
      ],
    ]),
    wordColumns: 1,
  })
  for (const [subject, group] of Map.groupBy(check.answers, (answer) => figureName(answer).subject)) {
    const isJudged = group.some(verdictOf)
    document.table(`${capitalised(subject)}.`, {
      headings: [
        'Answer',
        'Trend',
        ...check.runs.map(({ role }) => RUN_NAMES[role]),
        'Range',
        ...(isJudged ? ['Verdict'] : []),
      ],
      rows: group.map((answer) => [
        figureName(answer).name,
        describeTrend(answer),
        ...answer.values.map((value) => formatFigure(model, answer, value)),
        formatSpan(model, answer, answer),
        ...(isJudged ? [verdictOf(answer)] : []),
      ]),
      wordColumns: 2,
    })
  }
  const wide = Map.groupBy(
    check.answers.filter(({ reason }) => reason),
    ({ reason }) => reason,
  )
  document.list([
    ...[...wide].map(([reason, [first]]) => `“${capitalised(describeTrend(first))}”: ${reason}`),
    ...remedies.map((remedy) => {
      const { name, subject } = figureName(rangeAt(check, remedy.path)!)
      return `${name}, ${subject}: the limit lies within the range. ${describeRemedy(remedy)}`
    }),
  ])
  const limited = check.answers.filter(
    (answer) => verdictOf(answer) && answer.trend !== 'agrees' && answer.kind !== 'widthShare',
  )
  for (const answer of limited.slice(0, MOST_CHARTS)) convergenceChart(context, check, answer)
}
