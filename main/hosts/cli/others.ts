// The small commands.
import { EXAMPLES, RunError } from '../../../solver/index.ts'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { ROOT } from '../../base/paths.ts'
import { print, printJson, say, work } from './process.ts'
import { table } from './table.ts'

export async function validate({ json }: { json?: boolean }): Promise<void> {
  const { validation, text } = await work('verify.all', undefined)
  if (json) printJson(validation)
  else print(text)
  if (!validation.passed) throw new RunError({ cause: 'Some computed values are not as expected.' })
}

export async function examples({ json }: { json?: boolean }): Promise<void> {
  const listed = EXAMPLES.map(({ id, title, description, group }) => ({ id, title, description, group }))
  if (json) printJson(listed)
  else
    print(
      table(
        ['Example', 'Group', 'Title'],
        listed.map(({ id, group, title }) => [id, group, title]),
      )
        .slice(1)
        .join('\n'),
    )
}

export async function schema(): Promise<void> {
  process.stdout.write(await readFile(join(ROOT, 'resources', 'case.schema.json')))
}

export async function remove(path: string, flags: { scenario: string; results?: boolean }): Promise<void> {
  const { writing } = await import('./projects.ts')
  await writing(path, async (project) => {
    const [scenario] = await work('catalogue.several', { project, names: [flags.scenario], pending: false })
    await work('project.remove', { project, scenario, resultsOnly: flags.results ?? false })
  })
  say(`Deleted ${flags.results ? 'the results of ' : ''}"${flags.scenario}".`)
}
