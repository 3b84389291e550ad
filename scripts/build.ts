// Builds the named parts (default: all) where they are stale. Standard output is left to the command that follows.
import { join } from 'node:path'
import { buildKernels } from './build-kernels.ts'
import { buildTypes } from './build-types.ts'
import { exclusively } from './exclusively.js'
import { ALL_PARTS, isStale, root, stamped, type Part } from './stamps.js'

async function bundle(...targets: ('main' | 'preload' | 'renderer')[]): Promise<void> {
  const [{ resolveConfig }, vite] = await Promise.all([import('electron-vite'), import('vite')])
  const configFile = join(root, 'electron.vite.config.ts')
  const { config } = await resolveConfig({ configFile, logLevel: 'error' }, 'build', 'production')
  for (const target of targets) await vite.build(config![target])
}

const BUILDERS: Record<Part, () => Promise<void>> = {
  kernels: buildKernels,
  main: () => bundle('main', 'preload'),
  types: buildTypes,
  renderer: () => bundle('renderer'),
}

const named = process.argv.slice(2)
process.chdir(root)
await exclusively('build', async () => {
  for (const part of ALL_PARTS) {
    if ((named.length > 0 && !named.includes(part)) || !isStale(part)) continue
    console.error(`Building ${part}…`)
    await stamped(part, BUILDERS[part])
  }
})
