import { describe, expect, it } from 'vitest'
import { toLonLat } from '../../../main/formats/crs.ts'
import { metricCase } from '../../../main/formats/metric-case.ts'
import { geoJson, geoTiff, storeOf } from './samples.ts'
import { inputsOf, inspect, near, refusal } from './support.ts'

/** On a UTM zone's meridian, the northing is 0.9996 of the meridian's arc: 4,984,944.378 m to 45° on WGS 84. */
const [LON_LAT, IN_ZONE_32] = [[9, 45], near([500_000, 0.9996 * 4_984_944.378], 2)]
const RING = [LON_LAT, [9.01, 45], [9.01, 45.01]]
const polygon = (ring, more) => geoJson({ type: 'Polygon', coordinates: [[...ring, ring[0]]] }, more)
const firstCorner = async (inputs, answers) =>
  (await inputs.geometry({ file: 'f.csv', ...answers })).polygons[0][0][0]

describe('coordinates', () => {
  it.each([
    ['the headings', { 'f.csv': `lat,lon\n${RING.map((point) => point.toReversed()).join('\n')}` }],
    [
      'a .prj file',
      {
        'f.csv': RING.join('\n'),
        'f.prj':
          'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.017453292519943295]]',
      },
    ],
    ['the user', { 'f.csv': RING.join('\n') }, { crs: 'EPSG:4326' }],
    ['the GeoJSON standard', { 'f.csv': polygon(RING) }],
  ])('are projected where %s declare them geographic', async (_, files, answers) => {
    const inputs = inputsOf(files)
    expect([await firstCorner(inputs, answers), inputs.crs]).toEqual([IN_ZONE_32, 'EPSG:32632'])
  })

  it('are metres where nothing declares them, with a warning if they look like degrees', async () => {
    const inputs = inputsOf({ 'f.csv': RING.join('\n') })
    expect([await firstCorner(inputs), inputs.warnings[0].question.key]).toEqual([LON_LAT, 'crs'])
    const flume = [
      [0, 0],
      [12, 0],
      [12, 0.5],
      [0, 0.5],
    ]
    expect(await inspect({ f: polygon(flume) })).toMatchObject({ area: 6, crs: null, warnings: [] })
  })

  it('go to the grid of the case’s mesh, whichever file is read first', async () => {
    const files = {
      'f.csv': polygon(
        [
          [3, 0],
          [3.01, 0],
          [3.01, 0.01],
        ],
        { crs: { properties: { name: 'EPSG:4326' } } },
      ),
      m: polygon(
        [
          [0, 0],
          [9, 0],
          [9, 9],
        ],
        { crs: { properties: { name: 'EPSG:32731' } } },
      ),
    }
    const inputs = inputsOf(files, { mesh: { outline: { file: 'm' }, size: 1 } })
    expect([await firstCorner(inputs), inputs.crs]).toEqual([near([500_000, 10_000_000], 3), 'EPSG:32731'])
  })

  it('are refused where they are declared as degrees and cannot be', async () => {
    expect(
      (await refusal(firstCorner(inputsOf({ 'f.csv': '500,0\n600,0\n600,700\n' }), { crs: 'EPSG:4326' })))
        .cause,
    ).toMatch(/declared to be in degrees/)
  })

  it('shift between datums', () => {
    // The Ordnance Survey's worked example at Caister, in ETRS89. A Helmert shift is good to some metres.
    expect(toLonLat('EPSG:27700')([651_409.804, 313_177.45])).toEqual(near([1.716074, 52.658008], 4))
  })

  // From gdaltransform 3.6. The first two count westwards and southwards.
  it.each([
    [2048, 34000, 3760000, 18.63212, -33.966441],
    [5513, 1143000, 545000, 17.309999, 49.403087],
    [2100, 476000, 4205000, 23.728367, 37.994936],
    [2039, 180000, 660000, 34.786743, 32.032513],
    [3405, 585000, 2325000, 105.819859, 21.02282],
    [27572, 600000, 2430000, 2.336505, 48.868321],
    [2393, 3385000, 6675000, 24.925127, 60.170408],
    [30169, -5000, -35000, 139.774851, 35.687721],
    [20256, 334000, 6250000, 151.206302, -33.875597],
  ])('of EPSG:%i lie where PROJ puts them', (code, x, y, ...lonLat) => {
    expect(toLonLat(`EPSG:${code}`)([x, y])).toEqual(near(lonLat, 4))
  })

  it('of New Zealand’s old grid are read from ESRI’s words for it', async () => {
    const prj =
      'PROJCS["NZMG",GEOGCS["GCS_New_Zealand_1949",DATUM["D_New_Zealand_1949",SPHEROID["International_1924",6378388.0,297.0]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["New_Zealand_Map_Grid"],PARAMETER["False_Easting",2510000.0],PARAMETER["False_Northing",6023150.0],PARAMETER["Longitude_Of_Origin",173.0],PARAMETER["Latitude_Of_Origin",-41.0],UNIT["Meter",1.0]]'
    expect(
      (await inspect({ 'f.csv': '2660000,5990000\n2660100,5990000\n2660000,5990100\n', 'f.prj': prj })).crs,
    ).toBe('EPSG:27200')
  })

  const doubtOf = ({ warnings }) => /is (not known|known only roughly)/.exec(warnings[0]?.cause)?.[1]

  it.each([
    [4222, 32615, 'known only roughly'],
    [4267, 32615, 'known only roughly'],
    [4267, 26715, undefined],
    [4277, 32615, undefined],
  ])('from EPSG:%i to %i come with a shift that is %s', async (from, to, doubt) => {
    const ring = '-93,45\n-93.01,45\n-93.01,45.01'
    const inputs = inputsOf({ 'f.csv': ring }, { crs: `EPSG:${to}` })
    await firstCorner(inputs, { crs: `EPSG:${from}` })
    expect(doubtOf(inputs)).toBe(doubt)
  })

  it.each([
    ['Bessel’s ellipsoid', [6377397.155, 299.1528128], 'not known'],
    ['GRS 80', [6378137, 298.257222101], undefined],
    ['Hayford’s ellipsoid, with a shift', [6378388, 297, -87, -98, -121], 'known only roughly'],
  ])('of a GeoTIFF with no datum but %s say how well they are known', async (_, numbers, doubt) => {
    const shift = numbers.length > 2 ? [2062, 34736, 3, 2] : []
    const keys = [1024, 0, 1, 2, 2048, 0, 1, 32767, 2057, 34736, 1, 0, 2059, 34736, 1, 1, ...shift]
    const tags = {
      33550: ['Double', [0.001, 0.001, 0]],
      33922: ['Double', [0, 0, 0, 9, 45, 0]],
      34735: ['UInt16', [1, 1, 0, keys.length / 4, ...keys]],
      34736: ['Double', numbers],
    }
    const inputs = inputsOf({ 'f.tif': geoTiff({ tags }) }, { crs: 'EPSG:32632' })
    await inputs.field({ file: 'f.tif' }, 'bed')
    expect(doubtOf(inputs)).toBe(doubt)
  })

  it('in grads are refused, and not taken for degrees', async () => {
    const inputs = inputsOf({ 'f.csv': RING.join('\n') }, { crs: 'EPSG:2154' })
    expect((await refusal(firstCorner(inputs, { crs: 'EPSG:4807' }))).cause).toMatch(/cannot be converted/)
  })
})

