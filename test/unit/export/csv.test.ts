import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import Papa from 'papaparse'
import { describe, expect, it } from 'vitest'
import { csvText } from '../../../solver/base/csv.ts'
import { runInMemory } from '../../../solver/run/in-memory.ts'
import { CHANNEL, exporter, FIELDS, madeUpResults, SUBSTANCES } from '../../readers/results.ts'
import { scratchFolder } from '../../support/cli.ts'
import { kernels } from '../../support/kernels.ts'
import { randomModel } from '../../support/models.ts'

const folder = scratchFolder()
const results = await madeUpResults()
const parsed = (text) => Papa.parse(text, { delimiter: ',', newline: '\n' }).data.slice(0, -1)
const NAMES = ['dye', "'=1+1", SUBSTANCES[2]]

async function table(options, of = results) {
  const { path } = await exporter(folder, of)('table.csv', options)
  const [header, ...rows] = parsed(readFileSync(path, 'utf8'))
  const column = (name) =>
    rows.map((row) => row[header.indexOf(name)]).map((cell) => (cell ? Number(cell) : null))
  return { header, rows, column }
}

describe('csvText', () => {
  it.each(['=1+1', '+1+1', '-1+1', '@SUM(A1)', '\t=1', ' =1'])('guards %j', (name) => {
    expect(parsed(csvText([name], []))).toEqual([[`'${name}`]])
  })

  it('leaves ordinary names and negative numbers alone', () => {
    expect(csvText(['a-b', 'NO3-', '-5'], [[-1.5, -2e-9, 0]])).toBe('a-b,NO3-,-5\n-1.5,-2e-9,0\n')
  })

  it('leaves a cell with no value empty', () => {
    expect(csvText(['a', 'b', 'c'], [[NaN, null, Infinity]])).toBe('a,b,c\n,,\n')
  })

  it('gives back any text and any number', () => {
    const text = fc.string({ unit: fc.constantFrom(...'a,";\n\r é=') }).map((rest) => `n${rest}`)
    const property = fc.property(text, fc.double({ noNaN: true, noDefaultInfinity: true }), (name, value) => {
      const [header, row] = parsed(csvText([name, 'x'], [[value, 1]]))
      return header[0] === name && Number(row[0]) === value
    })
    fc.assert(property, { seed: 6 })
  })
})

describe('the CSV exports', () => {
  it('warn where a substance has the heading of another column', async () => {
    const clashing = await madeUpResults({
      ...CHANNEL,
      substances: [{ name: 'depth' }, { name: 'a' }, { name: 'b' }],
    })
    const { warnings } = await exporter(folder, clashing)('clash.csv')
    expect(warnings).toEqual([expect.stringContaining('Two columns are headed "depth"')])
  })

  it("has the end by default, at full precision and in the mesh's order", async () => {
    const { header, column } = await table({})
    expect(header).toEqual(['x', 'y', 'area', 'bed', 'depth', 'level', 'u', 'v', ...NAMES])
    expect(column('y')).toEqual([...results.model.mesh.y])
    expect(column('u')).toEqual([...results.flow(4).u])
    expect(column('area').reduce((a, b) => a + b)).toBeCloseTo(200 * 80 - 20 * 20, 6)
  })

  it('finds a frame whose time differs from the typed one by rounding', async () => {
    expect((await table({ time: 0.3 })).column('dye')).toEqual([...results.concentration(3, 0)])
  })

  it('has a row for each cell of a channel', async () => {
    const { column } = await table({ time: 0 }, await madeUpResults(CHANNEL))
    expect(column('y')).toEqual([0, 0, 0, 0, 0])
    expect(column('area')).toEqual([10, 20, 40, 80, 50])
    expect(column('depth')).toEqual(column('x').map((s) => FIELDS.depth(s, 0, 0)))
  })

  it('has the maxima, with an empty cell for a time that never came', async () => {
    const { header, column } = await table({ what: 'maxima' })
    expect(header.slice(0, 11).join()).toBe(
      'x,y,area,bed,maxDepth,maxLevel,maxSpeed,wetAt,dye.peak,dye.arrival,dye.timeAbove',
    )
    expect(column('dye.arrival').slice(4, 8)).toEqual([null, null, 120, 140])
    expect(column('maxLevel')[0]).toBe(FIELDS.level(0, 0, 0.35))
  })

  it('keeps the peak of every gauge, though each falls at a time of its own', async () => {
    const { header, column } = await table({ what: 'gauges' })
    expect(header.slice(0, 5).join()).toBe('time,intake.level,intake.depth,intake.speed,intake.dye')
    expect(Math.max(...column('intake.level'))).toBe(7.25)
    expect(Math.max(...column("'@bridge.=1+1"))).toBe(41)
    const times = column('time')
    expect(times).toEqual([...new Set(times)].sort((a, b) => a - b))
    column('intake.depth').forEach((depth, i) => expect(depth).toBeCloseTo(2 + 20 * times[i], 12))
  })

  it('has the particles at a time', async () => {
    const { header, rows, column } = await table({ what: 'particles', time: 0.1 })
    expect(header).toEqual(['substance', 'x', 'y', 'mass'])
    expect(rows.map(([name]) => name)).toEqual(NAMES)
    expect(column('x')[0]).toBe(results.particles(1)[0].x[0])
  })

  it('has every frame, with the time in front', async () => {
    const { header, column } = await table({ what: 'frames' })
    expect(header.slice(0, 2)).toEqual(['time', 'x'])
    expect([...new Set(column('time'))]).toEqual([...results.times])
  })

  it('takes a variable with the maxima for its maximum', async () => {
    expect((await table({ what: 'maxima', variable: 'dye' })).header.at(-1)).toBe('dye.peak')
  })
})

it("a real run's tables add up to its summary", async () => {
  const model = await randomModel(3, {
    duration: 60,
    boundaries: [{ name: 'in', on: 'west', discharge: 5, concentration: { dye: 2 } }],
    substances: [{ name: 'dye', initial: { file: 'random' } }],
    gauges: [{ name: 'pier', at: [8, 30] }],
    transport: { refine: 1 },
  })
  const run = runInMemory(model, kernels)
  const { flow, substances, gauges } = run.summary
  const [end, maxima, curves] = [
    await table({}, run),
    await table({ what: 'maxima' }, run),
    await table({ what: 'gauges' }, run),
  ]
  const total = (...names) => {
    const columns = names.map(end.column)
    return end.rows.reduce(
      (sum, _, node) => sum + columns.reduce((product, column) => product * column[node], 1),
      0,
    )
  }
  expect(total('area', 'depth') / flow.volume.final).toBeCloseTo(1, 10)
  expect(total('area', 'depth', 'dye') / 1000 / substances.dye.mass.final).toBeCloseTo(1, 8)
  expect(Math.max(...maxima.column('dye.peak'))).toBeCloseTo(substances.dye.max, 10)
  expect(Math.max(...curves.column('pier.dye'))).toBe(gauges.pier.substances.dye.peak)
  expect(curves.column('pier.level').at(-1)).toBe(gauges.pier.level)
})
