import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, describe, expect } from 'vitest'
import { caseInputs } from '../../../main/formats/case-inputs.ts'
import { inspectFile } from '../../../main/formats/inspect.ts'
import { InputError } from '../../../solver/base/errors.ts'
import { storeOf } from './samples.ts'

export const inputsOf = (files, draft = {}) => caseInputs(draft, storeOf(files))

/** Inspects the first of the files. The others are its companions. */
export const inspect = (files, answers = {}) =>
  inspectFile({ file: Object.keys(files)[0], ...answers }, storeOf(files), true)

/** The problem for which the work is refused. */
export async function refusal(work) {
  const error = await work.then(
    () => undefined,
    (thrown) => thrown,
  )
  expect(error).toBeInstanceOf(InputError)
  return error.problem
}

export const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits))

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'thalweg formats é-'))
  afterAll(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** A suite that needs another program, and skips without it. */
export const describeWith = (program, name, body) =>
  spawnSync(program, ['--version']).error
    ? describe.skip(`${name} (${program} is not installed)`, body)
    : describe(name, body)
