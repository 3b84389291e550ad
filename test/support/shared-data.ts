import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, it } from 'vitest'

const folder = join(import.meta.dirname, '..', '..', '..', 'shared')

/** A path in the folder of public data that lies beside the checkout. */
export const shared = (...parts) => join(folder, ...parts)

/** A suite that reads the public data. Without the data it skips and says why; in CI it fails. */
export function describeWithData(name, body) {
  if (existsSync(folder)) return describe(name, body)
  const reason = 'the public data is not in ../shared'
  if (process.env.CI !== 'true') return describe.skip(`${name} (${reason})`, () => it('needs the data'))
  return it(name, () => {
    throw new Error(reason)
  })
}
