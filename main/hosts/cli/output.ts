// The commands that write a file from a project.
import type { BackwardQuestion } from '../../../preload/api.ts'
import { InputError, mapGrid, reportSettings, type Point } from '../../../solver/index.ts'
import type { ExportChoices, Written } from '../../library/types.ts'
import { otherThan } from '../../project/guard.ts'
import type { Target } from '../../project/shown.ts'
import { askedUnits, print, warn, work } from './process.ts'
import { projectAt, readingScenario, type ScenarioFlags } from './projects.ts'
import { EXPORT_SUBJECTS, type TypedLength } from './values.ts'

type OutputFlags = ScenarioFlags & { output: string }
type Subject = keyof typeof EXPORT_SUBJECTS

function announce({ paths, warnings }: Written): void {
  warn(warnings)
  paths.forEach(print)
}

/** Does the work on the scenario that the flags choose, and in its units. */
const write = (
  project: string,
  flags: ScenarioFlags,
  make: (target: Target, scenario: string) => Promise<Written>,
): Promise<void> =>
  readingScenario(project, flags, async (target, scenario) => announce(await make(target, scenario)))

export async function exportFile(
  project: string,
  flags: OutputFlags &
    Omit<ExportChoices, 'what' | 'cellSize'> &
    Partial<Record<Subject, boolean>> & { cellSize?: TypedLength; study?: string; chances?: boolean },
): Promise<void> {
  if (flags.study !== undefined || flags.chances)
    return announce(await (await import('./study.ts')).exportStudy(project, flags))
  const what = (Object.keys(EXPORT_SUBJECTS) as Subject[]).find((subject) => flags[subject])
  return write(project, flags, (_, scenario) =>
    projectAt(project).export(flags.output, { ...flags, scenario, what, cellSize: flags.cellSize?.() }),
  )
}

export function report(project: string, flags: OutputFlags & Record<string, unknown>): Promise<void> {
  const given = Object.entries(flags).filter(([key]) => Object.hasOwn(reportSettings.shape, key))
  return write(project, flags, (_, scenario) =>
    projectAt(project).report(flags.output, { ...Object.fromEntries(given), scenario, units: askedUnits() }),
  )
}

export async function backward(
  project: string,
  flags: OutputFlags & Partial<BackwardQuestion> & { at?: Point; cellSize?: TypedLength; crs?: string },
): Promise<void> {
  const { at, substance, time, spillTime, cellSize, crs } = flags
  if (flags.gauge === undefined && !at)
    throw new InputError({ cause: 'No intake was chosen.', remedy: 'Add --gauge NAME or --at X,Y.' })
  return write(project, flags, (target) =>
    work('backward.write', {
      target,
      question: { gauge: flags.gauge ?? mapGrid().store(at!), substance, time, spillTime },
      ...{ path: otherThan(target.project, flags.output), cellSize: cellSize?.(), units: askedUnits(), crs },
    }),
  )
}
