import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

/** The file that a command line names. Unless it is installed, Electron is first given the app's own folder. */
export function fileArgument(argv: string[], givenAppFolder: boolean): string | null {
  const names = argv.slice(1).filter((argument) => !argument.startsWith('-'))
  const name = names.slice(givenAppFolder ? 1 : 0).at(-1)
  if (!name) return null
  // Linux desktops pass a file as a URL.
  return name.startsWith('file://') ? fileURLToPath(name) : resolve(name)
}
