// Where the program's own files are, whether it runs from source or from the build in out/main.
import { homedir } from 'node:os'
import { join, resolve } from 'node:path'
import manifest from '../../package.json' with { type: 'json' }

const fromSource = import.meta.filename.endsWith('.ts')

export const ROOT = join(import.meta.dirname, '..', '..')

export const WORKER_FILE = fromSource
  ? join(ROOT, 'main', 'workers', 'worker.ts')
  : join(ROOT, 'out', 'main', 'worker.cjs')
export const COMMAND_FILE = fromSource
  ? join(ROOT, 'main', 'hosts', 'cli', 'index.ts')
  : join(ROOT, 'out', 'main', 'cli.cjs')
export const KERNEL_FOLDER = join(ROOT, 'out', 'kernels')
export const RENDERER_FOLDER = join(ROOT, 'out', 'renderer')
export const PRELOAD_FILE = join(ROOT, 'out', 'preload', 'index.cjs')

export const VERSION: string = manifest.version

/** Where recent files are listed and untitled projects are kept: first the one in use, then any that was before. */
export function dataFolders(): string[] {
  const { THALWEG_DATA, APPDATA, LOCALAPPDATA, XDG_DATA_HOME } = process.env
  if (THALWEG_DATA) return [resolve(THALWEG_DATA)]
  // The roaming profile is copied to a server at every log-off, which is no place for results.
  if (process.platform === 'win32')
    return [
      join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'Thalweg'),
      join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Thalweg'),
    ]
  if (process.platform === 'darwin') return [join(homedir(), 'Library', 'Application Support', 'Thalweg')]
  return [join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'thalweg')]
}

export const dataFolder = (): string => dataFolders()[0]
