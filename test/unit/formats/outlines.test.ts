import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { zipSync } from 'fflate'
import { describe, expect, it } from 'vitest'
import { folderStore } from '../../../main/formats/disk.ts'
import { inspectFile } from '../../../main/formats/inspect.ts'
import { BANK, DBF, dxf, dxfPolyline, geoJson, ISLAND, SECTIONS, shapefile, UTM_56_SOUTH } from './samples.ts'
import { describeWith, inputsOf, inspect, near, refusal, scratchFolder } from './support.ts'

const strokes = (ring) =>
  ring.flatMap(([x, y], i) => [
    0,
    'LINE',
    8,
    'river',
    10,
    x,
    20,
    y,
    11,
    ring.at(i - 1)[0],
    21,
    ring.at(i - 1)[1],
  ])
const FILES = {
  GeoJSON: { 'a.geojson': geoJson() },
  'a shapefile': { 'a.shp': shapefile(), 'a.dbf': DBF },
  'a zipped shapefile': { 'a.zip': zipSync({ 'in/a.shp': shapefile(), 'in/a.dbf': DBF }) },
  'DXF polylines': { 'a.dxf': dxf() },
  'DXF strokes': { 'a.dxf': dxf([...strokes(BANK), ...strokes(ISLAND)]) },
  'CSV with closed rings': {
    'a.csv': `layer;x;y\n${[...BANK, BANK[0], ...ISLAND, ISLAND[0]].map((point) => `river;${point.join(';')}\n`).join('')}`,
  },
}

describe('outlines', () => {
  it.each(Object.keys(FILES))('reads a bank and its island from %s', async (name) => {
    const found = await inspect(FILES[name])
    expect(found).toMatchObject({
      kind: 'outline',
      polygons: 1,
      area: 4900,
      layers: ['river'],
      extent: [1000, 2000, 1100, 2050],
      warnings: [],
    })
    expect(found.preview.polygons[0].map((ring) => ring.toSorted())).toEqual([
      BANK.toSorted(),
      ISLAND.toSorted(),
    ])
  })

  it('finds the coordinate system inside a zipped shapefile', async () => {
    expect(
      (await inspect({ 'a.zip': zipSync({ 'a.shp': shapefile(), 'a.prj': Buffer.from(UTM_56_SOUTH) }) })).crs,
    ).toBe('EPSG:32756')
  })

  it('says how to get round a multipatch', async () => {
    const bytes = shapefile()
    bytes.writeInt32LE(31, 108)
    expect(await refusal(inspect({ 'a.shp': bytes }))).toMatchObject({
      place: 'shape 1',
      remedy: expect.stringContaining('as polygons'),
    })
  })

  it('closes a list of corners for an outline, and leaves it open for a breakline', async () => {
    const [files, reference] = [{ 'a.csv': BANK.join('\n') }, { file: 'a.csv' }]
    expect((await inputsOf(files).geometry(reference)).polygons).toEqual([[BANK]])
    const draft = { mesh: { outline: BANK, breaklines: [reference], size: 1 } }
    expect(await inputsOf(files, draft).geometry(reference)).toEqual({ polygons: [], lines: [BANK] })
  })

  it('keeps to one layer, and suggests the nearest', async () => {
    const inputs = inputsOf(
      { d: dxf([...dxfPolyline('Bank', BANK), ...dxfPolyline('Island', ISLAND)]) },
      { mesh: { outline: { file: 'd' }, size: 1 } },
    )
    expect((await inputs.geometry({ file: 'd', layer: 'island' })).polygons).toEqual([[ISLAND]])
    expect((await inputs.geometry({ file: 'd' })).polygons).toEqual([[BANK, ISLAND]])
    expect((await refusal(inputs.geometry({ file: 'd', layer: 'Bnak' }))).remedy).toBe('Did you mean "Bank"?')
  })

  it.each([
    ['a.shp', shapefile()],
    ['a.dxf', Buffer.from(dxf())],
    ['a.geojson', Buffer.from(geoJson())],
  ])('refuses %s when it is cut short', async (name, bytes) => {
    expect((await refusal(inspect({ [name]: bytes.subarray(0, -30) }))).cause).toMatch(
      /truncated|too soon|not valid/,
    )
  })
})

describe('DXF', () => {
  const drawing = (entities, options) => inspect({ 'a.dxf': dxf(entities, options) })

  it('follows a bulge, a circle and a spline', async () => {
    const halfDisc = await drawing(
      dxfPolyline('a', [
        [0, 0, 1],
        [20, 0],
      ]),
    )
    expect([halfDisc.area / (50 * Math.PI), ...halfDisc.extent]).toEqual(near([1, 0, -10, 20, 0], 2))
    expect((await drawing([0, 'CIRCLE', 10, 5, 20, 5, 40, 2])).area / (4 * Math.PI)).toBeCloseTo(1, 2)
    // This quadratic Bézier curve is the parabola y = x (10 - x) / 5.
    const spline = await drawing([
      0,
      'SPLINE',
      71,
      2,
      ...[0, 0, 0, 1, 1, 1].flatMap((knot) => [40, knot]),
      10,
      0,
      20,
      0,
      10,
      5,
      20,
      10,
      10,
      10,
      20,
      0,
    ])
    expect(spline.preview.lines[0].map(([x, y]) => y - (x * (10 - x)) / 5)).toEqual(near(Array(9).fill(0)))
  })

  it('places blocks, and turns mirrored entities over', async () => {
    const blocks = [
      0,
      'BLOCK',
      2,
      'Pier',
      10,
      1,
      20,
      0,
      ...dxfPolyline('0', [
        [1, 0],
        [3, 0],
        [3, 1],
        [1, 1],
      ]),
      0,
      'ENDBLK',
    ]
    const piers = await drawing([0, 'INSERT', 8, 'piers', 2, 'PIER', 10, 100, 20, 200, 41, 2, 50, 90], {
      blocks,
    })
    expect([piers.layers, piers.extent]).toEqual([['piers'], near([99, 200, 100, 204])])
    expect((await drawing(dxfPolyline('a', BANK, [230, -1]))).extent).toEqual([-1100, 2000, -1000, 2050])
  })

  it('converts feet, and asks before it believes millimetres', async () => {
    expect((await drawing(undefined, { unit: 2 })).area).toBeCloseTo(4900 * 0.3048 ** 2, 6)
    expect(await drawing(undefined, { unit: 4 })).toMatchObject({
      area: 4900,
      warnings: [expect.stringContaining('coordinateUnit')],
    })
    expect(
      (await inspect({ 'a.dxf': dxf(undefined, { unit: 4 }) }, { coordinateUnit: 'mm' })).area,
    ).toBeCloseTo(0.0049, 9)
  })

  it('gives contours as terrain, without what is drawn flat', async () => {
    const { values } = await inputsOf({
      d: dxf([...dxfPolyline('frame', BANK), ...dxfPolyline('contour', ISLAND, [38, 12.5])]),
    }).field({ file: 'd' }, 'bed')
    expect(new Set(values)).toEqual(new Set([12.5]))
  })
})

