// An invented brook in a grassy valley, under a road that a flood overtops.
import type { Point } from '../base/errors.ts'
import { rounded, type Example } from '../case/example.ts'
import type { Case } from '../case/schema.ts'

const [LENGTH, WIDTH] = [480, 160]
const SLOPE = 0.002
const ROAD = 260
const HOUR = 3600

const brookAt = (x: number): number => rounded(WIDTH / 2 + 14 * Math.sin(x / 70) - 6)
const brookBed = (x: number): number => 50 + SLOPE * (LENGTH - x)

/** From the brook's middle: a channel 1 m deep, meadows, and the valley's sides. */
const SECTION = [
  [0, 0],
  [2.5, 0.05],
  [5, 1],
  [20, 1.25],
  [42, 1.7],
  [64, 3.2],
  [105, 6],
]

const section = (x: number): [number, number, number][] =>
  [
    ...SECTION.slice(1)
      .map(([off, rise]) => [-off, rise])
      .reverse(),
    ...SECTION,
  ].map(([off, rise]) => [x, rounded(brookAt(x) + off), rounded(brookBed(x) + rise)])

const inBrook = (x: number): Point => [x, brookAt(x)]

function crossing(): Case {
  const invert = (x: number): number => rounded(brookBed(x) + 0.02)
  const road = [0, 35, 66, 110, WIDTH].map((y): Point => [ROAD, y])
  return {
    name: 'Flood with today’s culvert',
    description: roadCrossing.description,
    duration: 1.5 * HOUR,
    saveEvery: 180,
    mesh: {
      outline: [
        [0, 0],
        [LENGTH, 0],
        [LENGTH, WIDTH],
        [0, WIDTH],
      ],
      size: 13,
      breaklines: [Array.from({ length: 13 }, (_, k) => inBrook(40 * k))],
    },
    bed: { sections: Array.from({ length: 27 }, (_, k) => section(20 * (k - 1))) },
    friction: { manning: 0.04 },
    initial: { level: { profile: [0, LENGTH].map((x): Point => [x, rounded(brookBed(x) + 0.45)]) } },
    boundaries: [
      {
        name: 'Brook',
        on: [
          [0, brookAt(0) - 25],
          [0, brookAt(0) + 25],
        ],
        discharge: [
          [0, 1.5],
          [600, 2],
          [2400, 20],
          [4800, 3],
          [1.5 * HOUR, 2],
        ],
      },
      {
        name: 'Downstream',
        on: [
          [LENGTH, 0],
          [LENGTH, WIDTH],
        ],
        slope: SLOPE,
      },
    ],
    structures: [
      { name: 'Road', weir: { line: road, crest: [55, 52.6, 52.4, 52.6, 55.8], coefficient: 1.6 } },
      {
        name: 'Culvert',
        culvert: {
          ...{
            from: inBrook(ROAD - 10),
            to: inBrook(ROAD + 10),
            inverts: [invert(ROAD - 10), invert(ROAD + 10)],
          },
          ...{ span: 2, rise: 1.2, manning: 0.013, inlet: 'box-flared-wingwalls' },
        },
      },
    ],
    substances: [{ name: 'Fertiliser', threshold: 1 }],
    sources: [{ name: 'Farmyard', at: inBrook(120), start: 120, end: 720, mass: { Fertiliser: 20 } }],
    gauges: [
      { name: 'Cottages', at: [215, 112] },
      { name: 'Trout pond', at: inBrook(420) },
    ],
    transport: { refine: 2, dispersion: { along: 6, across: 0.6 } },
    report: { title: 'A flood at the road crossing' },
  }
}

export const roadCrossing: Example = {
  id: 'road-crossing',
  title: 'A flood at a road crossing',
  description:
    'An invented brook floods behind a road, and a farmyard spill passes through its culvert. Is the road overtopped? Copy the scenario and add a barrel.',
  group: 'Rivers',
  case: crossing,
}
