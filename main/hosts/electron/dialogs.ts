import { existsSync } from 'node:fs'
import { basename, dirname, extname, join } from 'node:path'
import { dialog, type BrowserWindow, type SaveDialogOptions } from 'electron'
import { z } from 'zod'

const fileChoice = z.object({
  title: z.string(),
  filters: z.array(z.object({ name: z.string(), extensions: z.array(z.string()) })),
  suggestedName: z.string().optional(),
})

async function chooseTarget(window: BrowserWindow, options: SaveDialogOptions): Promise<string | null> {
  const { canceled, filePath } = await dialog.showSaveDialog(window, options)
  if (canceled || !filePath) return null
  const extensions = options.filters?.flatMap((filter) => filter.extensions) ?? []
  const fits = extensions.includes('*') || extensions.includes(extname(filePath).slice(1).toLowerCase())
  if (fits || extensions.length === 0) return filePath
  // Linux's dialogs add no extension. They have then not asked about replacing the file that has one.
  const named = `${filePath}.${extensions[0]}`
  return existsSync(named) ? chooseTarget(window, { ...options, defaultPath: named }) : named
}

/** Gives the function that shows the system's dialog. It starts in the folder that was used last. */
export function fileChooser(
  window: BrowserWindow,
  firstFolder: () => string,
): (choice: unknown, several: boolean) => Promise<string[]> {
  let lastFolder: string | undefined
  return async (choice, several) => {
    const { title, filters, suggestedName } = fileChoice.parse(choice)
    const folder = lastFolder ?? firstFolder()
    let paths: string[]
    if (suggestedName === undefined) {
      const chosen = await dialog.showOpenDialog(window, {
        title,
        filters,
        defaultPath: folder,
        properties: several ? ['openFile', 'multiSelections'] : ['openFile'],
      })
      paths = chosen.canceled ? [] : chosen.filePaths
    } else {
      const path = await chooseTarget(window, {
        title,
        filters,
        defaultPath: join(folder, basename(suggestedName)),
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      })
      paths = path ? [path] : []
    }
    if (paths.length > 0) lastFolder = dirname(paths[0])
    return paths
  }
}