describe('soundings and cross-sections', () => {
  const fieldOf = (text, answers) => inputsOf({ f: text }).field({ file: 'f', ...answers }, 'bed')
  const listed = ({ x, y, values }) => Array.from(x, (_, i) => [x[i], y[i], values[i]])
  const POINTS = [
    [500.5, 200, 1.5],
    [510, 200, 2],
    [505, 210, -3],
  ]

  it.each([
    '500.5 200 1.5\n510 200 2\n505 210 -3\n507 205 -9999\n',
    'Survey of 12 May\n\nPoint;Northing;Easting;Elevation [cm];Code\n1;200;500,5;150;bank\n2;200;510;200;bed\n3;210;505;-300;bed\n',
    '101,500.5,200,1.5\n102,510,200,2\n105,505,210,-3\n',
    JSON.stringify({ type: 'MultiPoint', coordinates: POINTS }),
  ])('reads %j', async (text) => {
    expect(listed(await fieldOf(text))).toEqual(POINTS)
    expect(await inspect({ f: text })).toMatchObject({ kind: 'points', points: 3, bed: { min: -3, max: 2 } })
  })

  it('asks for the unit of heights where x and y are in feet', async () => {
    const { problems } = await inspect({ f: 'x (ft),y (ft),z\n0,0,1\n90,0,2\n0,90,3\n' })
    expect(problems.map(({ question }) => question.key)).toEqual(['unit'])
  })

  it('does not take banks that alternate for cross-sections', async () => {
    const marks =
      'x,y,z,bank\n0,0,1,left\n5,9,1,right\n20,0,1,left\n25,9,1,right\n40,0,1,left\n45,9,1,right\n'
    expect((await inspect({ f: marks })).crossSections).toBe(0)
  })

  it('asks before it takes an unknown column beside the depths for the bed', async () => {
    const { cause } = await refusal(fieldOf('x,y,Depth,Temp\n0,0,1,15\n9,0,2,15.5\n0,9,3,15\n'))
    expect(cause).toBe('The bed could be "Depth" or "Temp".')
  })

  it('puts the bed below the level from which depths were sounded', async () => {
    expect([...(await fieldOf('x,y,depth\n0,0,1\n9,0,2\n0,9,3.5\n', { offset: 100 })).values]).toEqual([
      99, 98, 96.5,
    ])
  })

  it.each([
    ['a column of names', SECTIONS],
    ['names, above a total', `${SECTIONS}Total,450,42,33\n`],
    ['blank rows', SECTIONS.replace(/^section,|^XS\d+,/gm, '').replace(/,10,5\n/g, '$&\n')],
    ['the jump to the next', SECTIONS.replace(/^section,|^XS\d+,/gm, '')],
    ['chainage and offset', SECTIONS.replace('section,x,y,z', 'section,chainage,offset,elevation')],
  ])('parts cross-sections by %s', async (_, text) => {
    const { sections } = await fieldOf(text, { crossSections: true })
    expect(sections.map(listed)).toEqual(
      [0, 50, 100].map((x) => [
        [x, 0, 5],
        [x, 4, 1],
        [x, 10, 5],
      ]),
    )
    expect((await inspect({ f: text })).crossSections).toBe(3)
  })
})

describeWith('ogr2ogr', 'shapes that GDAL writes', () => {
  const folder = scratchFolder()
  const raised = (ring) => [...ring, ring[0]].map(([x, y]) => [x, y, 7])

  it.each([
    ['a.dxf', [], {}],
    [
      'b.dxf',
      ['--config', 'DXF_WRITE_HATCH', 'NO', '-nlt', 'MULTILINESTRING25D', '-explodecollections'],
      { bed: { min: 7, max: 7 } },
    ],
    ['a.shp', ['-a_srs', 'EPSG:27700'], { crs: 'EPSG:27700', bed: { min: 7, max: 7 } }],
  ])('reads %s', async (file, flags, more) => {
    writeFileSync(
      join(folder, 'a.geojson'),
      geoJson({ type: 'Polygon', coordinates: [raised(BANK), raised(ISLAND)] }),
    )
    execFileSync('ogr2ogr', [...flags, file, 'a.geojson'], { cwd: folder, stdio: 'pipe' })
    expect(await inspectFile({ file }, folderStore(folder), false)).toMatchObject({
      polygons: 1,
      area: 4900,
      ...more,
    })
  })
})
