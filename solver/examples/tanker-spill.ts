// An invented lowland river, 2 km long, with a road bridge near its top and a waterworks near its end.
import type { Point } from '../base/errors.ts'
import { rounded, type Example } from '../case/example.ts'
import type { Case } from '../case/schema.ts'

const LENGTH = 2000
const WIDTH = 54
const SLOPE = 2e-4
const OUTLET_LEVEL = 31

const phase = (along: number): number => (2 * Math.PI * along) / 1250
const heading = (along: number): number => 1.05 * Math.cos(phase(along))

/** The place `along` metres down the river, at `side` 1 on its left bank and -1 on its right. */
function place(along: number, side: number): Point {
  const steps = 400
  let [x, y] = [200, 400]
  for (let k = 0.5; k < steps; k++) {
    x += (along / steps) * Math.cos(heading((along * k) / steps))
    y += (along / steps) * Math.sin(heading((along * k) / steps))
  }
  const left = (side * WIDTH) / 2
  return [rounded(x - left * Math.sin(heading(along))), rounded(y + left * Math.cos(heading(along)))]
}

const levelAt = (along: number): number => OUTLET_LEVEL + SLOPE * (LENGTH - along)

/** Deepest on the outside of each bend. */
function bedLevel(along: number, side: number): number {
  const depth = 0.7 + 1.1 * (1 - side ** 2) * (1 + 0.5 * side * Math.sin(phase(along)))
  return rounded(levelAt(along) - depth)
}

const evenly = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count + 1 }, (_, k) => from + ((to - from) * k) / count)

const across = (along: number, reach = 1): [Point, Point] => [place(along, -reach), place(along, reach)]

function spill(): Case {
  const bank = (side: number): Point[] => evenly(0, LENGTH, 60).map((along) => place(along, side))
  return {
    name: 'Tanker at mean flow',
    description: tankerSpill.description,
    duration: 2 * 3600,
    saveEvery: 60,
    startDate: '2031-05-17T06:40',
    mesh: { river: { banks: [bank(1), bank(-1)], across: 5, along: 22 } },
    bed: {
      sections: evenly(-10, LENGTH + 10, 50).map((along) =>
        evenly(1.2, -1.2, 8).map((side): [number, number, number] => [
          ...place(along, side),
          bedLevel(along, side),
        ]),
      ),
    },
    friction: { manning: 0.03 },
    initial: {
      level: { profile: [0, LENGTH].map((along) => [place(along, 0)[0], rounded(levelAt(along))]) },
    },
    boundaries: [
      { name: 'Upstream', on: across(0), discharge: 45 },
      { name: 'Downstream', on: across(LENGTH), slope: SLOPE },
    ],
    substances: [{ name: 'Solvent', threshold: 2 }],
    sources: [{ name: 'Tanker', at: place(200, 0.5), start: 0, end: 900, mass: { Solvent: 600 } }],
    gauges: [
      { name: 'Fish farm', at: place(1000, 0.6) },
      { name: 'Waterworks', at: place(1800, -0.6) },
    ],
    sections: [{ name: 'Footbridge', line: across(1400, 1.3) }],
    flow: { steady: true },
    transport: { dispersion: { along: 6, across: 0.6 } },
    report: { title: 'A tanker spill above the waterworks' },
  }
}

export const tankerSpill: Example = {
  id: 'tanker-spill',
  title: 'A tanker spill above an intake',
  description:
    'A tanker loses 600 kg of solvent at a bridge on an invented river. When must the waterworks close its intake, and for how long?',
  group: 'Rivers',
  case: spill,
}
