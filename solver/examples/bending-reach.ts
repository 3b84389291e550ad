// An invented river: 1.2 km with two bends, pools on their outer sides, a jetty and a bridge pier.
import type { Case } from '../case/schema.ts'
import type { Point } from '../base/errors.ts'
import { rounded, type Example } from '../case/example.ts'

const LENGTH = 1200
const OUTLET_LEVEL = 42
const SLOPE = 1e-4

const phase = (along: number): number => (2 * Math.PI * along) / 1100
const heading = (along: number): number => 0.8 * Math.cos(phase(along) - 0.5) + 0.12
const halfWidth = (along: number): number => 37 + 4 * Math.sin(along / 130 + 1) + 2 * Math.sin(along / 53)

/** The place `along` metres down the centre line and `left` metres to its left. */
function place(along: number, left: number): Point {
  const steps = 200
  let [x, y] = [100, 150]
  for (let k = 0.5; k < steps; k++) {
    x += (along / steps) * Math.cos(heading((along * k) / steps))
    y += (along / steps) * Math.sin(heading((along * k) / steps))
  }
  return [rounded(x - left * Math.sin(heading(along))), rounded(y + left * Math.cos(heading(along)))]
}

/** `side` is 1 at the left bank and -1 at the right. */
const across = (along: number, side: number): Point => place(along, side * halfWidth(along))

/** The pools lie a little downstream of the bends' tips. */
function bedLevel(along: number, side: number): number {
  const bend = Math.sin(phase(along) - 0.9)
  const deepest = 0.5 * bend
  const toBank = (side - deepest) / (side > deepest ? 1 - deepest : 1 + deepest)
  const depth = 0.6 + (2 + 1.1 * bend ** 2) * (1 - toBank ** 2)
  return rounded(OUTLET_LEVEL + SLOPE * (LENGTH - along) - depth)
}

const steps = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count + 1 }, (_, k) => from + ((to - from) * k) / count)

function outline(): Point[] {
  const bank = (side: number, from: number, to: number): Point[] =>
    steps(from, to, Math.round(Math.abs(to - from) / 21)).map((along) => across(along, side))
  const jetty = [across(280, -0.35), across(288, -0.35)]
  return [...bank(-1, 0, 280), ...jetty, ...bank(-1, 288, LENGTH), ...bank(1, LENGTH, 0)]
}

function reach(): Case {
  const pier = [
    [-12, 0],
    [-6, -3.5],
    [6, -3.5],
    [12, 0],
    [6, 3.5],
    [-6, 3.5],
  ].map(([along, left]) => place(720 + along, left))
  const sections = steps(-10, LENGTH + 10, 24).map((along) =>
    steps(1.04, -1.04, 12).map((side): [number, number, number] => [
      ...across(along, side),
      bedLevel(along, side),
    ]),
  )
  return {
    name: 'Spill and outfall',
    description: bendingReach.description,
    duration: 3600,
    saveEvery: 60,
    mesh: { outline: outline(), holes: [pier], size: 7 },
    bed: { sections },
    friction: { manning: 0.032 },
    initial: { level: OUTLET_LEVEL + 0.06 },
    boundaries: [
      { name: 'Upstream', on: [across(0, 1), across(0, -1)], discharge: 90 },
      { name: 'Downstream', on: [across(LENGTH, 1), across(LENGTH, -1)], level: OUTLET_LEVEL },
    ],
    substances: [
      { name: 'Solvent', threshold: 0.5 },
      { name: 'Ammonia', threshold: 0.5, halfLife: 172_800 },
    ],
    sources: [
      { name: 'Spill', at: across(120, -0.2), start: 120, end: 420, mass: { Solvent: 150 } },
      { name: 'Outfall', at: across(440, 0.4), radius: 8, discharge: 0.6, concentration: { Ammonia: 43 } },
    ],
    gauges: [{ name: 'Intake', at: across(1050, -0.55) }],
    sections: [{ name: 'Bridge', line: [across(720, -1.2), across(720, 1.2)] }],
    flow: { steady: true },
    transport: { dispersion: { along: 6, across: 0.6 } },
    mixingZones: [{ source: 'Outfall', substance: 'Ammonia', maxLength: 300, maxWidthShare: 0.33 }],
  }
}

export const bendingReach: Example = {
  id: 'bending-reach',
  title: 'A bending reach',
  description:
    'An invented river with a jetty, a bridge pier, an outfall and an intake. Run it, then drag the spill and watch the intake.',
  group: 'Rivers',
  case: reach,
}
