// What another program's model had and this one lacks. It bears on every answer, so no choice of parts leaves it out.
import { quoted, type Context } from './context.ts'

export function imported({ document, input }: Context): void {
  if (!input.scenario.case.imported) return
  const { program, from, unsupported } = input.scenario.case.imported
  document.section(`Import from ${program}`)
  document.paragraph([
    `The model was imported from ${quoted(from)}, and may have been edited since.`,
    unsupported.length === 0 && 'Nothing that bears on the answer was found to be left out.',
  ])
  document.table('What was not carried over as it stood.', {
    headings: ['What', 'Where', 'What it may change'],
    rows: unsupported.map(({ what, where, effect }) => [what, where, effect]),
    wordColumns: 3,
  })
}
