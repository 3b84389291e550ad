import { execFileSync } from 'node:child_process'
import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { caseInputs } from '../../../main/formats/case-inputs.ts'
import { bytesSource, folderStore } from '../../../main/formats/disk.ts'
import { inspectFile } from '../../../main/formats/inspect.ts'
import { backgroundImage, terrainPreview } from '../../../main/formats/previews.ts'
import { ASCII_GRID, geoTiff, PNG, SIDECAR, storeOf, UTM_56_SOUTH, WORLD_FILE } from './samples.ts'
import { describeWith, inputsOf, inspect, near, refusal, scratchFolder } from './support.ts'

async function heightsAt(inputs, reference, points) {
  const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]))
  return [...(await (await inputs.field(reference, 'bed')).sample(x, y))]
}

const FILES = {
  'an ASCII grid': ASCII_GRID,
  'an ASCII grid with centres, capitals, decimal commas and wrapped rows':
    '\uFEFFNCOLS\t3\r\nNROWS 2\r\nXLLCENTER 1001,0\r\nYLLCENTER 2001\r\nCELLSIZE 2\r\n\r\n1,0 2\r\n3 5 6e0\r\nnan\r\n',
  'an ASCII grid whose nodata is 0': ASCII_GRID.replaceAll('-9999', '0'),
  'an ASCII grid that does not declare its nodata': ASCII_GRID.replace(/NODATA.*\n/, ''),
  'a GeoTIFF': geoTiff(),
  'a big-endian GeoTIFF with LZW': geoTiff({ order: 'BE', compression: 5 }),
  'a GeoTIFF with DEFLATE': geoTiff({ compression: 8 }),
  'a GeoTIFF with PackBits': geoTiff({ compression: 32773 }),
}

