// What is built from what, and whether it is stale. Plain JavaScript: it runs on Node 20, before anything is installed.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

export const root = join(import.meta.dirname, '..')

const CONFIGURATION = ['package.json', 'package-lock.json', 'electron.vite.config.ts']

/** @typedef {'kernels' | 'main' | 'renderer' | 'types'} Part */
/** @type {Record<Part, {sources: string[], product: string}>} */
const PARTS = {
  kernels: { sources: ['solver/kernels', 'scripts/build-kernels.ts'], product: 'out/kernels/flow.wasm' },
  main: {
    sources: ['main', 'preload', 'solver', 'resources', ...CONFIGURATION],
    product: 'out/main/cli.cjs',
  },
  renderer: {
    sources: ['renderer', 'preload', 'solver', 'resources', ...CONFIGURATION],
    product: 'out/renderer/index.html',
  },
  types: { sources: ['main/library/types.ts', 'solver'], product: 'out/types/main/library/types.d.ts' },
}

export const ALL_PARTS = /** @type {Part[]} */ (Object.keys(PARTS))

/** @type {(path: string) => string[]} */
function describeFiles(path) {
  const stats = statSync(join(root, path), { throwIfNoEntry: false })
  if (!stats?.isDirectory()) return [`${path} ${stats?.size} ${stats?.mtimeMs}`]
  return readdirSync(join(root, path)).flatMap((name) => describeFiles(`${path}/${name}`))
}

/** @type {(part: Part) => string} */
const stampFile = (part) => join(root, '.cache', `${part}.stamp`)

/** @type {(part: Part) => string} */
export const sourceState = (part) => PARTS[part].sources.flatMap(describeFiles).join('\n')

/** @type {(part: Part) => boolean} */
export function isStale(part) {
  if (!existsSync(stampFile(part)) || !existsSync(join(root, PARTS[part].product))) return true
  return readFileSync(stampFile(part), 'utf8') !== sourceState(part)
}

/**
 * A build that fails or is killed leaves the part stale, and so does an edit made while it builds.
 * @type {(part: Part, build: () => Promise<unknown>) => Promise<void>}
 */
export async function stamped(part, build) {
  const state = sourceState(part)
  rmSync(stampFile(part), { force: true })
  await build()
  mkdirSync(join(root, '.cache'), { recursive: true })
  writeFileSync(stampFile(part), state)
}
