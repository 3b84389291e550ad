// Variations, uncertainty and calibration.
import {
  studyCharts,
  studyFindings,
  studyTables,
  studyWarnings,
  shownMessage,
  type StudyOutcome,
} from '../../../solver/index.ts'
import { pointMarkers } from './site.ts'
import { addChart, addMap, counted, quoted, type Context } from './context.ts'

const MOST_CHARTS = 12
const MOST_NOTES = 12

/** For the first page. */
export function studyHeadlines({ input, document }: Context): void {
  const variationsFirst = input.studies?.toSorted((a, b) => Number(!a.study.vary) - Number(!b.study.vary))
  for (const outcome of variationsFirst ?? [])
    document.paragraph(
      [`Study ${quoted(outcome.study.name)}.`, ...studyFindings(outcome)],
      outcome.study.calibrate ? 'body' : 'verdict',
    )
}

function method({ study, base, runs }: StudyOutcome): string {
  if (study.vary) return `The scenario ${quoted(base)} was run for every combination of the values below.`
  if (study.sample)
    return `The scenario ${quoted(base)} was run for a Latin hypercube of ${counted(study.sample.count, 'sample')}, with seed ${study.sample.seed ?? 1}. The inputs are drawn independently. The spread is that of these inputs alone, and leaves out the error of the mesh.`
  return `The scenario ${quoted(base)} was fitted to its observations by least squares (Levenberg–Marquardt), in ${counted(runs.length, 'run')}. The ranges follow from the misfit that is left, and hold if the model itself is right.`
}

async function chanceMaps(context: Context, { chances }: StudyOutcome): Promise<void> {
  const { model, results } = context
  for (const { substance, values } of context.maps ? chances : [])
    if (values.length === model.mesh.x.length && values.some((share) => share > 0 && share < 1))
      await addMap(
        context,
        `The share of the samples in which ${substance} passes its threshold at some time.`,
        {
          depth: results.maxima.depth,
          markers: pointMarkers(model),
          layer: {
            values: values.map((share) => 100 * share),
            title: 'Chance (%)',
            scale: { palette: 'viridis', min: 0, max: 100, log: false },
          },
        },
      )
}

export async function studies(context: Context): Promise<void> {
  const { document, input } = context
  for (const outcome of input.studies ?? []) {
    document.section(`Study: ${outcome.study.name}`)
    document.paragraph(outcome.study.description ?? '')
    document.paragraph(method(outcome))
    document.paragraph(studyFindings(outcome))
    for (const { title, headings, rows } of studyTables(outcome))
      document.table(`${title}.`, { headings, rows, wordColumns: 1 })
    for (const { title, ...chart } of studyCharts(outcome).slice(0, MOST_CHARTS))
      addChart(context, `${title}.`, chart)
    await chanceMaps(context, outcome)
    const failures = outcome.runs
      .filter(({ failure }) => failure)
      .map(({ scenario, failure }) => `"${scenario}" failed: ${failure}`)
    document.list(
      [...failures.slice(0, MOST_NOTES), ...studyWarnings(outcome).slice(0, MOST_NOTES)].map((text) =>
        shownMessage(text),
      ),
    )
  }
}
