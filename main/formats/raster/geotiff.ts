// A GeoTIFF, as terrain or as a picture.
import type { Grid, ImageContent, Picture, RasterContent } from '../content.ts'
import { warn, type Reading } from '../reading.ts'
import { fieldNumber, isNoDataCode } from '../text/numbers.ts'
import { parseUnit } from '../units.ts'
import { georeference } from './geo-keys.ts'
import { coarseEnough, thinned } from './sample.ts'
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

/** GDAL keeps a band's scale, offset and unit as XML in a tag of its own. */
function bandItem(directory: Directory, role: string): string {
  const items = directory
    .text('metadata')
    .slice(0, 100_000)
    .matchAll(/<Item([^<>]*)>([^<]*)/g)
  return (
    [...items]
      .find(
        ([, attributes]) => attributes.includes(`role="${role}"`) && attributes.includes('sample="0"'),
      )?.[2]
      .trim() ?? ''
  )
}

/** The main image's tags say what the values of its overviews mean too. */
function heightGrid(directory: Directory, main: Directory, masks: Directory[]): Grid {
  const bands = readBands(directory)
  const declared = fieldNumber(main.text('nodata').trim())
  const nodata = bands.isFloat && bands.bits === 32 ? Math.fround(declared) : declared
  const scale = fieldNumber(bandItem(main, 'scale')) || 1
  const offset = fieldNumber(bandItem(main, 'offset')) || 0
  const codes = bands.isFloat || main.has('nodata') ? [] : (INTEGER_CODES[bands.bits] ?? [])
  const mask = masks.filter((other) => other.number('width', 0) === bands.columns).map(readBands)[0] as
    Bands | undefined
  const fits =
    mask?.blockColumns === bands.blockColumns &&
    mask.blockRows === bands.blockRows &&
    mask.rows === bands.rows
  if (mask && !fits)
    warn(main.reading, {
      cause: 'Its mask of cells without data could not be used.',
      remedy: 'Save it with a nodata value.',
    })
  const wanted = bands.count === 2 && hasAlpha(directory) ? 2 : 1
  return gridOf(bands, async (index) => {
    const [values, alpha] = (await bands.read(index, wanted)) ?? []
    const shown = fits ? (await mask.read(index, 1))?.[0] : alpha
    if (fits && !shown) return undefined
    for (let i = 0; i < (values?.length ?? 0); i++) {
      const value = values[i]
      const isAbsent = value === nodata || shown?.[i] === 0 || isNoDataCode(value) || codes.includes(value)
      values[i] = isAbsent ? NaN : value * scale + offset
    }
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

export function readGeoTiff(reading: Reading): RasterContent | ImageContent {
  const [main, ...others] = readDirectories(reading)
  const bands = readBands(main)
  const { heightUnit, ...place } = georeference(main)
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
  if (bands.count > 1 + Number(hasAlpha(main)))
    warn(reading, { cause: `The raster has ${bands.count} bands, and the first was read.` })
  const [grid, ...overviews] = levels.map((level) =>
    heightGrid(
      level,
      main,
      withType((type) => (type & MASK) > 0),
    ),
  )
  const stated = bandItem(main, 'unittype')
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
