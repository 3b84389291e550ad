import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { writeArrayBuffer } from 'geotiff'
import { describe, expect, it } from 'vitest'
import { readCase } from '../../../main/formats/case-file.ts'
import { bytesSource } from '../../../main/formats/disk.ts'
import { inputsOf, inspect, near, refusal } from './support.ts'

const FAULTS = join(import.meta.dirname, '../../../../shared/faults')
const CFS = near([28.3168, 31.1485, 33.9802], 3)

async function series(text, quantity, answers = {}, draft = {}) {
  const inputs = inputsOf({ 'a.txt': text }, draft)
  const { times, values } = await inputs.series({ file: 'a.txt', ...answers }, quantity)
  return { times: [...times], values: [...values], warnings: inputs.warnings }
}

describe.skipIf(!existsSync(FAULTS))('files that imitate agencies’', () => {
  const file = (name) => readFileSync(join(FAULTS, name))

  it.each([
    ['usgs-two-series.json', 'discharge', CFS],
    ['usgs-daily.csv', 'discharge', CFS],
    ['usgs-unsorted.csv', 'discharge', CFS],
    ['usgs-features.json', 'discharge', CFS],
    ['litres.csv', 'discharge', [12, 13, 14]],
    ['three-times.csv', 'discharge', [12, 13, 14]],
    ['unit-in-french.csv', 'discharge', [12.5, 13.5, 14.5]],
    ['declared-null.txt', 'level', [1.2, 1.4]],
    ['declared-null.zrx', 'discharge', [12, 14]],
  ])('reads %s', async (name, quantity, values) => {
    const found = await series(file(name), quantity)
    expect(found.values).toEqual(values)
    expect(found.times[0]).toBe(0)
  })

  it('shifts a heading’s zone to the case’s', async () => {
    const { times } = await series(
      file('zone-in-heading.csv'),
      'level',
      {},
      { startDate: '2024-05-01T00:00+02:00' },
    )
    expect(times).toEqual([7200, 28800, 50400])
  })

  it('takes an undeclared −999 for no data, and says so', async () => {
    const inputs = inputsOf({ 'a.asc': file('undeclared-hole.asc') })
    const field = await inputs.field({ file: 'a.asc' }, 'bed')
    expect([...(await field.sample(Float64Array.of(45, 15), Float64Array.of(35, 35)))]).toEqual([NaN, 10.1])
    expect(inputs.warnings[0].cause).toMatch(/-999/)
  })

  it('takes the bed from levels on elements', async () => {
    const { bed } = await inputsOf({ 'a.2dm': file('element-levels.2dm') }).mesh({ file: 'a.2dm' })
    expect([...bed]).toEqual(near([101.5, 101.1666667, 101, 101.5, 101.3333333, 101], 6))
  })
})

describe('several series in one table', () => {
  const rows = (header, ...blocks) =>
    [header, ...blocks.flatMap((row) => [1, 2].map((day) => row(`2024-05-0${day}`, day)))].join('\n')
  const twoGauges = rows(
    'station,date,flow',
    (date, n) => `Ash,${date},${n}`,
    (date, n) => `Elm,${date},${10 * n}`,
  )

  it('picks the one that is of the quantity, each in its own unit', async () => {
    const text = rows(
      'date,parameter,value,unit',
      (date, n) => `${date},Water level,${100 * n},cm`,
      (date, n) => `${date},Temperature,${n},°C`,
      (date, n) => `${date},Flow,${500 * n},l/s`,
    )
    expect(await series(text, 'discharge')).toEqual({ times: [0, 86400], values: [0.5, 1], warnings: [] })
    expect((await series(text, 'level')).values).toEqual([1, 2])
  })

  it('asks which gauge is meant, and takes the answer', async () => {
    for (const answers of [{}, { column: 'flow' }]) {
      const { question } = await refusal(series(twoGauges, 'discharge', answers))
      expect((await series(twoGauges, 'discharge', { column: question.choices[1].value })).values).toEqual([
        10, 20,
      ])
    }
  })

  it('does not join two gauges whose times differ', async () => {
    const text = 'site_no,date,flow\n11,2024-05-01,1\n11,2024-05-03,2\n12,2024-05-02,50\n12,2024-05-04,60'
    expect((await refusal(series(text, 'discharge'))).question.choices).toHaveLength(2)
  })

  it('does not take a temperature, or an unknown parameter, for a discharge', async () => {
    for (const code of ['00010', '99133'])
      await refusal(
        series(
          rows('time,parameter_code,value', (date, n) => `${date},${code},${n}`),
          'discharge',
        ),
      )
  })
})

