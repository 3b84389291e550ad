import { unzipSync, zipSync } from 'fflate'
import iconv from 'iconv-lite'
import { describe, expect, it } from 'vitest'
import { HYDROGRAPH, LIQUID, RDB, workbook } from './samples.ts'
import { inputsOf, inspect, near, refusal } from './support.ts'

const pairs = ({ times, values }) => Array.from(times, (time, i) => [time, values[i]])
const seriesOf = async (data, answers = {}, quantity = 'discharge') =>
  pairs(await inputsOf({ f: data }).series({ file: 'f', ...answers }, quantity))
const FLOOD = [
  [0, 12.5],
  [3600, 1250.75],
  [86_400, 30],
]
const FOOT = 0.3048

describe('what spreadsheets and scripts leave', () => {
  it('reads minutes and seconds where the heading says so', async () => {
    const timesOf = async (heading) =>
      (await seriesOf(`${heading},Q\n00:00,1\n01:30,2\n75:00,3\n`)).map(([time]) => time)
    expect(await timesOf('Time (mm:ss)')).toEqual([0, 90, 4500])
    expect(await timesOf('Time (hh:mm)')).toEqual([0, 5400, 270_000])
  })

  it('warns of formulas that were never worked out', async () => {
    const parts = unzipSync(
      workbook({
        Flow: [
          ['t', 'Q'],
          [0, 1],
          [60, 2],
          [777, 777],
        ],
      }),
    )
    const sheet = 'xl/worksheets/sheet0.xml'
    parts[sheet] = Buffer.from(
      Buffer.from(parts[sheet]).toString().replaceAll('<v>777</v>', '<f>A3+60</f><v />'),
    )
    expect((await inspect({ f: zipSync(parts) })).warnings).toEqual([
      expect.stringMatching(/A4.*never worked out/),
    ])
  })

  it.each([
    ['a.stl', 'solid a\nfacet normal 0 0 1\n', /STL/],
    ['a.vtk', '# vtk DataFile Version 2.0\nPOINTS 3 double\n0 0 1\n1 0 1\n0 1 1\n', /VTK/],
    ['a.vrt', '<VRTDataset rasterXSize="3">\n', /virtual raster/],
    ['a.csv', 'WKT,id\n"POLYGON ((0 0,1 0,0 1,0 0))",1\n', /WKT/],
    ['a.geojsonl', '{"type":"Feature"}\n{"type":"Feature"}\n', /one feature on each line/],
  ])('does not take %s for a table', async (name, text, cause) => {
    expect((await refusal(inspect({ [name]: text }))).cause).toMatch(cause)
  })
})

