import fc from 'fast-check'
import { expect, it } from 'vitest'
import { INLETS } from '../../../solver/model/inlets.ts'
import { hazardClass } from '../../../solver/presentation/hazard.ts'
import { CulvertRating } from '../../../solver/structures/culvert-rating.ts'
import { gateFlow } from '../../../solver/structures/gate.ts'
import { LineLaw } from '../../../solver/structures/line-law.ts'

const G = 9.81
const STRIP = [{ width: 1, level: 0 }]
const BRIDGE = { kind: 'bridge', soffit: 1.5, deck: 2.2, blockage: 0.1, loss: null }
const culvert = (keys) => ({
  ...{ kind: 'culvert', shape: 'round', span: 1, rise: 1, length: 20, inverts: [0.2, 0], manning: 0.013 },
  ...{ inlet: INLETS['concrete-square-headwall'], entranceLoss: 0.5, barrels: 1, flap: false, ...keys },
})

function lineLaw(shape) {
  const law = Object.assign(new LineLaw(shape, G), { opening: 0.6 })
  return (level, tail) => law.discharge(STRIP, level, tail)
}

function culvertLaw(keys, reversed = false) {
  const rating = new CulvertRating(culvert(keys), reversed, G)
  return (level, tail) => rating.discharge(level, tail)
}

const LAWS = {
  weir: lineLaw({ kind: 'weir', coefficient: 1.705 }),
  gate: lineLaw({ kind: 'gate' }),
  bridge: lineLaw(BRIDGE),
  pipe: culvertLaw({}),
  'pipe, uphill': culvertLaw({}, true),
  'rough, level box': culvertLaw({
    shape: 'box',
    inverts: [0, 0],
    manning: 0.03,
    inlet: INLETS['box-bevelled-headwall'],
  }),
}

it.each(Object.keys(LAWS))(
  'a %s passes nothing at equal levels, and more without a jump as they part',
  (name) => {
    const law = LAWS[name]
    fc.assert(
      fc.property(fc.double({ min: -0.5, max: 3, noNaN: true }), (tail) => {
        let [before, worstFall, worstJump] = [0, 0, 0]
        for (let level = Math.max(tail, 0) + 2e-4; level < 4; level += 2e-4) {
          const now = law(level, tail)
          worstFall = Math.max(worstFall, before - now)
          if (level > tail + 0.02) worstJump = Math.max(worstJump, now - before)
          before = now
        }
        expect(law(tail, tail)).toBe(0)
        expect(worstFall).toBeLessThan(1e-3)
        expect(worstJump).toBeLessThan(0.05)
      }),
      { seed: 16, numRuns: 12 },
    )
  },
)

it('a drowned gate keeps energy up to its jet, and momentum after it', () => {
  const [opening, head, tail] = [0.4, 2, 1.6]
  const jet = 0.61 * opening
  const q = gateFlow(opening, head, tail, G)
  const overJet = head - (q / jet) ** 2 / (2 * G)
  expect(overJet ** 2 / 2 + (q * q) / (G * jet)).toBeCloseTo(tail ** 2 / 2 + (q * q) / (G * tail), 10)
})

it('a bridge has Yarnell’s afflux below its soffit, and is an orifice when drowned', () => {
  const [tail, speed, alpha] = [1, 0.8, 0.1]
  const head = speed ** 2 / (2 * G)
  const afflux = 2 * 0.9 * (0.9 + (10 * head) / tail - 0.6) * (alpha + 15 * alpha ** 4) * head
  expect(LAWS.bridge(tail + afflux, tail)).toBeCloseTo(speed * tail, 6)
  expect(LAWS.bridge(2.1, 1.9)).toBeCloseTo(0.8 * 0.9 * 1.5 * Math.sqrt(2 * G * 0.2), 10)
})

it('a full barrel loses its entrance, its friction and its jet', () => {
  const losses = 1.5 + (2 * G * 0.013 ** 2 * 20) / 0.25 ** (4 / 3)
  expect(LAWS.pipe(2.5, 2)).toBeCloseTo((Math.PI / 4) * Math.sqrt((2 * G * 0.5) / losses), 6)
})

it('sorts hazards into the Australian classes', () => {
  const depthsAndSpeeds = [
    [0.2, 1],
    [0.4, 1],
    [1, 0.5],
    [1.5, 0.5],
    [0.2, 3],
    [3, 2],
  ]
  expect(depthsAndSpeeds.map(([h, u]) => hazardClass(h * u, h, u))).toEqual([1, 2, 3, 4, 5, 6])
})
