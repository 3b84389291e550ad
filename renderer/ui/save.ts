// Asking where to save, and saying how it went.
import { api } from '../host/api.ts'
import { chooseFile } from './choose-file.ts'
import { notify } from './notices.ts'
import { baseName, extensionOf } from './paths.ts'
import { holdsBack, refusals } from './refusals.ts'
import { task } from './tasks.ts'

export interface FileKind {
  name: string
  extension: string
}

export const PNG: FileKind = { name: 'PNG picture', extension: 'png' }
export const CSV: FileKind = { name: 'CSV table', extension: 'csv' }

/** Without what any system forbids in a file's name. */
const safeName = (title: string): string =>
  [...title.replace(/[\p{Cc}\s<>:"/\\|?*]+/gu, ' ')]
    .slice(0, 80)
    .join('')
    .replace(/^[. ]+|[. ]+$/g, '') || 'Results'

export interface Saved {
  paths?: string[]
  warnings?: string[]
}

/** `write` is given a path that ends in the kind's extension, and gives null if it was cancelled. */
export async function saveAs(
  title: string,
  { name, extension }: FileKind,
  write: (path: string) => Promise<Saved | null | void>,
  cancel?: () => void,
): Promise<void> {
  const settings = refusals.value.filter(({ scope }) => scope.scenario === undefined)
  if (holdsBack(settings, 'saving')) return
  const chosen = await chooseFile({
    title: `Save as ${name}`,
    filters: [{ name, extensions: [extension] }],
    suggestedName: `${safeName(title)}.${extension}`,
  })
  if (!chosen) return
  const path = extensionOf(chosen) === extension ? chosen : `${chosen}.${extension}`
  async function work(): Promise<void> {
    const saved = await write(path)
    if (saved === null) return
    const more = (saved?.paths?.length ?? 1) - 1
    notify(
      `Saved ${baseName(path)}${more > 0 ? ` and ${more} more ${more > 1 ? 'files' : 'file'}` : ''}.`,
      'success',
    )
    if (saved?.warnings?.length) notify(saved.warnings.join(' '), 'warning')
  }
  await task(`Writing ${baseName(path)}`, work, cancel)
}

export async function writePng(path: string, canvas: HTMLCanvasElement): Promise<void> {
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, 'image/png'))
  if (!blob) throw new Error('The picture is too large to make. Make the window smaller, and try again.')
  await api.writeFile(path, new Uint8Array(await blob.arrayBuffer()))
}
