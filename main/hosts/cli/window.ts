// Opens the desktop window, or where that cannot be had, says why and serves the app instead.
import { spawn, type SpawnOptions } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { InputError, RunError } from '../../../solver/index.ts'
import { ROOT } from '../../base/paths.ts'
import { interrupted, say } from './process.ts'

const DOWNLOAD_MS = 10 * 60_000
/** Electron that fails this soon never showed a window: it lacks a library, a sandbox or the display. */
const STARTING_MS = 10_000

/** Null where it could not start or was killed. */
async function statusOf(program: string, args: string[], options: SpawnOptions): Promise<number | null> {
  const child = spawn(program, args, options)
  interrupted.addEventListener('abort', () => child.kill())
  const [status] = await once(child, 'exit').catch(() => [null])
  return status
}

/** Electron's download goes by no proxy unless it is told to, and never by the one in npm's settings. */
export function withProxy(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const proxy = [
    env.https_proxy,
    env.HTTPS_PROXY,
    env.npm_config_https_proxy,
    env.http_proxy,
    env.HTTP_PROXY,
    env.npm_config_proxy,
  ].find(Boolean)
  if (!proxy) return env
  const noProxy = [env.no_proxy, env.NO_PROXY, env.npm_config_noproxy].find(Boolean)
  return {
    NODE_EXTRA_CA_CERTS: env.npm_config_cafile,
    ...env,
    ELECTRON_GET_USE_PROXY: 'true',
    NODE_USE_ENV_PROXY: '1',
    HTTPS_PROXY: proxy,
    HTTP_PROXY: env.HTTP_PROXY || proxy,
    NO_PROXY: noProxy,
  }
}

/** Its package fetches the program itself on first use. */
async function findElectron(): Promise<string | undefined> {
  const load = createRequire(join(ROOT, 'package.json'))
  try {
    const folder = dirname(load.resolve('electron/package.json'))
    if (!process.env.ELECTRON_OVERRIDE_DIST_PATH && !existsSync(join(folder, 'path.txt'))) {
      say('Downloading Electron, for the first start…')
      if (
        (await statusOf(process.execPath, [join(folder, 'install.js')], {
          stdio: ['ignore', 2, 2],
          env: withProxy(process.env),
          timeout: DOWNLOAD_MS,
        })) !== 0
      )
        return undefined
    }
    return load('electron') as string
  } catch {
    return undefined
  }
}

/** Resolves when the window has closed, or at once with the reason why there can be none. */
async function showWindow(file: string | undefined): Promise<string | undefined> {
  const env: NodeJS.ProcessEnv = { ...process.env, ELECTRON_RUN_AS_NODE: undefined }
  if (process.platform !== 'win32' && process.platform !== 'darwin' && !env.DISPLAY && !env.WAYLAND_DISPLAY)
    return 'There is no display'
  const electron = await findElectron()
  if (!electron) return 'Electron is not installed and could not be downloaded'
  const started = performance.now()
  const status = await statusOf(electron, file ? [ROOT, resolve(file)] : [ROOT], {
    env,
    stdio: ['ignore', 2, 2],
  })
  if (status === 0 || interrupted.aborted) return undefined
  if (performance.now() - started < STARTING_MS) return 'Electron could not start'
  throw new RunError({
    cause: 'The window closed unexpectedly.',
    remedy: 'Open it again: your edits are saved.',
  })
}

export async function openWindow(file: string | undefined): Promise<void> {
  if (file !== undefined && !existsSync(file))
    throw new InputError({
      file,
      cause: 'This is neither a command nor a file.',
      remedy: 'See "thalweg --help" for the commands.',
    })
  const obstacle = await showWindow(file)
  if (obstacle === undefined || interrupted.aborted) return
  say(`${obstacle}, so the desktop window cannot open. Serving the same app to a browser instead.`)
  await (await import('./serve.ts')).serve(file, {})
}
