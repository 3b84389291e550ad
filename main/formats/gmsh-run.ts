// Meshes a .geo script with the user's own gmsh. A script can run commands, so only the user's own choice leads here.
import { execFile } from 'node:child_process'
import { existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { InputError } from '../../solver/index.ts'
import { diskFile } from './disk.ts'

/** An application started from the macOS Dock does not get the shell's PATH. */
const MAC_PLACES = [
  '/Applications/Gmsh.app/Contents/MacOS/gmsh',
  '/opt/homebrew/bin/gmsh',
  '/usr/local/bin/gmsh',
]

const gmshProgram = (): string =>
  process.env.THALWEG_GMSH ??
  (process.platform === 'darwin' ? MAC_PLACES.find(existsSync) : undefined) ??
  'gmsh'

export async function meshWithGmsh(script: string, mesh: string, signal?: AbortSignal): Promise<void> {
  diskFile(script)
  // Absolute paths, so that no name can pass for a flag. gmsh finds a script's includes from the script's own folder.
  const flags = [resolve(script), '-2', '-v', '2', '-format', 'msh41', '-o', resolve(mesh)]
  const options = { cwd: dirname(resolve(mesh)), signal, windowsHide: true, maxBuffer: 16 * 1024 ** 2 }
  const { error, output } = await new Promise<{ error: (Error & { code?: unknown }) | null; output: string }>(
    (done) => {
      execFile(gmshProgram(), flags, options, (error, stdout, stderr) =>
        done({ error, output: `${stdout}\n${stderr}` }),
      ).stdin?.end()
    },
  )
  signal?.throwIfAborted()
  if (error?.code === 'ENOENT')
    throw new InputError({
      file: script,
      cause: 'Meshing a .geo script needs gmsh, which was not found.',
      remedy:
        'Install it on the PATH or set THALWEG_GMSH to its path, or mesh the script elsewhere and import the .msh.',
    })
  const complaint = /Error\s*:\s*([^\n\r]{1,300})/.exec(output)?.[1].trim()
  if (error || complaint || !existsSync(mesh))
    throw new InputError({
      file: script,
      cause: `gmsh could not mesh it: ${complaint ?? 'it stopped without a reason'}.`,
      remedy: 'Open the script in Gmsh and correct it.',
    })
}
