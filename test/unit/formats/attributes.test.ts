import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { caseInputs } from '../../../main/formats/case-inputs.ts'
import { folderStore } from '../../../main/formats/disk.ts'
import { BANK, layerOf } from './samples.ts'
import { describeWith, inputsOf, inspect, near, refusal, scratchFolder } from './support.ts'

const soundings = (attributes, ...z) =>
  layerOf(BANK.map((place, i) => [{ Shape_Leng: 7, ...attributes(i + 0.5) }, 'Point', [...place, ...z]]))
const valuesOf = async (f, answers, quantity = 'bed') => [
  ...(await inputsOf({ f }).field({ file: 'f', ...answers }, quantity)).values,
]
const VALUES = [0.5, 1.5, 2.5, 3.5]
const CONTOURS = layerOf([
  [{ ID: 0, ELEV: 12.5 }, 'LineString', BANK.slice(0, 2)],
  [{ ID: 1, ELEV: null }, 'LineString', BANK.slice(1, 3)],
  [{ ID: 2, ELEV: -3 }, 'LineString', BANK.slice(2)],
])

describe('values in the attributes of a GIS layer', () => {
  it('are read where the points are flat, or have heights of 0', async () => {
    expect(await valuesOf(soundings((z) => ({ z })))).toEqual(VALUES)
    expect(await valuesOf(soundings((z) => ({ Elevation: `${z}` }), 0))).toEqual(VALUES)
  })

  it('give way to true heights, unless they are asked for', async () => {
    const both = soundings((z) => ({ bed: z }), 9)
    expect(await valuesOf(both)).toEqual([9, 9, 9, 9])
    expect(await valuesOf(both, { variable: 'BED' })).toEqual(VALUES)
    expect((await refusal(valuesOf(both, { variable: 'n' }))).cause).toMatch(/no variable "n"/)
  })

  it('have their units, and depths lie below the offset', async () => {
    const depths = soundings((z) => ({ depth_cm: 100 * z }))
    expect(await valuesOf(depths, { offset: 10 })).toEqual(near([9.5, 8.5, 7.5, 6.5]))
  })

  it('are asked for where no name fits', async () => {
    const { question } = await refusal(valuesOf(soundings((z) => ({ GRID: z }))))
    expect(question.choices.map(({ value }) => value)).toEqual(['Shape_Leng', 'GRID'])
    expect((await inspect({ f: soundings((z) => ({ GRID: z }), 0) })).warnings).toEqual([
      expect.stringContaining('exactly 0'),
    ])
  })

  it('give contours their heights', async () => {
    expect(await valuesOf(CONTOURS)).toEqual([12.5, 12.5, -3, -3])
    expect(await inspect({ f: CONTOURS })).toMatchObject({ lines: 3, bed: { min: -3, max: 12.5 } })
  })

  it('are not interpolated between the corners of zones', async () => {
    const zones = layerOf([[{ manning: 0.05 }, 'Polygon', [BANK.map((place) => [...place, 0])]]])
    expect((await refusal(valuesOf(zones, {}, 'friction'))).remedy).toMatch(/each zone as a layer/)
  })

  it('name a feature by its layer as well as by its name', async () => {
    const f = layerOf([[{ name: 'Mill reach', layer: 'banks' }, 'Polygon', [BANK]]])
    expect((await inputsOf({ f }).geometry({ file: 'f', layer: 'banks' })).polygons).toEqual([[BANK]])
  })
})

describeWith('ogr2ogr', 'attributes that GDAL writes', () => {
  const folder = scratchFolder()

  it('give a shapefile its heights', async () => {
    writeFileSync(join(folder, 'a.geojson'), CONTOURS)
    execFileSync('ogr2ogr', ['-dim', 'XYZ', '-a_srs', 'EPSG:27700', 'a.shp', 'a.geojson'], { cwd: folder })
    const { values } = await caseInputs({}, folderStore(folder)).field({ file: 'a.shp' }, 'bed')
    expect([...values]).toEqual([12.5, 12.5, -3, -3])
  })
})
