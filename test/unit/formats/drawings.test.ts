import { describe, expect, it } from 'vitest'
import { BANK, dxf, dxfPolyline, ISLAND } from './samples.ts'
import { inputsOf, inspect, near, refusal } from './support.ts'

/** Groups, written as they follow each other in the file. */
const groups = (text) => text.split(' ')
const drawing = (entities, options) => inspect({ 'a.dxf': dxf(entities, options) })
const line = ([x, y], [toX, toY]) => groups(`0 LINE 8 a 10 ${x} 20 ${y} 11 ${toX} 21 ${toY}`)
const sides = (ring) => ring.map((corner, i) => line(ring.at(i - 1), corner))
const bank = dxfPolyline('a', BANK)
const asOutline = (entities) => inputsOf({ d: dxf(entities) }, { mesh: { outline: { file: 'd' }, size: 1 } })
const surveyed = async (entities, answers) => {
  const { x, y, values } = await inputsOf({ d: dxf(entities) }).field({ file: 'd', ...answers }, 'bed')
  return Array.from(x, (_, i) => [x[i], y[i], values[i]])
}

describe('an island in a drawing', () => {
  it('closes where an arc and a line are rounded to the millimetre', async () => {
    const arc = groups('0 ARC 8 a 10 1050 20 2025 40 10 50 45 51 225')
    const found = await drawing([...bank, ...arc, ...line([1057.071, 2032.071], [1042.929, 2017.929])])
    expect([(5000 - found.area) / (50 * Math.PI), found.warnings]).toEqual([expect.closeTo(1, 2), []])
  })

  it.each([
    ['a polyline', [...dxfPolyline('a', ISLAND), ...dxfPolyline('a', ISLAND.toReversed())]],
    ['one side', [...sides(ISLAND).flat(), ...line(ISLAND[1], ISLAND[0])]],
    ['the bank', [...bank, ...dxfPolyline('a', ISLAND)]],
  ])('stays one hole where %s is drawn twice', async (_, entities) => {
    expect(await drawing([...bank, ...entities])).toMatchObject({ polygons: 1, area: 4900 })
  })

  it('is warned of, with the place, where it does not close', async () => {
    const inputs = asOutline([...bank, ...sides(ISLAND).slice(1).flat()])
    expect((await inputs.geometry({ file: 'd' })).polygons).toEqual([[BANK]])
    expect(inputs.warnings).toMatchObject([{ place: 'at (1040, 2020)' }])
  })

  it('is left out where it is invisible', async () => {
    expect((await drawing([...bank, ...dxfPolyline('a', ISLAND, [60, 1])])).area).toBe(5000)
  })
})

describe('a drawing', () => {
  it('is refused as an outline, with the place, where its bank does not close', async () => {
    const inputs = asOutline(sides(BANK).slice(1).flat())
    expect((await refusal(inputs.geometry({ file: 'd' }))).place).toBe('at (1000, 2000)')
  })

  it('has a curve through the points that a spline was fitted to', async () => {
    // The natural cubic through these has y = 5 (3t - t³) / 2 at x = 10 t.
    const { preview } = await drawing(groups('0 SPLINE 11 0 21 0 11 10 21 5 11 20 21 0'))
    const rise = ([x, y]) => y - 2.5 * (0.3 * x - (x / 10) ** 3)
    expect(preview.lines[0].slice(0, 9).map(rise)).toEqual(near(Array(9).fill(0)))
    // The periodic cubic through a square's corners passes 3/16 of a side beyond the middle of each side.
    const ring = await drawing(groups('0 SPLINE 70 1 11 0 21 0 11 16 21 0 11 16 21 16 11 0 21 16'))
    expect([ring.polygons, ring.extent]).toEqual([1, near([-3, -3, 19, 19], 5)])
  })

  it('gives the heights along a spline', async () => {
    const points = await surveyed(groups('0 SPLINE 71 1 40 0 40 0 40 1 40 1 10 0 20 0 30 4 10 8 20 0 30 12'))
    expect(points).toEqual(Array.from({ length: 9 }, (_, x) => near([x, 0, 4 + x])))
  })

  it('places what is drawn in an upright plane', async () => {
    // The plane faces east, so its x runs north and its y runs up.
    const section = groups('0 LWPOLYLINE 38 100 10 5 20 3 10 9 20 1 210 1 220 0 230 0')
    expect(await surveyed(section)).toEqual([near([100, 5, 3]), near([100, 9, 1])])
  })

  it('gives the terrain of one layer', async () => {
    const entities = [...dxfPolyline('roof', BANK, [38, 30]), ...dxfPolyline('ground', ISLAND, [38, 12])]
    expect(new Set((await surveyed(entities, { layer: 'ground' })).map(([, , z]) => z))).toEqual(
      new Set([12]),
    )
  })

  it('warns of another drawing that it refers to, and of a unit that is not known', async () => {
    const blocks = groups('0 BLOCK 2 site 70 4 1 piers.dwg 0 ENDBLK')
    const { warnings } = await drawing([...bank, ...groups('0 INSERT 2 site')], { blocks, unit: 10 })
    expect(warnings).toEqual([expect.stringContaining('piers.dwg'), expect.stringContaining('$INSUNITS 10')])
  })
})
