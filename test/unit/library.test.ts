// The library, and through it US customary units and other coordinate systems in exports.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { openProject, runCase } from '../../main/library/index.ts'

const folder = mkdtempSync(join(tmpdir(), 'thalweg-library-'))
const at = (name: string) => join(folder, name)
afterAll(() => rmSync(folder, { recursive: true }))

// Indiana East, in US survey feet. The pool is 400 ft by 100 ft, and its water moves along the model's x axis.
const [X, Y] = [406_000, 1_802_000]
const pool = {
  name: 'Pool',
  units: 'us',
  crs: 'EPSG:2965',
  duration: 2,
  mesh: { outline: [[X, Y], [X + 400, Y], [X + 400, Y + 100], [X, Y + 100]], size: 8 }, // prettier-ignore
  bed: 0,
  initial: { level: 3.048, velocity: [0.3048, 0] },
  substances: [{ name: 'dye', initial: 2, threshold: 1 }],
  transport: { refine: 1 },
  gauges: [{ name: 'post', at: [X + 200, Y + 50] }],
}

function columns(name: string) {
  const [headings, ...rows] = readFileSync(at(name), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','))
  return Object.fromEntries(headings.map((heading, i) => [heading, rows.map((row) => Number(row[i]))]))
}

let summary, project
beforeAll(async () => {
  summary = await runCase(pool, { project: at('pool.thalweg'), threads: 1 })
  project = await openProject(at('pool.thalweg'))
})

describe('the library', () => {
  it('gives the summary and the curves in SI', async () => {
    expect(summary.mesh.area).toBeCloseTo(3716, -1)
    expect(await project.summary()).toEqual(summary)
    const { depth, substances } = await project.gauge('post')
    expect(depth.values[0]).toBeCloseTo(3.048, 9)
    expect(substances.dye.values[0]).toBeCloseTo(2, 9)
  })

  it('reads files from a folder, and keeps no project unless asked', async () => {
    writeFileSync(at('inflow.csv'), 'time (s),discharge (cfs)\n0,100\n10,100\n')
    const mesh = { line: { from: 0, to: 100, cells: 10, width: 10 } }
    const boundaries = [{ name: 'in', on: 'west', discharge: { file: 'inflow.csv' } }]
    const { flow } = await runCase(
      { name: 'Fill', duration: 10, mesh, initial: { depth: 1 }, boundaries },
      { folder },
    )
    expect(flow.volume.in).toBeCloseTo(28.3168, 3)
  })

  it('says what is wrong with a case', async () => {
    const error = await runCase({ ...pool, duraton: 1 }).catch((failure) => failure)
    expect(error).toMatchObject({
      name: 'InputError',
      problem: { remedy: expect.stringContaining('duration') },
    })
  })
})

describe('an export', () => {
  it('in US units is in feet, on the State Plane grid, with velocities along its axes', async () => {
    await project.export(at('us.csv'), { time: 0 })
    const { x, y, area, depth, u, v, dye } = columns('us.csv')
    expect(
      [Math.min(...x) - X, Math.max(...x) - X, Math.min(...y) - Y].map((ft) => Math.abs(ft).toFixed(3)),
    ).toEqual(['0.000', '400.000', '0.000'])
    expect(area.reduce((a, b) => a + b)).toBeCloseTo(40_000, -2)
    expect([depth[0], Math.hypot(u[0], v[0]), dye[0]].map((value) => value.toFixed(6))).toEqual([
      '10.000000',
      '1.000000',
      '2.000000',
    ])
    // The two grids' central meridians are 87° W and 85°40′ W, and the site is at 40.2° N.
    expect((Math.atan2(v[0], u[0]) * 180) / Math.PI).toBeCloseTo(
      (-4 / 3) * Math.sin((40.2 * Math.PI) / 180),
      2,
    )
  })

  it('in SI is on the model’s grid, or on the one asked for', async () => {
    await project.export(at('si.csv'), { units: 'si', time: 0 })
    await project.export(at('source.csv'), { units: 'si', crs: 'source', time: 0 })
    expect(columns('si.csv').y[0]).toBeCloseTo(4.45e6, -4)
    expect(Math.min(...columns('source.csv').x)).toBeCloseTo(X, 3)
    expect(columns('source.csv').depth[0]).toBeCloseTo(3.048, 9)
  })

  it.each([
    [undefined, 'EPSG:2965'],
    ['EPSG:4326', 'EPSG:4326'],
  ])('as GeoTIFF with the system %s is placed by GDAL', async (crs, code) => {
    await project.export(at('depth.tif'), { variable: 'depth', time: 0, crs })
    const gdal = (...args: string[]) => execFileSync(args[0], args.slice(1), { encoding: 'utf8' }).trim()
    expect(gdal('gdalsrsinfo', '-o', 'epsg', at('depth.tif'))).toBe(code)
    const place = ['-l_srs', 'EPSG:2965', at('depth.tif'), `${X + 200}`, `${Y + 50}`]
    expect(Number(gdal('gdallocationinfo', '-valonly', ...place))).toBeCloseTo(10, 4)
  })

  it('warns of a cell size that leaves next to no raster', async () => {
    const { warnings } = await project.export(at('coarse.tif'), { cellSize: 304.8 })
    expect(warnings.join().replaceAll('\u00a0', ' ')).toMatch(/1,000 ft gives a raster of only \d × \d cells/)
  })
})
