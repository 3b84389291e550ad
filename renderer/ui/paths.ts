// The host's paths may be POSIX or Windows ones.
const separatorOf = (path: string): string => (/^([a-z]:|\\\\)/i.test(path) ? '\\' : '/')

export const baseName = (path: string): string => path.split(/[\\/]/).at(-1) ?? path

export const folderOf = (path: string): string =>
  path.slice(0, -baseName(path).length).replace(/([^:])[\\/]$/, '$1')

export const extensionOf = (path: string): string => /\.([^.\\/]+)$/.exec(path)?.[1].toLowerCase() ?? ''

export const stemOf = (path: string): string => baseName(path).replace(/(.)\.[^.]+$/, '$1')

/** An absolute `name` stands for itself. */
export function joinPath(folder: string, name: string): string {
  if (/^([\\/]|[a-z]:[\\/])/i.test(name)) return name
  const separator = separatorOf(folder)
  return folder.endsWith(separator) ? folder + name : folder + separator + name
}