describe('rasters', () => {
  it.each(Object.keys(FILES))('samples %s between its cells, and never reads nodata', async (name) => {
    const points = [
      [1001, 2003],
      [1002, 2002],
      [1000, 2000],
      [1003.9, 2001],
      [1005, 2001],
      [1007, 2003],
    ]
    expect(await heightsAt(inputsOf({ r: FILES[name] }), { file: 'r' }, points)).toEqual([
      1,
      3.5,
      5,
      6,
      NaN,
      NaN,
    ])
    expect(await inspect({ r: FILES[name] })).toMatchObject({
      columns: 3,
      rows: 2,
      nodata: 1,
      area: 20,
      bed: { min: 1, max: 6, mean: 3.4 },
      extent: [1000, 2000, 1006, 2004],
    })
  })

  it('converts heights that the file or the user gives in feet', async () => {
    const declared = geoTiff({ tags: { 34735: ['UInt16', [1, 1, 0, 1, 4099, 0, 1, 9002]] } })
    expect(await heightsAt(inputsOf({ r: declared }), { file: 'r' }, [[1001, 2001]])).toEqual(near([1.524]))
    expect(
      await heightsAt(inputsOf({ r: ASCII_GRID }), { file: 'r', unit: 'ft', offset: 10 }, [[1001, 2001]]),
    ).toEqual(near([11.524]))
  })

  it.each([
    ['a.tif', geoTiff(), 3003],
    ['a.asc', ASCII_GRID, 2003],
  ])('takes the nodata, scale and offset of %s from the .aux.xml beside it', async (file, data, y) => {
    const inputs = inputsOf({ [file]: data, [`${file}.aux.xml`]: SIDECAR })
    const points = [1001, 1003, 1005].map((x) => [x, y])
    expect(await heightsAt(inputs, { file }, points)).toEqual([100.5, NaN, 101.5])
  })

  it('warns of a vertical system that counts downwards', async () => {
    const soundings = geoTiff({ tags: { 34735: ['UInt16', [1, 1, 0, 1, 4096, 0, 1, 5715]] } })
    expect((await inspect({ r: soundings })).warnings).toEqual([expect.stringContaining('counts downwards')])
  })

  it('inspects a raster of concentrations, and refuses it as a bed', async () => {
    const r = geoTiff({ tags: { 42112: ['text', '<Item sample="0" role="unittype">g/L</Item>\0'] } })
    expect(await inspect({ r })).toMatchObject({
      bed: { max: 6000 },
      warnings: [expect.stringContaining('g/L')],
    })
    expect((await refusal(inputsOf({ r }).field({ file: 'r' }, 'bed'))).cause).toMatch(/unit of length/)
  })

  it('refuses a grid that is cut short, too long or has a word in it', async () => {
    const causeOf = async (text) => (await refusal(inspect({ r: text }))).cause
    expect(await causeOf(ASCII_GRID.slice(0, -7))).toMatch(/truncated.*6 values.*has 5/)
    expect(await causeOf(`${ASCII_GRID}7`)).toMatch(/more values/)
    expect(await refusal(inspect({ r: ASCII_GRID.replace('5 6', '5 six') }))).toMatchObject({
      place: 'row 2, column 2 of the grid',
    })
  })

  it('previews a terrain from north to south', async () => {
    const { values, ...shape } = await terrainPreview({}, { file: 'r' }, storeOf({ r: ASCII_GRID }))
    expect([shape, [...values]]).toEqual([
      { extent: [1000, 2000, 1006, 2004], columns: 3, rows: 2 },
      [1, 2, 3, 5, 6, NaN],
    ])
  })

  it('reads only the part of a large TIFF that is asked for', async () => {
    const side = ['UInt32', [20_000]]
    const head = bytesSource(
      'r',
      geoTiff({
        tags: { 256: side, 257: side, 278: side, 273: ['UInt32', [4096]], 279: ['UInt32', [1.6e9]] },
      }),
    )
    let bytesRead = 0
    const read = (offset, length) => (
      (bytesRead += length),
      offset < 4096 ? head.read(offset, length) : new Uint8Array(new Float32Array(length / 4).fill(7).buffer)
    )
    const inputs = caseInputs(
      {},
      { open: (name) => (name === 'r' ? { name, size: 4096 + 1.6e9, read } : undefined) },
    )
    expect(await heightsAt(inputs, { file: 'r' }, [[21_000, -18_000]])).toEqual([7])
    expect(bytesRead).toBeLessThan(3e6)
  })

  it('places a PNG by its world file, and asks for one that is missing', async () => {
    const files = { 'a.png': PNG, 'a.pgw': WORLD_FILE, 'a.prj': UTM_56_SOUTH }
    expect(await inspect(files)).toMatchObject({ kind: 'image', crs: 'EPSG:32756', columns: 3, rows: 2 })
    expect((await backgroundImage({ background: { file: 'a.png' } }, storeOf(files))).corners).toEqual([
      [1000, 2004],
      [1006, 2004],
      [1000, 2000],
    ])
    expect((await refusal(inspect({ 'a.png': PNG }))).remedy).toContain('.pgw')
  })
})

