import { describe, expect, it } from 'vitest'
import { caseInputs } from '../../../main/formats/case-inputs.ts'
import { near, refusal } from '../formats/support.ts'
import { importFiles, RAS } from './samples.ts'

const FOOT = 0.3048
const feet = (...values) =>
  near(
    values.map((value) => value * FOOT),
    4,
  )
const cfs = (value) => expect.closeTo(value * FOOT ** 3, 6)

describe('a HEC-RAS model in feet', async () => {
  const { case: made, files } = await importFiles(RAS)

  it('has the plan’s dates, and SI values from the flow file’s fixed columns', () =>
    expect(made).toMatchObject({
      units: 'us',
      startDate: '2024-05-02T00:00',
      duration: 3600,
      friction: { manning: 0.04 },
      boundaries: [
        {
          name: 'In',
          discharge: [
            [0, cfs(200)],
            [1800, cfs(2000.25)],
            [3600, cfs(400)],
          ],
        },
        {
          name: 'Out',
          rating: [
            [...feet(10), 0],
            [...feet(20), cfs(1000)],
          ],
        },
      ],
    }))

  it('rains an inch in the hour', () =>
    expect(made.rain[0].intensity.map(([, rate]) => rate)).toEqual([25.4, 25.4, 0]))

  it('cuts each cell about its centre, at the bed that holds the cell’s volume', async () => {
    const mesh = await caseInputs({}, { open: (name) => files.get(name) }).mesh(made.mesh)
    expect([mesh.x.length, mesh.triangles.length / 3]).toEqual([8, 8])
    expect([...new Set(mesh.bed)]).toEqual(feet(11))
    expect(mesh.boundaries.map(({ edges }) => [...edges].map((node) => mesh.x[node]))).toEqual([
      [0, 0],
      feet(200, 200),
    ])
  })

  it('has the connection’s weir, and its culvert from upstream to downstream', () =>
    expect(made.structures).toMatchObject([
      {
        weir: {
          line: [feet(100, 100), feet(100, 75), feet(100, 0)],
          crest: feet(20, 15, 20),
          coefficient: expect.closeTo(1.4354, 4),
        },
      },
      {
        culvert: {
          from: feet(50, 50),
          to: feet(150, 50),
          inverts: feet(12, 11),
          diameter: feet(4)[0],
          inlet: 'metal-projecting',
          entranceLoss: 0.9,
        },
      },
    ]))

  it('lists the terrain, the equations, the 1D inflow and the gates', () =>
    expect(made.imported.unsupported.map(({ what }) => what)).toEqual(
      [/terrain/, /diffusion wave/, /Creek/, /gates/].map((pattern) => expect.stringMatching(pattern)),
    ))

  it('lists a DSS record, and does not use the table beside it', async () => {
    const other = (await importFiles({ ...RAS, 'a.u01': RAS['a.u01'].replace('DSS=False', 'DSS=True') })).case
    expect(other.boundaries.map(({ name }) => name)).toEqual(['Out'])
    expect(other.imported.unsupported).toContainEqual(
      expect.objectContaining({ what: expect.stringMatching(/DSS/), where: 'a.u01, line 2' }),
    )
  })

  it.each([
    [{ 'A.G01.hdf': RAS['A.G01.hdf'].subarray(0, 5000) }, /damaged or cut short/],
    [{ 'a.p01': RAS['a.p01'].replace('g01', 'g02') }, /g02\.hdf/],
    [{ 'a.u01': RAS['a.u01'].replace('     200', '') }, /announces 3/],
    [{ 'a.prj': 'PROJCS["A grid"]' }, /not a HEC-RAS project/],
  ])('refuses a damaged or partial model', async (changed, cause) =>
    expect((await refusal(importFiles({ ...RAS, ...changed }))).cause).toMatch(cause),
  )
})
