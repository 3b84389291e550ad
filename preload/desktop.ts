// What passes between Electron's main process and the page. Calls and events travel packed, as they do over HTTP:
// Electron's own copying refuses shared memory, sends a whole buffer for a view of it, and may drop a key "__proto__".
import type { ApiEvent, Bridge, Reply } from './api.ts'
import { pack, unpack } from './packing.ts'

export const CHANNELS = {
  call: 'thalweg:call',
  event: 'thalweg:event',
  chooseFile: 'thalweg:choose-file',
  chooseFiles: 'thalweg:choose-files',
} as const

/** `window.thalweg`. */
export interface DesktopHost extends Required<Pick<Bridge, 'chooseFile' | 'chooseFiles' | 'pathOf'>> {
  call(name: string, args: Uint8Array, project?: string): Promise<Uint8Array>
  listen(listener: (event: Uint8Array) => void): void
}

/** Runs in the page. */
export function desktopBridge(host: DesktopHost): Bridge {
  return {
    // The clone refuses Vue's proxies, as the loopback bridge does.
    call: async (name, args, project) =>
      unpack(await host.call(name, pack(structuredClone(args)), project)) as Reply,
    listen: (listener) => host.listen((event) => listener(unpack(event) as ApiEvent)),
    chooseFile: (choice) => host.chooseFile(JSON.parse(JSON.stringify(choice))),
    chooseFiles: (choice) => host.chooseFiles(JSON.parse(JSON.stringify(choice))),
    pathOf: (file) => host.pathOf(file),
  }
}