describe('dates and gaps', () => {
  it('asks between columns of dates that vary alike', async () => {
    const text = 'from,to,flow\n2024-05-01,2024-05-02,1\n2024-05-02,2024-05-03,2'
    const start = { startDate: '2024-05-01T00:00' }
    expect((await series(text, 'discharge', {}, start)).warnings[0].question.key).toBe('timeColumn')
    expect(await series(text, 'discharge', { timeColumn: 'to' }, start)).toMatchObject({
      times: [86400, 172800],
      warnings: [],
    })
  })

  it.each([
    ['Zeit (MEZ),Q', -3600],
    ['date_utc,Q', 0],
    ['# Time zone: UTC-05:00\ndate,Q', 18000],
  ])('finds the zone in %j', async (header, first) => {
    const text = `${header}\n2024-05-01 00:00,1\n2024-05-01 01:00,2`
    expect((await series(text, 'discharge', {}, { startDate: '2024-05-01T00:00Z' })).times[0]).toBe(first)
  })

  it.each([
    ['# -1 = missing', -1],
    ['# Missing values are shown as -5 or -6', -6],
    ['', -99.9],
    ['', -777],
    ['', 9999],
  ])('leaves a gap under %j for %d', async (note, code) => {
    const found = await series(`${note}\nt,level\n0,1.2\n60,${code}\n120,1.4`, 'level')
    expect(found.values).toEqual([1.2, 1.4])
    expect(found.warnings[0].cause).toContain(`${code} stood for a gap`)
  })

  it('keeps a reading that only looks like a code', async () =>
    expect((await series('t,Q\n0,-80\n60,-99\n120,40', 'discharge')).values).toEqual([-80, -99, 40]))
})

describe('maps', () => {
  it('leaves out a shape that the .shx no longer lists', async () => {
    const header = (length) => {
      const bytes = Buffer.alloc(length)
      bytes.writeUInt32BE(9994, 0)
      bytes.writeUInt32BE(length / 2, 24)
      return bytes
    }
    const [shp, shx] = [header(100 + 3 * 44), header(116)]
    for (const [i, z] of [1, 500, 2].entries()) {
      shp.writeUInt32BE(18, 104 + 44 * i)
      shp.writeInt32LE(11, 108 + 44 * i)
      ;[1000 + i, 2000, z].forEach((value, k) => shp.writeDoubleLE(value, 112 + 44 * i + 8 * k))
    }
    ;[50, 18, 94, 18].forEach((words, k) => shx.writeUInt32BE(words, 100 + 4 * k))
    const { values } = await inputsOf({ 'a.shp': shp, 'a.shx': shx }).field({ file: 'a.shp' }, 'bed')
    expect([...values]).toEqual([1, 2])
  })

  it('follows a GeoTIFF’s own unit beside an EPSG code in metres', async () => {
    const tiff = await writeArrayBuffer([1, 2, 3, 4], {
      width: 2,
      height: 2,
      ModelPixelScale: [100, 100, 0],
      ModelTiepoint: [0, 0, 0, 500_000 / 0.3048, 4_000_000 / 0.3048, 0],
      GeoKeyDirectory: [1, 1, 0, 3, 1024, 0, 1, 1, 3072, 0, 1, 32616, 3076, 0, 1, 9002],
      ProjectedCSTypeGeoKey: 32616,
    })
    const { extent, crs } = await inspect({ 'a.tif': new Uint8Array(tiff) })
    expect([crs, ...extent]).toEqual([
      'EPSG:32616',
      ...near([500_000, 3_999_939.04, 500_060.96, 4_000_000], 2),
    ])
  })

  const square = (name) =>
    JSON.stringify({
      type: 'Polygon',
      crs: { type: 'name', properties: { name } },
      coordinates: [
        [
          [10, 40],
          [11, 40],
          [11, 41],
          [10, 40],
        ],
      ],
    })

  it('reads GeoJSON in plain metres, as Thalweg exports it', async () =>
    expect(
      await inspect({ 'a.geojson': square('LOCAL_CS["Model coordinates",UNIT["metre",1]]') }),
    ).toMatchObject({
      extent: [10, 40, 11, 41],
      warnings: [],
    }))

  it('tells GeoJSON from a case file', () =>
    expect(() => readCase(bytesSource('a.json', Buffer.from(square(''))))).toThrow(/GeoJSON/))

  it('warns that the shift from Krovak is rough', async () => {
    const inputs = inputsOf(
      { 'a.csv': 'x,y,z\n-743000,-1043000,1\n-743010,-1043000,2' },
      { crs: 'EPSG:32633' },
    )
    await inputs.field({ file: 'a.csv', crs: 'EPSG:5514' }, 'bed')
    expect(inputs.warnings[0].cause).toMatch(/roughly/)
  })

  it('names a TELEMAC culvert table for what it is', async () => {
    const text = 'Relaxation\n0.1\nI1 I2 CE1 CE2\n1 2 0.5 0.5\n3 4 0.5 0.5\n'
    expect((await refusal(inspect({ 'a.txt': text }))).cause).toMatch(/culverts/)
  })
})
