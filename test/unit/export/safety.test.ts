import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { needsResults } from '../../../main/export/index.ts'
import { InputError } from '../../../solver/base/errors.ts'
import { CHANNEL, exporter, madeUpResults } from '../../readers/results.ts'
import { scratchFolder } from '../../support/cli.ts'

const scratch = scratchFolder()
const emptyFolder = () => mkdtempSync(join(scratch, 'case-'))
const listing = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => name.replace('\\', '/'))
    .sort()
const results = await madeUpResults()
const channel = await madeUpResults(CHANNEL)
const unfinished = { ...results, times: results.times.subarray(0, 2), maxima: undefined, curves: undefined }

describe('a request that cannot be met', () => {
  it.each([
    ['a.csv', { time: 0.15 }, /No frame was saved.*0\.1 s and 0\.2 s/, results],
    ['a.csv', { time: 9 }, /nearest is at 0\.35 s/, results],
    ['a.csv', { time: -1 }, /nearest is at 0 s/, results],
    ['a.xls', {}, /cannot be exported as \.xls.*\.csv, \.slf/, results],
    ['a', {}, /no extension/, results],
    ['a.tif', { what: 'gauges' }, /cannot hold the gauges' curves.*with \.csv\./, results],
    ['a.msh', { time: 0 }, /cannot hold the results at one time/, results],
    ['a.csv', { what: 'maxima', time: 0 }, /time does not go with the maxima/, results],
    ['a.csv', { cellSize: 1 }, /for \.tif/, results],
    ['a.tif', { variable: 'constructor' }, /no variable "constructor".*dye\.peak/, results],
    ['a.tif', { variable: { kind: 'depth', frame: 99 } }, /no such map/, results],
    ['a.tif', { cellSize: 1e-5 }, /cell size/, results],
    ['a.csv', { what: 'particles' }, /has no particles/, { ...results, particles: () => undefined }],
    ['a.csv', { what: 'maxima' }, /only when a run has ended/, unfinished],
    ['a.csv', { what: 'gauges' }, /only when a run has ended/, unfinished],
    ['a.csv', { what: 'gauges' }, /no gauges/, channel],
    ['a.geojson', { lonLat: true }, /no coordinate system/, channel],
    ...['a.slf', 'a.tif', 'a.msh', 'a.2dm'].map((name) => [name, {}, /1D channel/, channel]),
  ])('%s with %j is an input error, and writes nothing', async (name, options, message, of) => {
    const folder = emptyFolder()
    const error = await exporter(folder, of)(name, options).catch((thrown) => thrown)
    expect(error).toBeInstanceOf(InputError)
    expect(error.message).toMatch(message)
    expect(listing(folder)).toEqual([])
  })
})

it('says when the last frame is not the end of the run', async () => {
  const { warnings } = await exporter(emptyFolder(), unfinished)('a.CSV')
  expect(warnings).toEqual([expect.stringMatching(/unfinished.*0\.1 s of 0\.35 s/)])
})

it('needs no results for the mesh and the case', () => {
  const paths = ['a.2dm', 'a.json', 'a.slf']
  expect(paths.map((path) => needsResults({ path }))).toEqual([false, false, true])
})

describe('files that are already there', () => {
  it.each(['a.csv', 'a.slf', 'a.nc', 'a.pvd'])(
    '%s stays as it was when an export fails halfway',
    async (name) => {
      const folder = emptyFolder()
      const { path } = await exporter(folder, results)(name, { what: 'frames' })
      const before = [listing(folder), readFileSync(path)]
      function flow(frame) {
        if (frame === 3) throw new Error('unreadable frame')
        return results.flow(0)
      }
      await expect(exporter(folder, { ...results, flow })(name, { what: 'frames' })).rejects.toThrow(
        'unreadable',
      )
      expect([listing(folder), readFileSync(path)]).toEqual(before)
    },
  )

  it("a new time series removes the old one's frames, and nothing else", async () => {
    const folder = emptyFolder()
    mkdirSync(join(folder, 'a_frames'))
    writeFileSync(join(folder, 'a_frames', '00000.vtu'), 'not ours')
    await exporter(folder, results)('a.pvd')
    const { paths } = await exporter(folder, results)('a.pvd', { time: 0 })
    const frames = basename(paths[1])
    expect(listing(folder)).toEqual([
      'a.pvd',
      'a_frames',
      'a_frames/00000.vtu',
      frames,
      `${frames}/00000.vtu`,
    ])
    expect(readFileSync(join(folder, 'a_frames', '00000.vtu'), 'utf8')).toBe('not ours')
  })

  it("another file's .prj is kept, with a warning", async () => {
    const folder = emptyFolder()
    writeFileSync(join(folder, 'a.prj'), 'of a shapefile')
    const { warnings } = await exporter(folder, results)('a.msh')
    expect(warnings).toEqual([expect.stringMatching(/a\.prj was already there.*EPSG:32756/)])
    expect(readFileSync(join(folder, 'a.prj'), 'utf8')).toBe('of a shapefile')
  })
})
