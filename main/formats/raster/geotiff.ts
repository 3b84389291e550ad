// A GeoTIFF, as terrain or as a picture.
import { companionNames, maskName } from '../companions.ts'
import type { Grid, ImageContent, Picture, RasterContent } from '../content.ts'
import { roleOf } from '../names.ts'
import { startReading, warn, type ReadContext } from '../read-context.ts'
import { choiceQuestion, findNamed } from '../table/columns.ts'
import { fieldNumber } from '../text/numbers.ts'
import { parseUnit } from '../units.ts'
import { georeference } from './geo-keys.ts'
import { coarseEnough, thinned, underBlock } from './sample.ts'
import { clearUndeclared } from './undeclared.ts'
import { readSidecar, xmlWords } from './sidecar.ts'
import { JPEG, readBands, type Bands } from './tiff-bands.ts'
import { readDirectories, type Directory } from './tiff-directory.ts'

const [OVERVIEW, MASK] = [1, 4]
const [WHITE_IS_ZERO, RGB, PALETTE, YCBCR] = [0, 2, 3, 6]
const PICTURE_SIDE = 4096
/** The ends of the integer types, which programs use for no data without saying so. */
const INTEGER_CODES: Record<number, number[] | undefined> = {
  16: [32_767, 65_535],
  32: [-(2 ** 31), 1 - 2 ** 31, 2 ** 31 - 1, 2 ** 32 - 1],
}

const hasAlpha = (directory: Directory): boolean => [1, 2].includes(directory.number('extraBands', 0))

function gridOf(bands: Bands, readBlock: (index: number) => Promise<Float64Array | undefined>): Grid {
  const { columns, rows, blockColumns, blockRows } = bands
  return {
    columns,
    rows,
    blockColumns,
    blockRows,
    readBlock: async (index) => (await readBlock(index)) ?? new Float64Array(),
  }
}

/** GDAL keeps each band's name, scale, offset and unit as XML in a tag of its own. */
function bandItem(directory: Directory, role: string, band: number): string {
  const items = directory
    .text('metadata')
    .slice(0, 100_000)
    .matchAll(/<Item([^<>]*)>([^<]*)/g)
  const item = [...items].find(
    ([, attributes]) => attributes.includes(`role="${role}"`) && attributes.includes(`sample="${band}"`),
  )
  // It escapes the text twice.
  return xmlWords(xmlWords(item?.[2] ?? ''))
}

/** By its name or its number, as `variable` gives it. */
function chosenBand(main: Directory, count: number): number {
  const { reading } = main
  const { variable } = reading.reference
  if (count === 1) return 0
  const bands = Array.from({ length: count }, (_, index) => {
    const name = bandItem(main, 'description', index) || `band ${index + 1}`
    return { index, name, role: roleOf(name) }
  })
  if (variable !== undefined)
    return (
      bands.find(({ index }) => variable === `${index + 1}`) ??
      findNamed(reading, 'variable', variable, bands)
    ).index
  warn(reading, {
    cause: `The raster has ${count} bands, and the first was read.`,
    remedy: 'Set "variable" to the name or the number of the band that you mean.',
    question: choiceQuestion('variable', bands),
  })
  return 0
}

/** What the numbers of one band mean, in the main image and in its overviews. */
interface Meaning {
  band: number
  nodata: number[]
  scale: number
  offset: number
}

/** The masks inside the file, or else those in the .msk beside it. */
function masksOf(reading: ReadContext, inner: Directory[]): Directory[] {
  const file = maskName(reading.reference.file)
  const isBeside = companionNames(reading.reference.file).includes(file) && reading.files.open(file)
  return inner.length === 0 && isBeside
    ? readDirectories(startReading({ file }, reading.files, reading.warnings))
    : inner
}

function heightGrid(
  directory: Directory,
  { band, scale, offset, ...meaning }: Meaning,
  masks: Directory[],
): Grid {
  const bands = readBands(directory)
  const nodata = bands.isFloat && bands.bits === 32 ? meaning.nodata.map(Math.fround) : meaning.nodata
  const codes = bands.isFloat || nodata.length > 0 ? nodata : (INTEGER_CODES[bands.bits] ?? [])
  const mask = masks
    .filter((other) => other.number('width', 0) === bands.columns && other.number('height', 0) === bands.rows)
    .map(readBands)
    .map((other) => gridOf(other, async (index) => (await other.read(index, 1))?.[0]))
    .at(0)
  const isAlphaNext = bands.count === 2 && hasAlpha(directory)
  return gridOf(bands, async (index) => {
    const found = await bands.read(index, isAlphaNext ? 2 : band + 1)
    if (!found) return undefined
    const values = found[band]
    const shown = mask ? await underBlock(mask, bands, index) : isAlphaNext ? found[1] : undefined
    for (let i = 0; i < values.length; i++)
      if ((shown && !shown[i]) || Math.abs(values[i]) >= 1e30 || codes.includes(values[i])) values[i] = NaN
    clearUndeclared(directory.reading, values)
    for (let i = 0; i < values.length; i++) values[i] = values[i] * scale + offset
    return values
  })
}

