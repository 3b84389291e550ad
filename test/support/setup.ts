import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { buildKernels } from '../../scripts/build-kernels.ts'

/** Scratch folders lie in one folder, which goes when the tests end. The user's own data is never used. */
export async function setup() {
  await buildKernels()
  const folder = mkdtempSync(join(tmpdir(), 'thalweg-tests-'))
  process.env.THALWEG_TEST_FOLDER = folder
  process.env.THALWEG_DATA = join(folder, 'data')
  return () => rmSync(folder, { recursive: true, force: true })
}
