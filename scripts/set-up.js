// Installs and builds whatever a clone lacks. It runs on Node 20 with nothing installed, and prints to standard error only.
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { newEnoughNode } from '../bin/node-runtime.js'
import { exclusively } from './exclusively.js'
import { moveOwnNodeAside } from './own-node.js'
import { isStale, root } from './stamps.js'

/** @type {(...parts: string[]) => any} */
const readJson = (...parts) => JSON.parse(readFileSync(join(root, ...parts), 'utf8'))

/** Goes by npm's own record of what it installed, so an `npm ci` by hand counts too. @type {() => boolean} */
function isInstalled() {
  try {
    const installed = readJson('node_modules', '.package-lock.json').packages
    const locked = Object.entries(readJson('package-lock.json').packages)
    return locked.every(
      ([path, { version, optional }]) => !path || optional || installed[path]?.version === version,
    )
  } catch {
    return false
  }
}

/** @type {(what: string, program: string, args: string[], env?: NodeJS.ProcessEnv) => void} */
function runOrExit(what, program, args, env) {
  if (spawnSync(program, args, { cwd: root, stdio: ['ignore', 2, 2], env }).status === 0) return
  console.error(`${what} failed. The lines above say why.`)
  process.exit(1)
}

/** @type {() => Promise<void>} */
export async function install() {
  if (isInstalled()) return
  await exclusively('install', () => {
    if (isInstalled()) return
    console.error('Installing dependencies…')
    const npm = process.env.npm_execpath
    const args = ['ci', '--include=dev', '--global=false', '--loglevel=error']
    // npm would build everything as it prepares the package. The caller builds what it needs.
    const env = { ...process.env, THALWEG_SETTING_UP: '1' }
    const node = moveOwnNodeAside(root, process.execPath, process.env.npm_node_execpath)
    if (npm) runOrExit('npm ci', node, [npm, ...args], env)
    else runOrExit('npm ci', 'npm', args, env)
  })
}

/** @type {(parts: import('./stamps.js').Part[]) => void} */
export function build(parts) {
  const stale = parts.filter(isStale)
  if (stale.length > 0) runOrExit('The build', newEnoughNode(), [join(root, 'scripts', 'build.ts'), ...stale])
}
