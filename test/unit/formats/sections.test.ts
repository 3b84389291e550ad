import { describe, expect, it } from 'vitest'
import { inputsOf, inspect, near, refusal } from './support.ts'

const [OFFSETS, BED] = [
  [0, 4, 10, 16, 20],
  [5, 3, 1, 3, 5],
]

/** Four sections. `row` gives the cells before the bed level, from the section's and the point's number. */
const survey = (header, row) =>
  [header, ...[0, 1, 2, 3].flatMap((k) => BED.map((z, i) => [...row(k, i), z]))].join('\n')
const read = (text) => inputsOf({ f: text }).field({ file: 'f', crossSections: true }, 'bed')

async function expectSections(text, spacing, unit = 1) {
  const { sections } = await read(text)
  expect(sections.map(({ x, y, values }) => [[...x], [...y], [...values]])).toEqual(
    [0, 1, 2, 3].map((k) => [
      near(
        BED.map(() => k * spacing),
        6,
      ),
      near(OFFSETS.map((offset) => offset * unit)),
      BED,
    ]),
  )
  expect(await inspect({ f: text })).toMatchObject({ kind: 'points', crossSections: 4 })
}

describe('a table of cross-sections', () => {
  it.each([
    ['Section,Station', (k, i) => [k + 1, OFFSETS[i]]],
    ['Section,Chainage', (k, i) => ['ABCD'[k], OFFSETS[i]]],
    ['Distance', (_, i) => [OFFSETS[i]]],
    ['Reach,Section', (k) => [k < 2 ? 'Upper' : 'Lower', k + 1]],
    ['Crew,Name', (k) => [k < 2 ? 'Red' : 'Blue', 'ABCD'[k]]],
  ])('with x and y after %s is parted across the river', (header, row) =>
    expectSections(
      survey(`${header},X,Y,Z`, (k, i) => [...row(k, i), 50 * k, OFFSETS[i]]),
      50,
    ),
  )

  it.each([
    ['River km,Distance', (k) => k / 10, 100],
    ['Flusskilometer,Abstand', (k) => k / 10, 100],
    ['Chainage,Offset', (k) => ['0+000', '0+500', '1+000', '1+500'][k], 500],
    ['km,Offset', (k) => ['0+000', '0+500', '1+000', '1+500'][k], 500],
    ['Chainage,Offset', (k, i) => (i === 0 ? 100 * k : ''), 100],
    ['River Mile,Station (ft)', (k) => k / 10, 528 * 0.3048, 0.3048],
    ['Station,Offset (ft)', (k) => `${k}+00`, 30.48, 0.3048],
  ])('by %s lies at its true distances', (header, chainage, spacing, unit) =>
    expectSections(
      survey(`${header},Elevation (m)`, (k, i) => [chainage(k, i), OFFSETS[i]]),
      spacing,
      unit,
    ),
  )

  it('is refused where nothing places the sections', async () => {
    const text = survey('Section,Offset,Elevation', (k, i) => ['ABCD'[k], OFFSETS[i]])
    expect((await refusal(read(text))).remedy).toMatch(/"chainage"/)
  })

  it('is refused where x and y have different units', async () => {
    const text = survey('x (km),y (m),z', (k, i) => [k, OFFSETS[i]])
    expect((await refusal(read(text))).cause).toMatch(/x is in km and its y in m/)
  })
})
