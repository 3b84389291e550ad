// Each slip is warned of in its place, and the river that was meant is not.
import { describe, expect, it } from 'vitest'
import { buildModel, EXAMPLES, NO_FILES } from '../../../solver/index.ts'

const INFLOW = { name: 'in', on: 'west', discharge: 20 }
const OUTFLOW = { name: 'out', on: 'east', slope: 0.0006 }
const falling = (outlet) => ({
  profile: [
    [0, outlet + 0.6],
    [1000, outlet],
  ],
})
const river = (changes = {}, outlet = 20) => ({
  name: 'River',
  duration: 86_400,
  mesh: { rectangle: { length: 1000, width: 40, nx: 40, ny: 2 } },
  bed: falling(outlet),
  friction: { manning: 0.03 },
  boundaries: [INFLOW, OUTFLOW],
  ...changes,
})
const rated = (rating) => ({ boundaries: [INFLOW, { name: 'out', on: 'east', rating }] })
const rating = (bed, most) => [0, 0.5, 1, 2].map((depth) => [bed + depth, most * (depth / 2) ** 1.6])
const swapped = (pairs) => pairs.map((pair) => pair.toReversed())
const flood = (unit) => ({
  boundaries: [
    {
      ...INFLOW,
      discharge: [
        [0, 5],
        [6 * unit, 50],
        [24 * unit, 5],
      ],
    },
    OUTFLOW,
  ],
})
const zone = (effect) => ({ bed: [falling(20), { in: { x: [400, 500] }, ...effect }] })

const warningsOf = async (input, files = NO_FILES) =>
  (await buildModel(input, files)).warnings.map(({ place, cause, remedy }) => `${place}: ${cause} ${remedy}`)

describe('a slip', () => {
  it.each([
    ['a swapped rating curve', river(rated(swapped(rating(20, 80)))), /^boundaries\[1\]\.rating: .*swapped/],
    [
      'the same near the datum',
      river(rated(swapped(rating(0, 8))), 0),
      /^boundaries\[1\]\.rating: .*swapped/,
    ],
    [
      'a slope in per mille',
      river({ boundaries: [INFLOW, { ...OUTFLOW, slope: 0.6 }] }),
      /slope: .*per mille, give 0\.0006/,
    ],
    [
      'a slope in per cent',
      river({ boundaries: [INFLOW, { ...OUTFLOW, slope: 0.06 }] }),
      /slope: .*per cent, give 0\.0006/,
    ],
    [
      'swapped ends',
      river({
        boundaries: [
          { ...INFLOW, on: 'east' },
          { ...OUTFLOW, on: 'west' },
        ],
      }),
      /uphill/,
    ],
    ['hours as seconds', river(flood(1)), /^boundaries\[0\]\.discharge: .*hours/],
    ['a rise set as a level', river(zone({ value: 1 })), /^bed\[1\]: .*pit 19 m/],
    ['a duration of 1e12', river({ duration: 1e12 }), /^duration: .*years/],
  ])('%s', async (_, input, warning) =>
    expect(await warningsOf(input)).toContainEqual(expect.stringMatching(warning)),
  )
})

describe('no slip', () => {
  it.each([
    ['the river itself', river()],
    ['a rating curve', river(rated(rating(20, 80)))],
    ['a rating curve near the datum', river(rated(rating(0, 8)), 0)],
    ['a flood in seconds', river(flood(3600))],
    ['a raised zone', river(zone({ add: 1 }))],
    ['an inflow in a pool', river({ bed: [falling(20), { in: { x: [0, 80] }, add: -2 }] })],
    [
      'a torrent',
      river({
        bed: {
          profile: [
            [0, 120],
            [1000, 20],
          ],
        },
        boundaries: [INFLOW, { ...OUTFLOW, slope: 0.1 }],
      }),
    ],
    ['the tanker example', EXAMPLES.find(({ id }) => id === 'tanker-spill').case()],
  ])('%s', async (_, input) => expect(await warningsOf(input)).toEqual([]))
})