describe('a hydrograph reads the same', () => {
  const european =
    'Datum;Abfluss [m³/s]\r\n17.05.2024 08:00;12,5\r\n17.05.2024 09:00;1.250,75\r\n18.05.2024 08:00;30\r\n'
  it.each(
    Object.entries({
      'as clean CSV': HYDROGRAPH,
      'in capitals, with a byte-order mark': `\uFEFF${HYDROGRAPH.toUpperCase()}`,
      'in UTF-16, with tabs': iconv.encode(HYDROGRAPH.replaceAll(',', '\t'), 'utf16', { addBOM: true }),
      'in a code page, with semicolons and decimal commas': iconv.encode(european, 'windows-1252'),
      'under a title, with blank rows and a total': `Gauge 12 at the mill, 2024\n\n${HYDROGRAPH.replaceAll('\n', '\n,,\n')}Mean,431.1,101.8\n`,
      'with full-width digits and brackets': 't,Q（L/s）\n0,１２５００\n3600,1250750\n86400,30000\n',
      'with its units in comments': '# time in hours\n# discharge in L/s\n0 12500\n1 1250750\n24 30000\n',
      'as pasted cells': '0\t12.5\n3600\t1250.75\n86400\t30',
      'with day-first dates':
        'date,Q\n17/05/2024 08:00,12.5\n17/05/2024 09:00,"1,250.75"\n18/05/2024 08:00,30\n',
      'with month-first dates and a clock column':
        'Date,Time,Flow\n5/17/24,8:00 AM,12.5\n5/17/24,9:00 AM,1250.75\n5/18/24,8:00 AM,30\n',
      'with named months':
        'Date\tQ\n17 May 2024 08:00\t12.5\n17 May 2024 09:00\t1250.75\n18 May 2024 08:00\t30\n',
      'in hours and L/s, with a row of units': 'time,flow\nh,L/s\n0,12500\n1,1250750\n24,30000\n',
      'with the newest row first': 't,Q\n86400,30\n3600,1250.75\n0,12.5\n',
      'with gaps and codes for no data': 't,Q\n0,12.5\n60,\n120,-9999\n180,NaN\n3600,1250.75\n86400,30\n',
      'from a workbook': workbook({
        Notes: [['Read me']],
        Flow: [
          ['Gauge 12'],
          ['Date', 'Q (m3/s)'],
          ...FLOOD.map(([time, value]) => [new Date(Date.UTC(2024, 4, 17, 8, 0, time)), value]),
        ],
      }),
    }),
  )('%s', async (_, data) => {
    expect(await seriesOf(data)).toEqual(FLOOD)
    expect(await inspect({ f: data })).toMatchObject({
      kind: 'series',
      span: { min: 0, max: 86_400 },
      columns: expect.arrayContaining([expect.objectContaining({ min: 12.5, max: 1250.75 })]),
    })
  })
})

describe('series', () => {
  it('picks the column by quantity, heading or position', async () => {
    for (const column of [undefined, 'level', 3])
      expect((await seriesOf(HYDROGRAPH, { column }, 'level'))[0]).toEqual([0, 101.25])
    expect((await refusal(seriesOf(HYDROGRAPH, { column: 'Dischrage' }))).remedy).toMatch(
      /Discharge|one of these/,
    )
  })

  it('reads TELEMAC’s liquid boundaries', async () => {
    expect(await seriesOf(LIQUID, { column: 'SL(2)' }, 'level')).toEqual([
      [0, 265],
      [600, 264.5],
    ])
  })

  it('reads USGS RDB in ft³/s, across the change of clocks', async () => {
    expect(await seriesOf(RDB)).toEqual([near([0, 100 * FOOT ** 3]), near([1800, 200 * FOOT ** 3])])
  })

  it('converts the unit that a title or the user gives, and adds a gauge’s zero', async () => {
    expect(await seriesOf('Datum;Wert;"Durchfluss in L/s"\n01.01.2024;1,5\n02.01.2024;250\n')).toEqual([
      [0, 0.0015],
      [86_400, 0.25],
    ])
    expect(await seriesOf('0 115\n2 120\n', { unit: 'cm', offset: 500, timeUnit: 'h' }, 'level')).toEqual([
      [0, 501.15],
      [7200, 501.2],
    ])
  })

  it('counts dated series from the case’s start, or else from its first such series', async () => {
    const files = { a: HYDROGRAPH, b: 'date,level\n2024-05-17 07:00,1\n2024-05-17 10:00,2\n' }
    const boundaries = [{ discharge: { file: 'a' } }, { level: { file: 'b' } }]
    const inputs = inputsOf(files, { boundaries })
    expect([...(await inputs.series({ file: 'b' }, 'level')).times, inputs.startDate]).toEqual([
      -3600,
      7200,
      '2024-05-17T08:00',
    ])
    expect(
      (await inputsOf(files, { boundaries, startDate: '2024-05-17' }).series({ file: 'a' }, 'discharge'))
        .times[0],
    ).toBe(28_800)
  })
})

