import { writeFile } from 'node:fs/promises'
import { extname } from 'node:path'
import { InputError } from '../../solver/index.ts'
import { writeWhole } from '../base/atomic-file.ts'
import { composeReport } from './compose.ts'
import type { ReportInput } from './input.ts'
import { scriptWarnings } from './scripts.ts'
import { Typeface } from './typeface.ts'

export type { ReportInput, ReportScenario } from './input.ts'

/** Each format's library is large, so only the one that is wanted is loaded. */
const WRITERS = {
  pdf: async () => (await import('./pdf.ts')).pdfBytes,
  docx: async () => (await import('./word.ts')).wordBytes,
}

/** Writes the report whole or not at all. The path's extension picks PDF or Word. */
export async function writeReport(input: ReportInput, path: string): Promise<{ warnings: string[] }> {
  const format = extname(path).slice(1).toLowerCase()
  if (format !== 'pdf' && format !== 'docx')
    throw new InputError({
      file: path,
      cause: 'A report is written as PDF or as Word.',
      remedy: 'End its name with .pdf or .docx.',
    })
  const warnings: string[] = []
  await writeWhole(path, async (temporary) => {
    const typeface = new Typeface(input.fontFolder)
    const { document, warnings: own } = await composeReport(input, typeface)
    warnings.push(...own, ...scriptWarnings(document, typeface, format))
    await writeFile(temporary, await (await WRITERS[format]())(document, typeface))
  })
  return { warnings }
}
