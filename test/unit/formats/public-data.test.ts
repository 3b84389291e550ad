import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { caseInputs } from '../../../main/formats/case-inputs.ts'
import { folderStore } from '../../../main/formats/disk.ts'
import { inspectFile } from '../../../main/formats/inspect.ts'
import { describeWithData, shared } from '../../support/shared-data.ts'
import { near, refusal } from './support.ts'

const CUBIC_FOOT = 0.3048 ** 3
const DAY = 86_400

/** Where the manifest's reader stopped short of what the file holds. */
const CORRECTIONS = {
  // Its nodes are at 0, and its elements from 0.004 to 0.196. A node has the mean of those round it.
  'formats/2dm/SimpleChannel.2dm': { bed_min: '0.005', bed_max: '0.196' },
  // The header's box still counts a shape that was replaced. This is the box of the four that GDAL reads.
  'formats/vector/cairnsextent.shp': {
    bbox_xmin_ymin_xmax_ymax: '306844.3845 7964831.039 693671.5164 8262663.509',
    // Without the replaced ones they close, round the area that GDAL's ST_BuildArea finds.
    area: '107271493569.909',
    other_facts: 'features 1; POLYGON',
  },
}

/** What independent readers found in each file. */
function manifest(pattern) {
  const [names, ...rows] = readFileSync(shared('data', 'MANIFEST.tsv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t'))
  const entries = rows
    .map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]])))
    .filter(({ path }) => pattern.test(path))
    .map((entry) => ({ ...entry, ...CORRECTIONS[entry.path] }))
  expect(entries.length).toBeGreaterThan(1)
  return entries
}

/** To the digits that the manifest gives. */
const like = (text, digits) =>
  expect.closeTo(Number(text), digits - 1 - Math.ceil(Math.log10(Math.abs(Number(text)) + 1e-9)))

async function inspectLocated(entry) {
  // The manifest leaves out the origin that this file has in its header.
  const crs = entry.path.endsWith('f2d_bumpcri.slf') ? 'local' : undefined
  const found = await inspectFile({ file: entry.path, crs }, folderStore(shared('data')), false)
  const { extent, area } = found.asGiven ?? found
  expect(extent, entry.path).toEqual(entry.bbox_xmin_ymin_xmax_ymax.split(' ').map((text) => like(text, 9)))
  if (entry.area) expect(area, entry.path).toEqual(like(entry.area, 8))
  if (entry.bed_min)
    expect(found.bed, entry.path).toMatchObject({ min: like(entry.bed_min, 7), max: like(entry.bed_max, 7) })
  return found
}

describeWithData('the public data', () => {
  it('has the meshes that the manifest lists', async () => {
    for (const entry of manifest(/\.(msh|2dm|slf)$/)) {
      const count = (pattern) =>
        [...entry.elements.matchAll(pattern)].reduce((sum, [, number]) => sum + Number(number), 0)
      const triangles = count(/(?:triangle6?|E\dT):(\d+)/g) + 2 * count(/(?:quad|E\dQ):(\d+)/g)
      if (triangles === 0) {
        expect((await refusal(inspectLocated(entry))).cause).toMatch(/only line elements/)
        continue
      }
      const found = await inspectLocated(entry)
      expect(found, entry.path).toMatchObject({
        kind: 'mesh',
        nodes: Number(entry.nodes),
        triangles,
        ...(!entry.bed_min && { bed: null }),
      })
      const names = /physical names ([^;]+\|[^;]+)/.exec(entry.other_facts)?.[1]
      if (names) expect([...found.boundaries, ...found.materials].join('|')).toBe(names)
    }
  })

  it('has the rasters that the manifest lists', async () => {
    for (const entry of manifest(/\.(tif|asc)$/)) {
      const [columns, rows, mean, nodata] = /(\d+) x (\d+) cells.*mean ([\d.]+).* in (\d+) cells/
        .exec(entry.other_facts)
        .slice(1)
        .map(Number)
      expect(await inspectLocated(entry), entry.path).toMatchObject({
        kind: 'raster',
        columns,
        rows,
        nodata,
        bed: { mean: expect.closeTo(mean, 5) },
      })
    }
  })

  it('has the shapes and soundings that the manifest lists', async () => {
    for (const entry of manifest(/\.(shp|geojson)$/))
      expect((await inspectLocated(entry)).polygons, entry.path).toBe(
        Number(/features (\d+); POLYGON/.exec(entry.other_facts)?.[1] ?? 0),
      )
    for (const entry of manifest(/\.xyz$/))
      expect((await inspectLocated(entry)).points).toBe(Number(entry.nodes))
  })

  it('has boundary files that fit their meshes', async () => {
    for (const { path } of manifest(/\.cli$/)) {
      const file = path.replace('.cli', '.slf').replace('geo_bump', 'f2d_bump')
      const { boundaries } = await caseInputs({}, folderStore(shared('data'))).mesh({
        file,
        boundaryFile: path,
      })
      expect(
        boundaries.map(({ name }) => name),
        path,
      ).toEqual(path.includes('malpasset') ? [] : ['open-1', 'open-2'])
    }
  })

  // The first and last rows are as the files have them in their text.
  it.each([
    ['de_berlin_panke_discharge.csv', 'discharge', '2024-01-01T00:00', 3, 1.75, [2 * DAY, 2.08]],
    ['de_gkd_isar_munich_stage.csv', 'level', '2025-12-01T00:00', 2305, 1.02, [24 * DAY, 0.92]],
    ['fr_hubeau_sample.json', 'discharge', '2023-01-01T00:00', 3, 15.0005, [2 * DAY, 15.5002]],
    ['si_daily_level_discharge.csv', 'discharge', '1980-01-01T00:00', 366, 115, [365 * DAY, 93]],
    ['si_daily_level_discharge.csv', 'level', '1980-01-01T00:00', 366, 0.9, [365 * DAY, 0.6]],
    ['uk_ea_readings.json', 'discharge', '2024-01-01T09:00', 31, 72.777, [30 * DAY, 7.57]],
    [
      'usgs_daily_02177000.rdb',
      'discharge',
      '2012-09-01T00:00',
      31,
      191 * CUBIC_FOOT,
      [30 * DAY, 365 * CUBIC_FOOT],
    ],
    [
      'usgs_annual_peaks.rdb',
      'discharge',
      '2000-03-22T00:00',
      20,
      3640 * CUBIC_FOOT,
      [(Date.UTC(2018, 11, 16, 23, 30) - Date.UTC(2000, 2, 22)) / 1000, 7220 * CUBIC_FOOT],
    ],
  ])('has %s, as %s', async (file, quantity, start, count, first, last) => {
    const inputs = caseInputs({}, folderStore(shared('data', 'formats', 'hydrographs')))
    const { times, values } = await inputs.series({ file }, quantity)
    expect([inputs.startDate, times.length, times[0], values[0], times.at(-1), values.at(-1)]).toEqual([
      start,
      count,
      ...near([0, first, ...last]),
    ])
  })

  it('has a USGS rating curve, in feet and ft³/s', async () => {
    const { times, values } = await caseInputs(
      {},
      folderStore(shared('data', 'formats', 'hydrographs')),
    ).rating({ file: 'usgs_rating_curve.rdb' })
    expect([times.length, times[0], values[0], times[10], values[10]]).toEqual(
      near([11, 2.99 * 0.3048, 30 * CUBIC_FOOT, 27.9 * 0.3048, 31_100 * CUBIC_FOOT]),
    )
  })
})