describe('an ambiguous table is asked about', () => {
  it.each([
    [
      'dateOrder',
      'date,Q\n01/02/2024,1\n01/03/2024,2\n',
      'month-first',
      [
        [0, 1],
        [86_400, 2],
      ],
    ],
    [
      'decimal',
      't\tQ\n0\t1,250\n60\t2,500\n',
      ',',
      [
        [0, 1.25],
        [60, 2.5],
      ],
    ],
    [
      'column',
      't,Q north,Q south\n0,1,3\n60,2,4\n',
      'Q south',
      [
        [0, 3],
        [60, 4],
      ],
    ],
    [
      'timeUnit',
      'chainage,Q\n0,1\n2,2\n',
      'min',
      [
        [0, 1],
        [120, 2],
      ],
    ],
    [
      'unit',
      't,Q (gal/week)\n0,1000\n60,2000\n',
      'L/s',
      [
        [0, 1],
        [60, 2],
      ],
    ],
    [
      'sheet',
      workbook({
        A: [
          [0, 1],
          [60, 2],
        ],
        B: [
          [0, 3],
          [60, 4],
        ],
      }),
      'B',
      [
        [0, 3],
        [60, 4],
      ],
    ],
  ])('%s', async (key, data, answer, expected) => {
    const { question } = await refusal(seriesOf(data))
    expect([question.key, question.choices.map(({ value }) => value)]).toEqual([
      key,
      expect.arrayContaining([answer]),
    ])
    expect(await seriesOf(data, { [key]: answer })).toEqual(expected)
  })
})

describe('a bad table is refused at its line', () => {
  it.each([
    ['t,Q\n0,1\n60,2O\n120,3\n', 3, /"2O".*not a number/],
    ['t,Q\n0,1\n120,2\n60,3\n180,4\n', 4, /must increase/],
    ['t,Q\n0,1\n60,2\n60,3\n', 4, /repeats/],
    ['t,Q\n0,1\n60,2,5\n120,3\n', 3, /3 cells/],
    ['date,Q\n2023-02-28,1\n2023-02-29,2\n', 3, /not a date/],
    ['t,Q\n0,1\n,2\n120,3\n', 3, /no value/],
    ['t,Q\nn/a,1\n60,2\n120,3\n', 2, /no value/],
    ['t,Q\nabout 0,1\n60,2\n120,3\n', 2, /not a number/],
    ['#REF!,1\n60,2\n120,3\n', 1, /not a number/],
    ['t,Q,other\n0,1 m3/s,5\n60,2 m3/s,6\n', 2, /holds text/],
  ])('%j', async (text, line, cause) => {
    expect(await refusal(seriesOf(text))).toMatchObject({
      file: 'f',
      place: `line ${line}`,
      cause: expect.stringMatching(cause),
    })
  })
})

describe('rating curves', () => {
  const ratingOf = async (text, answers) =>
    pairs(await inputsOf({ f: text }).rating({ file: 'f', ...answers }))

  it('finds the level and the outflow in either order, and converts both', async () => {
    expect(await ratingOf('1,0\n2,50\n')).toEqual([
      [1, 0],
      [2, 50],
    ])
    const text = 'Flow (cfs),Stage (ft)\n0,1\n100,2\n'
    expect(await ratingOf(text)).toEqual([near([FOOT, 0]), near([2 * FOOT, 100 * FOOT ** 3])])
    expect((await inspect({ f: text })).kind).toBe('rating')
  })

  it('picks one of TELEMAC’s curves', async () => {
    expect(
      await ratingOf('Q(1) Z(1)\nm3/s m\n0. 1.\n5. 2.\n#\nQ(2) Z(2)\nm3/s m\n0. 1.5\n9. 3.\n', {
        column: 'Q(2)',
      }),
    ).toEqual([
      [1.5, 0],
      [3, 9],
    ])
  })

  it('refuses an outflow that falls', async () => {
    expect(await refusal(ratingOf('level,Q\n1,0\n2,50\n3,40\n'))).toMatchObject({ place: 'line 4' })
  })
})
