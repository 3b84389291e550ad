import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { exportNodeArrays } from '../../main/export/index.ts'
import { describeWithReader, run } from './readers.ts'
import { EPSG, exporter, FIELDS, madeUpResults, onIsland, REACH } from './results.ts'
import { scratchFolder } from '../support/cli.ts'
import { SUBSTANCES, X0, Y0 } from './results.ts'

const folder = scratchFolder()
const results = await madeUpResults()
const write = exporter(folder, results)
const local = await madeUpResults({ ...REACH, crs: undefined })

const info = (path) => JSON.parse(run('gdalinfo', ['-json', path]))
const codeOf = (path) => run('gdalsrsinfo', ['-o', 'epsg', path]).trim()

/** Every cell of a band, as metres from the reach's corner and a value. */
const cells = (path, band) =>
  run('gdal_translate', ['-q', '-b', String(band), '-of', 'XYZ', path, '/vsistdout/'])
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number))
    .map(([x, y, value]) => ({ s: x - X0, n: y - Y0, value: value === -9999 ? null : value }))

/** `field` gives null where there should be no value, and undefined where either will do. */
function expectBand(path, band, field) {
  const all = cells(path, band)
  const wrong = all.filter(({ s, n, value }) => {
    const expected = s < 0 || s > 200 || n < 0 || n > 80 || onIsland(s, n) ? null : field(s, n)
    if (expected === undefined) return false
    return expected === null
      ? value !== null
      : value === null || Math.abs(value - expected) > 2 ** -23 * (1 + Math.abs(expected))
  })
  expect(all.filter(({ value }) => value !== null).length).toBeGreaterThan(500)
  expect(wrong.slice(0, 3)).toEqual([])
}

/** The last wet nodes are at 170 m, and the first dry ones at 180 m. */
const whereWet = (field) => (s, n) => (s < 170 ? field(s, n) : s > 175 ? null : undefined)

/** The features as GDAL understands them, written again by GDAL. */
const features = (path, ...options) =>
  JSON.parse(run('ogr2ogr', ['-f', 'GeoJSON', ...options, '/vsistdout/', path])).features
const along = (feature) =>
  feature.geometry.coordinates
    .flat(Infinity)
    .filter((_, i) => i % 2 === 0)
    .map((x) => x - X0)

describeWithReader('gdal', 'exports that GDAL reads', () => {
  describe('GeoTIFF', () => {
    it('has a named band for each quantity at a time, and none on dry ground', async () => {
      const { path } = await write('frame.tif', { time: 0.2, cellSize: 3 })
      const { bands, metadata } = info(path)
      expect(bands.map((band) => band.description)).toEqual(['depth', 'level', 'u', 'v', ...SUBSTANCES])
      expect(bands[4]).toMatchObject({ unit: 'mg/L', noDataValue: -9999 })
      expect(metadata[''].TIME_SECONDS).toBe('0.2')
      expect(codeOf(path)).toBe(`EPSG:${EPSG}`)
      expectBand(path, 1, (s, n) => FIELDS.depth(s, n, 0.2))
      expectBand(
        path,
        2,
        whereWet((s, n) => FIELDS.level(s, n, 0.2)),
      )
      expectBand(
        path,
        7,
        whereWet((s, n) => FIELDS.substance(2)(s, n, 0.2)),
      )
    })

    it('has one map, in several strips at the default cell size', async () => {
      const { path } = await write('bed.tif', { variable: { kind: 'bed' } })
      const { bands, size } = info(path)
      expect(bands[0].block[1]).toBeLessThan(size[1])
      expectBand(path, 1, FIELDS.bed)
    })

    it('has no arrival time where the plume never came', async () => {
      const { path } = await write('arrival.tif', { variable: 'dye.arrival', cellSize: 3 })
      expectBand(
        path,
        1,
        whereWet((s) => (s > 60 ? 2 * s : s < 55 ? null : undefined)),
      )
    })

    it('has any arrays over the nodes, and no coordinate system where the case has none', async () => {
      const path = join(folder, 'arrays.tif')
      const values = local.model.mesh.y.map((y) => (y - Y0) / 80)
      await exportNodeArrays(local.model, [{ name: 'warningTime', unit: 's', values }], path, { cellSize: 3 })
      expectBand(path, 1, (s, n) => n / 80)
      expect(info(path).coordinateSystem?.wkt ?? '').not.toMatch(/PROJCRS|GEOGCRS/)
    })
  })

  describe('GeoJSON', () => {
    it("has the plume's outline at the threshold, with the island as a hole", async () => {
      const { path, warnings } = await write('plume.geojson')
      const [dye, , noThreshold] = features(path)
      expect(codeOf(path)).toBe(`EPSG:${EPSG}`)
      expect(dye.properties).toMatchObject({ substance: 'dye', variable: 'dye.peak', threshold: 0.675 })
      expect(Math.min(...along(dye))).toBeCloseTo(50, 6)
      expect(dye.geometry.coordinates.map((rings) => rings.length)).toEqual([2])
      const sql = 'SELECT OGR_GEOM_AREA AS measured FROM plume'
      expect(features(path, '-sql', sql)[0].properties.measured).toBeCloseTo(dye.properties.area, 3)
      expect(noThreshold.properties.substance).toBe(SUBSTANCES[2])
      expect(warnings).toEqual([expect.stringContaining('has no threshold')])
    })

    it('has the plume at a time', async () => {
      const [dye] = features((await write('early.geojson', { time: 0 })).path)
      expect(Math.min(...along(dye))).toBeCloseTo(67.5, 6)
    })

    it('has contours where the field has their value', async () => {
      const found = features((await write('contours.geojson', { what: 'contours', time: 0 })).path)
      expect(found.length).toBeGreaterThan(4)
      for (const feature of found)
        for (const s of along(feature)) expect(FIELDS.depth(s, 0, 0)).toBeCloseTo(feature.properties.value, 8)
    })

    it("is in the same place in longitude and latitude, by GDAL's own projection", async () => {
      const { path } = await write('degrees.geojson', {
        variable: 'depth',
        time: 0,
        levels: [1.25],
        lonLat: true,
      })
      const [contour] = features(path, '-t_srs', `EPSG:${EPSG}`)
      expect(codeOf(path)).toBe('EPSG:4326')
      for (const s of along(contour)) expect(s).toBeCloseTo(55, 3)
    })

    it('is not taken for degrees where the case has no coordinate system', async () => {
      const { path } = await exporter(folder, local)('local.geojson')
      expect(run('ogrinfo', ['-so', '-al', path])).toMatch(/ENGCRS|LOCAL_CS/)
    })
  })

  it('reads single-precision SELAFIN in its place', async () => {
    const { path } = await write('single.slf', { single: true, time: 0.1 })
    const layer = /^1: (.*) \(Point\)/m.exec(run('ogrinfo', ['-ro', '-q', path]))[1]
    const text = run('ogr2ogr', ['-f', 'GeoJSON', '/vsistdout/', path, layer])
    expect(text).toContain(`EPSG::${EPSG}`)
    const points = JSON.parse(text).features
    expect(points).toHaveLength(results.model.bed.length)
    for (const { geometry, properties } of points) {
      const [x, y] = geometry.coordinates
      expect(Object.values(properties)[0]).toBeCloseTo(FIELDS.bed(x - X0, y - Y0), 5)
    }
  })

  it('knows the .prj file beside a mesh', async () => {
    const { paths } = await write('mesh.2dm')
    expect(codeOf(paths[1])).toBe(`EPSG:${EPSG}`)
  })
})