describeWith('gdal_translate', 'rasters that GDAL writes', () => {
  const folder = scratchFolder()
  const [COLUMNS, ROWS] = [300, 200]
  // Rough enough to fill LZW's table, with a hole, and with a plain stretch for the codecs' runs.
  const height = (column, row) =>
    row < 20 && column < 40 ? -9999 : row > 180 ? 50 : 1 + (((column * 7919) ^ (row * 104_729)) % 250)
  const cells = Array.from({ length: COLUMNS * ROWS }, (_, i) => [i % COLUMNS, Math.floor(i / COLUMNS)])
  const header = `ncols ${COLUMNS}\nnrows ${ROWS}\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9999\n`
  writeFileSync(join(folder, 'source.asc'), header + cells.map((cell) => height(...cell)).join(' '))
  const translate = (flags, file = 'out.tif') => {
    for (const ending of ['.msk', '.aux.xml']) rmSync(join(folder, file + ending), { force: true })
    execFileSync('gdal_translate', ['-q', ...flags.split(' '), 'source.asc', file], {
      cwd: folder,
      stdio: 'pipe',
    })
    return { file }
  }

  it.each([
    '-ot Float32 -co COMPRESS=LZW -co PREDICTOR=3 -co TILED=YES',
    '-ot Int16 -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG -co BLOCKYSIZE=1',
    '-ot Float64 -co COMPRESS=ZSTD -co PREDICTOR=2 -co BIGTIFF=YES',
    '-ot Int32 -co COMPRESS=PACKBITS',
    '-ot Float32 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co SPARSE_OK=YES',
    '-ot Float32 -b 1 -b 1 -co INTERLEAVE=BAND -co COMPRESS=DEFLATE',
    '-ot UInt16 -a_nodata none -mask mask,1 --config GDAL_TIFF_INTERNAL_MASK YES',
    '-ot UInt16 -a_nodata none -mask mask,1 -co TILED=YES --config GDAL_TIFF_INTERNAL_MASK NO',
    '-ot UInt16 -a_nodata 0 -co PROFILE=BASELINE',
    '-ot Byte -a_nodata none -b 1 -b mask -co ALPHA=YES',
    '-ot Float32 -co PROFILE=BASELINE -co TFW=YES',
  ])('gives back every cell of %s', async (flags) => {
    const values = await heightsAt(
      caseInputs({}, folderStore(folder)),
      translate(flags),
      cells.map(([column, row]) => [column + 0.5, ROWS - row - 0.5]),
    )
    expect(
      cells
        .filter((cell, i) => !Object.is(values[i], height(...cell) < 0 ? NaN : height(...cell)))
        .slice(0, 5),
    ).toEqual([])
  })

  it('reads the band that is asked for', async () => {
    const inputs = caseInputs({}, folderStore(folder))
    const reference = translate('-ot Float32 -b 1 -b 1 -scale_1 0 1 0 1 -scale_2 0 1 0 2')
    const at = (variable) => heightsAt(inputs, { ...reference, variable }, [[5.5, 5.5]])
    expect([await at('2'), await at('band 1'), inputs.warnings]).toEqual([[100], [50], []])
    expect((await refusal(at('3'))).question.choices).toHaveLength(2)
  })

  it('recognises a grid that the file spells out', async () => {
    const srs =
      'PROJCS["Own",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["central_meridian",9],PARAMETER["scale_factor",1],PARAMETER["false_easting",0],PARAMETER["false_northing",0],UNIT["metre",1]]'
    execFileSync('gdal_translate', ['-q', '-a_srs', srs, 'source.asc', 'own.tif'], { cwd: folder })
    // The middle of a cell that is 100.5 m east of the meridian, on the equator, in UTM zone 32.
    const point = [500_000 + 100.5 * 0.9996, 50.5 * 0.9996]
    expect(
      await heightsAt(caseInputs({ crs: 'EPSG:32632' }, folderStore(folder)), { file: 'own.tif' }, [point]),
    ).toEqual(near([height(100, 149)], 2))
  })

  it.each([
    '-co COMPRESS=DEFLATE',
    '-co COMPRESS=JPEG -co PHOTOMETRIC=YCBCR -co TILED=YES',
    '-of JPEG -co WORLDFILE=YES',
  ])('reads a photograph saved with %s', async (flags) => {
    const colours =
      '-ot Byte -a_nodata none -b 1 -b 1 -b 1 -scale_1 0 50 0 200 -scale_2 0 50 0 100 -scale_3 0 50 0 30'
    const reference = translate(`${colours} ${flags}`, flags.includes('-of') ? 'photo.jpg' : 'photo.tif')
    const { kind, preview } = await inspectFile(reference, folderStore(folder), true)
    expect([kind, preview.width, preview.corners]).toEqual([
      'image',
      COLUMNS,
      [
        [0, ROWS],
        [COLUMNS, ROWS],
        [0, 0],
      ],
    ])
    const at = 4 * (195 * COLUMNS + 100)
    if (preview.data.type === 'rgba')
      expect([...preview.data.bytes.subarray(at, at + 4)]).toEqual(near([200, 100, 30, 255], -1))
  })
})
