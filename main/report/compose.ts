// Puts the chosen parts together, in the report's order.
import type { ImagePreview } from '../../preload/previews.ts'
import {
  answers,
  InputError,
  REPORT_PARTS,
  riverAxis,
  unitSystem,
  type ScenarioResults,
} from '../../solver/index.ts'
import { backgroundImage } from '../formats/previews.ts'
import { ReportDocument } from './document.ts'
import { MapMaker } from './figures/map.ts'
import type { ReportInput } from './input.ts'
import { alongRiver } from './parts/along-river.ts'
import { limitsOf, type JudgedLimit } from './parts/limits.ts'
import { bed } from './parts/bed.ts'
import { budgets, limits, record, runWarnings } from './parts/closing.ts'
import { rankedGauges, type Context, type Part } from './parts/context.ts'
import { curves, gaugeAnnex } from './parts/curves.ts'
import { forcing } from './parts/forcing.ts'
import { flood } from './parts/flood.ts'
import { front } from './parts/front.ts'
import { imported } from './parts/imported.ts'
import { maps } from './parts/maps.ts'
import { meshPart } from './parts/mesh.ts'
import { meshStudy } from './parts/mesh-study.ts'
import { method } from './parts/method.ts'
import { observations } from './parts/observations.ts'
import { permits } from './parts/permits.ts'
import { scenarios } from './parts/scenarios.ts'
import { site } from './parts/site.ts'
import { structures, weather } from './parts/structures.ts'
import { studies } from './parts/studies.ts'
import type { Typeface } from './typeface.ts'

const ORDER: [(typeof REPORT_PARTS)[number], Part][] = [
  ['site', site],
  ['mesh', meshPart],
  ['bed', bed],
  ['boundaries', forcing],
  ['boundaries', weather],
  ['boundaries', structures],
  ['method', method],
  ['maps', maps],
  ['maps', alongRiver],
  ['maps', flood],
  ['curves', curves],
  ['findings', permits],
  ['scenarios', studies],
  ['scenarios', scenarios],
  ['observations', observations],
  ['budgets', budgets],
  ['warnings', runWarnings],
  ['limits', limits],
  ['mesh', meshStudy],
  ['curves', gaugeAnnex],
]

/** A report with fewer parts than this needs no list of contents. */
const PARTS_FOR_CONTENTS = 4
const FEW_SUBSTANCES = 3
const MOST_LABELS = 24

/** A picture that cannot be read is no reason to withhold the report. */
async function background(
  { scenario, files }: ReportInput,
  warnings: string[],
): Promise<ImagePreview | undefined> {
  if (!scenario.case.background) return undefined
  try {
    return await backgroundImage(scenario.case, files)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    warnings.push(`The maps are drawn without the background image. ${error.message}`)
  }
}

/** Those that the settings name; else all if they are few, or the nearest to their limits. The worst comes first. */
function leadingSubstances(
  { scenario, settings }: ReportInput,
  judged: JudgedLimit[],
  warnings: string[],
): number[] {
  const names = scenario.results.model.substances.map(({ name }) => name)
  const limited = [...new Set(judged.map(({ figure }) => figure.substance!))]
  const ranked = [...new Set([...limited, ...names])]
  const count =
    names.length <= FEW_SUBSTANCES ? names.length : limited.length === FEW_SUBSTANCES ? FEW_SUBSTANCES : 2
  const chosen = settings.substances ?? ranked.slice(0, count)
  for (const name of chosen)
    if (!names.includes(name))
      warnings.push(`The report was asked for "${name}", which these results do not have.`)
  return ranked.filter((name) => chosen.includes(name)).map((name) => names.indexOf(name))
}

function labelledPlaces(results: ScenarioResults, [worst]: number[]): Context['labelled'] {
  const { model } = results
  const first = worst === undefined ? [] : rankedGauges({ model, results }, worst).map((g) => model.gauges[g])
  return [
    ...new Set([...model.sources.slice(0, MOST_LABELS / 2), ...first, ...model.gauges, ...model.sources]),
  ].slice(0, MOST_LABELS)
}

export async function composeReport(
  input: ReportInput,
  typeface: Typeface,
): Promise<{ document: ReportDocument; warnings: string[] }> {
  const { settings, version, fingerprint } = input
  const { results } = input.scenario
  const { model } = results
  const chosen = new Set(settings.parts ?? REPORT_PARTS)
  const warnings: string[] = []
  const footer = `Thalweg ${version} · inputs ${fingerprint.slice(0, 12)}`
  const document = new ReportDocument(
    settings.title?.trim() || model.name,
    settings.author?.trim() ?? '',
    footer,
  )
  const isShallow = results.maxima.depth.every((depth) => depth < 2.5)
  const found = answers(results, chosen.has('findings') ? input.rerun : undefined)
  const own = limitsOf(input.scenario, found.mixingZones)
  const leading = leadingSubstances(input, own, warnings)
  const axis = riverAxis(results)
  const context: Context = {
    ...{ axis, leading, labelled: labelledPlaces(results, leading) },
    limits: new Map([
      [input.scenario, own],
      ...input.others.map((other) => [other, limitsOf(other)] as const),
    ]),
    ...{ input, results, model, document, typeface, warnings },
    levelDecimals: isShallow && unitSystem() === 'si' ? 3 : 2,
    answers: found,
    maps:
      model.mesh.kind === 'triangles'
        ? new MapMaker(model.mesh, model.bed, typeface, await background(input, warnings), axis)
        : undefined,
  }
  await front(context, chosen.has('findings'))
  if (chosen.size >= PARTS_FOR_CONTENTS) document.contents()
  for (const [name, part] of ORDER) if (chosen.has(name)) await part(context)
  imported(context)
  record(context)
  return { document, warnings }
}
