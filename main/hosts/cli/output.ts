// The commands that write a file from a project.
import type { BackwardQuestion } from '../../../preload/api.ts'
import { InputError, reportSettings, type Point } from '../../../solver/index.ts'
import type { ExportOptions } from '../../export/request.ts'
import { otherThan } from '../../project/guard.ts'
import { print, warn, work } from './process.ts'
import { readingScenario, type ScenarioFlags } from './projects.ts'
import { EXPORT_SUBJECTS } from './values.ts'

type OutputFlags = ScenarioFlags & { output: string }
type Subject = keyof typeof EXPORT_SUBJECTS

function announce({ paths, warnings }: { paths: string[]; warnings: string[] }): void {
  warn(warnings)
  paths.forEach(print)
}

export async function exportFile(
  project: string,
  flags: OutputFlags & Omit<ExportOptions, 'path' | 'what'> & Partial<Record<Subject, boolean>>,
): Promise<void> {
  const { output, time, variable, levels, cellSize, single, lonLat } = flags
  const what = (Object.keys(EXPORT_SUBJECTS) as Subject[]).find((subject) => flags[subject])
  const written = await readingScenario(project, flags, (target) => {
    const options = {
      path: otherThan(target.project, output),
      what,
      time,
      variable,
      levels,
      cellSize,
      single,
      lonLat,
    }
    return work('output.exportFile', { target, options })
  })
  announce(written)
}

export async function report(project: string, flags: OutputFlags & Record<string, unknown>): Promise<void> {
  const given = Object.entries(flags).filter(([key]) => Object.hasOwn(reportSettings.shape, key))
  const { data: settings, error } = reportSettings.safeParse(Object.fromEntries(given))
  if (error) {
    const [issue] = error.issues
    const cause =
      issue.code === 'invalid_value' ? `Choose among ${issue.values.join(', ')}.` : `${issue.message}.`
    throw new InputError({ place: `--${String(issue.path[0])}`, cause })
  }
  const { warnings } = await readingScenario(project, flags, (target) =>
    work('output.report', { target, path: otherThan(target.project, flags.output), settings }),
  )
  announce({ paths: [flags.output], warnings })
}

export async function backward(
  project: string,
  flags: OutputFlags & Partial<BackwardQuestion> & { at?: Point; cellSize?: number },
): Promise<void> {
  const { at, gauge = at, substance, time, spillTime, cellSize } = flags
  if (gauge === undefined)
    throw new InputError({ cause: 'No intake was chosen.', remedy: 'Add --gauge NAME or --at X,Y.' })
  const question = { gauge, substance, time, spillTime }
  const written = await readingScenario(project, flags, (target) =>
    work('backward.write', { target, question, path: otherThan(target.project, flags.output), cellSize }),
  )
  announce(written)
}
