import { readFileSync } from 'node:fs'
import { expect } from 'vitest'
import { readCase } from '../../main/formats/case-file.ts'
import { caseInputs } from '../../main/formats/case-inputs.ts'
import { diskFile, folderStore } from '../../main/formats/disk.ts'
import { buildModel } from '../../solver/model/build.ts'
import { runInMemory } from '../../solver/run/in-memory.ts'
import { kernels } from '../support/kernels.ts'
import { shared } from '../support/shared-data.ts'

export const sharedCase = (name) => readCase(diskFile(shared('cases', `${name}.json`)))

/** Files are named as in the public cases, from their folder. */
export const inputsFor = (input) => caseInputs(input, folderStore(shared('cases')))

export const run = async (input) =>
  runInMemory(await buildModel({ name: 'Test', ...input }, inputsFor(input)), kernels)

export const table = (...path) => numberRows(shared('data', ...path))

/** The rows of a table, less its headings. Cells that are not numbers are NaN. */
export function numberRows(file) {
  const lines = readFileSync(file, 'utf8').split('\n')
  const rows = lines
    .filter((line) => !line.startsWith('#'))
    .map((line) =>
      line
        .trim()
        .split(/[\s,]+/)
        .map(Number),
    )
  return rows.filter((row) => row.filter(Number.isFinite).length > 2)
}

export const rms = (errors) => Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length)

export const expectPassed = (checks) => expect(checks.filter(({ passed }) => !passed)).toEqual([])

/** With FIGURES=1, prints what docs/verification.md quotes. */
export function figure(name, value) {
  if (process.env.FIGURES) process.stdout.write(`${name}: ${value}\n`)
  return value
}
