// Loads the built main and preload bundles as Electron would, with the double in Electron's place.
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { compileFunction } from 'node:vm'
import type * as E from 'electron'
import manifest from '../../package.json' with { type: 'json' }
import type { DesktopHost } from '../../preload/desktop.ts'
import * as double from './double.ts'

export const ROOT = join(import.meta.dirname, '..', '..')

/** Once in a process. */
export function loadMain(dataFolder: string, ...args: string[]): void {
  execFileSync(process.execPath, [join(ROOT, 'scripts', 'build.ts')], { stdio: ['ignore', 2, 2] })
  process.env.THALWEG_DATA = dataFolder
  Object.assign(process, { defaultApp: true, argv: ['electron', '--inspect=0', ROOT, ...args] })
  const load = createRequire(import.meta.url)
  load.cache[load.resolve('electron')] = { exports: double, loaded: true } as NodeJS.Module
  load(join(ROOT, manifest.main))
}

/** Runs a window's preload as the sandbox does, and gives what it exposed to the page. */
export function loadPreload({ options, contents }: double.BrowserWindow): DesktopHost {
  const exposed: Record<string, unknown> = {}
  const ipcRenderer = {
    async invoke(channel, ...args) {
      const event = {
        sender: contents,
        senderFrame: { url: contents.url },
      } as unknown as E.IpcMainInvokeEvent
      try {
        return structuredClone(await double.state.handlers.get(channel)!(event, ...structuredClone(args)))
      } catch (error) {
        // eslint-disable-next-line preserve-caught-error -- only an error's text crosses between processes
        throw new Error(`Error invoking remote method '${channel}': ${String(error)}`)
      }
    },
    on: (channel, listener) => contents.renderer.on(channel, listener) as E.IpcRenderer,
  } satisfies Partial<E.IpcRenderer>
  const contextBridge = {
    exposeInMainWorld: (key, api) => void (exposed[key] = api),
  } satisfies Partial<E.ContextBridge>
  const webUtils = { getPathForFile: (file) => join(ROOT, file.name) } satisfies E.WebUtils

  function sandboxedRequire(name: string): unknown {
    if (name !== 'electron') throw new Error(`module not found: ${name}`)
    return { contextBridge, ipcRenderer, webUtils }
  }
  const code = readFileSync(options.webPreferences!.preload!, 'utf8')
  compileFunction(code, ['require', 'exports', 'module'])(sandboxedRequire, {}, { exports: {} })
  return exposed.thalweg as DesktopHost
}
