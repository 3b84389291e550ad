// Files that belong with another: the same name with another ending.

const IMAGE_ENDINGS = ['png', 'jpg', 'jpeg', 'tif', 'tiff']
const RASTER_ENDINGS = [...IMAGE_ENDINGS, 'asc']

/** In lower case, without the dot. */
export const endingOf = (name: string): string => /\.([^./\\]+)$/.exec(name)?.[1].toLowerCase() ?? ''

/** The names that a companion with one of these endings may have. */
export function namesWithEndings(name: string, endings: string[]): string[] {
  const stem = name.replace(/\.[^./\\]+$/, '')
  return endings.flatMap((ending) => [`${stem}.${ending}`, `${stem}.${ending.toUpperCase()}`])
}

/** For a .png: .pgw, .pngw and .wld. */
export function worldFileEndings(name: string): string[] {
  const ending = endingOf(name)
  return IMAGE_ENDINGS.includes(ending) ? [`${ending[0]}${ending.at(-1)}w`, `${ending}w`, 'wld'] : []
}

/** GDAL, QGIS and ArcGIS add these endings to a raster's whole name. */
export const sidecarName = (name: string): string => `${name}.aux.xml`
export const maskName = (name: string): string => `${name}.msk`

/** They may not exist. The list is in the same order for any two names with the same ending. */
export function companionNames(name: string): string[] {
  const ending = endingOf(name)
  if (ending === 'prj') return []
  return namesWithEndings(name, [
    'prj',
    ...(ending === 'shp' ? ['dbf', 'shx', 'cpg'] : worldFileEndings(name)),
  ]).concat(RASTER_ENDINGS.includes(ending) ? [sidecarName(name), maskName(name)] : [])
}
