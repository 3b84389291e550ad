// The command, run from source or, with `built`, as it is installed.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

export const root = join(import.meta.dirname, '..', '..')

// Saves stripping the types again in every process and worker that runs from source.
process.env.NODE_COMPILE_CACHE ??= join(root, '.cache', 'compiled')

const folders = []
process.on('exit', removeScratchFolders)

export function removeScratchFolders() {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true })
}

/** Its name has a space and an accent, as users' folders do. */
export function scratchFolder() {
  folders.push(
    realpathSync.native(mkdtempSync(join(process.env.THALWEG_TEST_FOLDER ?? tmpdir(), 'rivière test-'))),
  )
  return folders.at(-1)
}

/** Gives the child process, with `ended`: a promise of its status, signal and output. */
export function startThalweg(
  args,
  { built = process.env.npm_lifecycle_event === 'test', env = {}, ...options } = {},
) {
  const entry = built ? join(root, 'bin', 'thalweg.js') : join(root, 'main', 'hosts', 'cli', 'index.ts')
  const child = spawn(process.execPath, [entry, ...args], {
    ...options,
    env: { ...process.env, ...env, THALWEG_DATA: env.THALWEG_DATA ?? scratchFolder() },
  })
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text))
  return Object.assign(child, {
    output,
    ended: once(child, 'close').then(([status, signal]) => ({ status, signal, ...output })),
  })
}

export const thalweg = (args, options) => startThalweg(args, options).ended

/** Runs a command that must succeed, and gives what it printed as JSON. */
export async function thalwegJson(args, options) {
  const { status, stdout, stderr } = await thalweg([...args, '--json'], options)
  if (status !== 0) throw new Error(`thalweg ${args.join(' ')} ended with ${status}:\n${stderr}`)
  return JSON.parse(stdout)
}

/** `thalweg serve`, once it has printed its address. */
export async function serve(args = [], options) {
  const child = startThalweg(['serve', ...args], options)
  const address = await new Promise((resolve, reject) => {
    child.stdout.on('data', () => child.output.stdout.includes('\n') && resolve(child.output.stdout.trim()))
    child.ended.then(({ stderr }) => reject(new Error(`thalweg serve ended:\n${stderr}`)))
  })
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal)
    return child.ended
  }
  return { address, child, stop }
}
