import {
  comparisonChart,
  differenceUnit,
  formatDuration,
  formatFixed,
  formatNumber,
  formatQuantity,
  measuredFixed,
  type Comparison,
} from '../../../solver/index.ts'
import type { Marker } from '../figures/markers.ts'
import {
  addChart,
  addMap,
  counted,
  levelCell,
  positionCells,
  positionHeadings,
  quoted,
  type Context,
} from './context.ts'
import { resultMap } from './result-map.ts'

const MOST_MARKS_LISTED = 200
const MOST_TIMED_MARKS_LISTED = 50

function describe({ kind, quantity, gauge, time }: Comparison): string {
  if (kind === 'series') return `${quantity} at ${quoted(gauge!)}`
  return time !== null ? `${quantity} after ${formatDuration(time)}` : quantity
}

async function marksDetail(
  context: Context,
  { name, at, observed, modelled, marks, time }: Comparison,
): Promise<void> {
  const { document, model } = context
  if (context.maps) {
    const markers = marks.map((mark, i): Marker => ({ kind: 'mark', name: `${at[i]}`, at: mark.at }))
    await addMap(context, `${quoted(name)}: the marks, over the highest water level.`, {
      ...resultMap(context, { kind: 'maxLevel' }),
      markers,
      focus: marks.map((mark) => mark.at),
    })
  }
  const some = marks.length > MOST_MARKS_LISTED ? `the first ${MOST_MARKS_LISTED} marks` : 'the marks'
  document.table(
    `${quoted(name)}: ${some}, each against ${time === null ? 'the nearest node that was ever wet' : 'the level there'}.`,
    {
      headings: ['Mark', ...positionHeadings(model), 'To the node', 'Observed', 'Model', 'Error'],
      rows: marks
        .slice(0, MOST_MARKS_LISTED)
        .map((mark, i) => [
          `${at[i]}`,
          ...positionCells(model, mark.at),
          measuredFixed(mark.distance, 'm', 1),
          ...[observed[i], modelled[i], modelled[i] - observed[i]].map((level) => levelCell(context, level)),
        ]),
      wordColumns: 1,
    },
  )
}

export async function observations(context: Context): Promise<void> {
  const { document, answers, model, input, warnings } = context
  for (const { name } of input.scenario.case.observations ?? [])
    if (!model.observations.some((read) => read.name === name))
      warnings.push(
        `The observations ${quoted(name)} are left out: they cannot be read, or name something that this run did not have.`,
      )
  if (!answers.observations.length) return
  document.section('Comparison with observations')
  document.paragraph([
    'An error is the model minus the observation, so a positive bias means that the model is too high.',
    'The Nash-Sutcliffe efficiency is 1 for a perfect fit, and 0 for one no better than the mean of the observations.',
    ...answers.observations.map(
      ({ name, skipped }) =>
        skipped > 0 &&
        `${quoted(name)} has ${counted(skipped, 'value')} beyond what the run covers, which cannot be compared.`,
    ),
  ])
  document.table('How well the model fits.', {
    headings: ['Observations', 'Quantity', 'Values', 'Bias', 'RMS error', 'Nash-Sutcliffe efficiency'],
    rows: answers.observations.map((comparison) => {
      const { name, unit, fit } = comparison
      const errors = [fit.bias, fit.rms].map((value) => formatQuantity(value, differenceUnit(unit)))
      return [
        name,
        describe(comparison),
        formatFixed(fit.count, 0),
        ...errors,
        fit.nse !== null && fit.nse > -10 ? formatFixed(fit.nse, 3) : formatNumber(fit.nse),
      ]
    }),
    wordColumns: 2,
  })
  for (const comparison of answers.observations.filter(({ fit }) => fit.count)) {
    const caption = `${describe(comparison)}, against ${quoted(comparison.name)}.`
    addChart(context, caption, comparisonChart(model, comparison))
    // The chart says all that a thousand computed levels can.
    const isCrowd = comparison.time !== null && comparison.marks.length > MOST_TIMED_MARKS_LISTED
    if (!comparison.curve && !isCrowd) await marksDetail(context, comparison)
  }
}
