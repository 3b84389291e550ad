import { print, printJson, work } from './process.ts'

export async function importModel(model: string, flags: { output: string; json?: boolean }): Promise<void> {
  const written = await work('files.importModel', { model, output: flags.output })
  if (flags.json) return printJson(written)
  const lines = written.unsupported.map(({ what, where, effect }) => `- ${what} (${where})\n  ${effect}`)
  const heading =
    lines.length > 0
      ? 'Not carried over as it stood:'
      : 'Everything that bears on the answer was carried over.'
  print([`Wrote ${written.case}, with its files beside it.`, heading, ...lines].join('\n'))
}
