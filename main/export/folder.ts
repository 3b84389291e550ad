// Exports made of one file and a folder beside it. A folder that is already there is never written to.
import { existsSync } from 'node:fs'
import { mkdtemp, mkdir, rename, rm } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { writeWhole } from '../base/atomic-file.ts'
import { writePieces, type Pieces } from './output.ts'

/** For reach.json and "files": reach_files, or else reach_files_2, and so on. */
export function freeFolder(path: string, ending: string, fits?: (existing: string) => boolean): string {
  const first = `${path.slice(0, -extname(path).length)}_${ending}`
  for (let attempt = 1; ; attempt++) {
    const folder = attempt === 1 ? first : `${first}_${attempt}`
    if (!existsSync(folder) || fits?.(folder)) return folder
  }
}

/** `fill` writes into a temporary folder, which is put in place just before the file that refers to it. */
export async function writeWithFolder(
  path: string,
  pieces: Pieces,
  folder: string,
  fill: (staging: string) => Promise<void>,
): Promise<void> {
  let placed = false
  try {
    await writeWhole(path, async (temporaryPath) => {
      await writePieces(temporaryPath, pieces)
      const holder = await mkdtemp(`${folder}.partial-`)
      try {
        // A temporary folder is its owner's alone; one made inside it has the usual permissions.
        const staging = join(holder, 'files')
        await mkdir(staging)
        await fill(staging)
        await rename(staging, folder)
        placed = true
      } finally {
        await rm(holder, { recursive: true, force: true })
      }
    })
  } catch (error) {
    if (placed) await rm(folder, { recursive: true, force: true })
    throw error
  }
}
