import { formatDuration, formatNumber, InputError } from '../../../solver/index.ts'
import type { TaskInput } from '../../workers/protocol.ts'
import type { ProjectInspection } from '../../tasks/catalogue.ts'
import { print, printJson, work } from './process.ts'
import { isProject, reading } from './projects.ts'
import { table } from './table.ts'

type Reference = TaskInput<'files.inspect'>['reference']

const size = (bytes: number): string =>
  bytes < 1e6 ? `${formatNumber(bytes / 1e3)} kB` : `${formatNumber(bytes / 1e6)} MB`

function describeProject({ formatVersion, bytes, flows, scenarios, files }: ProjectInspection): string {
  return [
    `Thalweg project, format ${formatVersion}, ${size(bytes)}, with ${flows} stored flow${flows === 1 ? '' : 's'}`,
    ...table(
      ['Scenario', 'Duration', 'Frames', 'Results'],
      scenarios.map(({ name, duration, frames, results, outOfDate, resumable }) => [
        name,
        formatDuration(duration),
        String(frames),
        [results, outOfDate && 'out of date', resumable && 'a run can be resumed'].filter(Boolean).join(', '),
      ]),
    ),
    ...table(
      ['File', 'Size'],
      files.map(({ name, bytes }) => [name, size(bytes)]),
    ),
  ].join('\n')
}

/** In a case file the answer is a key of the file's reference. Here it is a flag. */
function withFlag(error: unknown): never {
  if (!(error instanceof InputError && error.problem.question)) throw error
  const { key, choices } = error.problem.question
  const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`
  const flags = choices.slice(0, 8).map(({ value }) => `${flag} "${value}"`)
  throw new InputError({
    ...error.problem,
    remedy: `${error.problem.remedy ?? ''} To inspect it, add ${flags.join(' or ') || flag}.`.trim(),
  })
}

export async function inspect(
  file: string,
  { json, ...answers }: Omit<Reference, 'file'> & { json?: boolean },
): Promise<void> {
  if (isProject(file)) {
    const inspection = await reading(file, (project) => work('catalogue.inspect', project))
    return json ? printJson(inspection) : print(describeProject(inspection))
  }
  const { inspection, text } = await work('files.inspect', {
    reference: { ...answers, file },
    preview: false,
  }).catch(withFlag)
  return json ? printJson(inspection) : print(text)
}