/** Each value is a pixel's red, green, blue and opacity, as the bytes of one number from the lowest up. */
function colourGrid(directory: Directory, main: Directory): Grid {
  const bands = readBands(directory)
  const model = directory.number('photometric', 1)
  const palette = main.numbers('palette')
  const colours = bands.count >= 3 ? 3 : 1
  const isYcbcr = model === YCBCR && colours === 3 && directory.number('compression', 1) === JPEG
  const nodata = fieldNumber(main.text('nodata').trim())
  const gain = bands.isFloat ? 1 : 255 / (2 ** bands.bits - 1)
  const bytes = new Uint8ClampedArray(4)
  const view = new DataView(bytes.buffer)
  return gridOf(bands, async (index) => {
    const found = await bands.read(index, Math.min(bands.count, colours + Number(hasAlpha(directory))))
    return found?.[0].map((first, i) => {
      const [second, third] = colours === 3 ? [found[1][i], found[2][i]] : [first, first]
      if (first === nodata && second === nodata && third === nodata) return NaN
      if (model === PALETTE)
        for (let k = 0; k < 3; k++) bytes[k] = palette[(k * palette.length) / 3 + first] / 257
      // ITU T.871, section 7.
      else if (isYcbcr)
        bytes.set([
          first + 1.402 * (third - 128),
          first - 0.344136 * (second - 128) - 0.714136 * (third - 128),
          first + 1.772 * (second - 128),
        ])
      else if (model === WHITE_IS_ZERO) bytes.fill(255 - gain * first)
      else bytes.set([gain * first, gain * second, gain * third])
      bytes[3] = found.length > colours ? gain * found[colours][i] : 255
      return view.getUint32(0, true)
    })
  })
}

async function pictureOf(grids: Grid[]): Promise<Picture> {
  const { columns, rows, values } = await thinned(coarseEnough(grids, PICTURE_SIDE / 2), PICTURE_SIDE)
  return {
    width: columns,
    height: rows,
    data: { type: 'rgba', bytes: new Uint8Array(Uint32Array.from(values).buffer) },
  }
}

export function readGeoTiff(reading: ReadContext): RasterContent | ImageContent {
  const [main, ...others] = readDirectories(reading)
  const bands = readBands(main)
  const sidecar = readSidecar(reading)
  const { heightUnit, ...place } = georeference(main, sidecar)
  const withType = (fits: (type: number) => boolean): Directory[] =>
    others.filter((directory) => fits(directory.number('subfileType', 0)))
  const levels = [main, ...withType((type) => type === OVERVIEW)]
  const picture = (): Promise<Picture> => pictureOf(levels.map((level) => colourGrid(level, main)))
  const isPicture =
    [RGB, PALETTE, YCBCR].includes(main.number('photometric', 1)) ||
    (bands.count >= 3 && bands.bits === 8) ||
    bands.bits < 8
  if (isPicture)
    return { kind: 'image', format: 'GeoTIFF', columns: bands.columns, rows: bands.rows, picture, ...place }
  const band = chosenBand(main, Math.max(1, bands.count - Number(hasAlpha(main))))
  const beside = sidecar.band(band)
  const meaning = {
    band,
    nodata: [
      ...(main.has('nodata') ? [fieldNumber(main.text('nodata').trim())] : []),
      beside.nodata ?? [],
    ].flat(),
    scale: beside.scale ?? (fieldNumber(bandItem(main, 'scale', band)) || 1),
    offset: beside.offset ?? (fieldNumber(bandItem(main, 'offset', band)) || 0),
  }
  const masks = masksOf(
    reading,
    withType((type) => (type & MASK) > 0),
  )
  const [grid, ...overviews] = levels.map((level) => heightGrid(level, meaning, masks))
  const stated = beside.unit ?? bandItem(main, 'unittype', band)
  if (stated && !parseUnit(stated))
    warn(reading, {
      cause: `The unit of its values, "${stated.slice(0, 40)}", is not known, so they were not converted.`,
      remedy: 'Set "unit" if they need it.',
    })
  return {
    kind: 'raster',
    format: 'GeoTIFF',
    grid,
    overviews,
    unit: parseUnit(stated) ? stated : heightUnit,
    picture: bands.bits === 8 ? picture : undefined,
    ...place,
  }
}