describe('a case in degrees', () => {
  const base = { name: 'A', duration: 1, crs: 'EPSG:4326' }

  it('has its positions projected, and nothing else', async () => {
    const discharge = [
      [0, 1],
      [9, 45],
    ]
    const given = {
      ...base,
      mesh: { outline: RING, size: 5 },
      bed: [{ points: RING.map((point) => [...point, 7]) }],
      sources: [{ name: 's', at: LON_LAT, discharge, concentration: { at: discharge } }],
    }
    const { crs, mesh, bed, sources } = await metricCase(given, storeOf({}))
    expect([crs, mesh.outline[0], mesh.size, bed[0].points[0]]).toEqual([
      'EPSG:32632',
      IN_ZONE_32,
      5,
      [...IN_ZONE_32, 7],
    ])
    expect(sources).toEqual([{ ...given.sources[0], at: IN_ZONE_32 }])
  })

  it('declares its files that declare nothing', async () => {
    const files = { 'f.csv': RING.join('\n') }
    const metric = await metricCase(
      { ...base, mesh: { outline: { file: 'f.csv' }, size: 5 } },
      storeOf(files),
    )
    expect(await firstCorner(inputsOf(files, metric), metric.mesh.outline)).toEqual(IN_ZONE_32)
  })

  it('cannot have a rectangle', async () => {
    const mesh = { rectangle: { length: 9, width: 9, nx: 1, ny: 1 } }
    expect((await refusal(metricCase({ ...base, mesh }, storeOf({})))).place).toBe('crs')
  })
})
