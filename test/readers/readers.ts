// The outside readers: finding them, and running them.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, it } from 'vitest'

const environment = process.env.THALWEG_READERS ?? join(import.meta.dirname, '..', '..', '.cache', 'readers')
const python = join(
  environment,
  ...(process.platform === 'win32' ? ['Scripts', 'python.exe'] : ['bin', 'python']),
)
const answers = (command, flag = '--version') => spawnSync(command, [flag]).status === 0

const READERS = {
  python: [() => existsSync(python), 'there is no .cache/readers with the packages of .ci/readers.txt'],
  gdal: [() => answers('gdalinfo'), "GDAL's programs are not installed"],
  poppler: [() => answers('pdftotext', '-v'), "Poppler's programs are not installed"],
  libreoffice: [() => answers('soffice'), 'LibreOffice is not installed'],
}

/** Without its reader, or one of several, the suite skips and says why; in CI it fails. */
export function describeWithReader(readers, name, body) {
  const [, reason] =
    [readers]
      .flat()
      .map((reader) => READERS[reader])
      .find(([present]) => !present()) ?? []
  if (!reason) describe(name, body)
  else if (process.env.CI === 'true') it(name, () => Promise.reject(new Error(reason)))
  else describe.skip(`${name} (${reason})`, () => it('needs its reader'))
}

export const run = (command, args, input) =>
  execFileSync(command, args, { encoding: 'utf8', input, maxBuffer: 1 << 28, stdio: 'pipe' })

/** Takes {key: [reader, path]}, and gives what read.py found under the same keys. One process reads them all. */
export const readWithPython = (files) =>
  JSON.parse(run(python, [join(import.meta.dirname, 'read.py')], JSON.stringify(files)))
