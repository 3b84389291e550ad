// Reactions in one cell, in one step of any length, against exact solutions and published values.
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { oxygenSaturation, predictedReaeration, unionisedShare } from '../../../solver/reactions/oxygen.ts'
import { Reactor } from '../../../solver/reactions/reactor.ts'
import { chainShare, secondOrder } from '../../../solver/verification/exact-quality.ts'
import { modelOf } from '../../support/models.ts'

async function react(start, reactions, days, { units = {}, depth = 2, speed = 0.5, ...keys } = {}) {
  const names = Object.keys(start)
  const model = await modelOf({
    mesh: { line: { from: 0, to: 1, cells: 1 } },
    substances: names.map((name) => ({ name, unit: units[name] })),
    reactions: reactions.map((reaction, k) => ({ name: `R${k}`, ...reaction })),
    ...keys,
  })
  const values = names.map((name) => Float64Array.of(start[name]))
  const around = { depth: Float64Array.of(depth), speed: Float64Array.of(speed), edition: 0 }
  new Reactor(model, 1).react(values, Object.values(start), around, 0, days * 86_400)
  return Object.fromEntries(names.map((name, s) => [name, values[s][0]]))
}

const custom = (rate, changes) => ({ custom: { rate, changes } })
const expectNear = (value, exact, share = 0.005) => expect(Math.abs(value / exact - 1)).toBeLessThan(share)

describe('the formulas', () => {
  it('give the published values', () => {
    expect(oxygenSaturation(20)).toBeCloseTo(9.092, 3)
    expect(unionisedShare(20, 8)).toBeCloseTo(0.0381, 4)
    expect([predictedReaeration(1, 0.5), predictedReaeration(0.25, 4), predictedReaeration(1, 1)]).toEqual(
      [5.32 * 2 ** 1.85, 3.93 / 16, 5.026].map((rate) => expect.closeTo(rate, 9)),
    )
  })
})

describe('a reaction', () => {
  it.each([0.01, 1, 100, 1e9])(
    'of a chain is right in one step, with a first rate of %d a day',
    async (rate) => {
      const end = await react(
        { A: 1, B: 0, C: 0 },
        [custom(`${rate} * A`, { A: -1, B: 1 }), custom('0.7 * B', { B: -1, C: 1 })],
        1,
      )
      expectNear(end.B, chainShare([rate, 0.7], 1))
      // Rounding goes with the fastest rate times the step.
      expect(Math.abs(end.A + end.B + end.C - 1)).toBeLessThan(1e-13 + Number.EPSILON * rate)
    },
  )

  it.each([0.1, 5, 1e8])('of second order uses up the scarcer, at a rate of %d', async (rate) => {
    const end = await react({ A: 4, B: 6 }, [custom(`${rate} * A * B`, { A: -1, B: -1 })], 1)
    expect(end.A).toBeCloseTo(secondOrder(4, 6, rate, 1), 2)
    expect(end.B - end.A).toBeCloseTo(2, 10)
  })

  it('that is fast both ways comes to its equilibrium', async () => {
    const end = await react({ A: 4, B: 0 }, [custom('1e7 * (3 * A - B)', { A: -1, B: 1 })], 1)
    expect([end.A, end.B]).toEqual([expect.closeTo(1, 4), expect.closeTo(3, 4)])
  })

  it.each(['5', 'A > 0 ? 5 : 0', '5 * A / (1e-6 + A)'])(
    'at the rate %s stops when nothing is left',
    async (rate) => {
      const end = await react({ A: 1, B: 0 }, [custom(rate, { A: -1, B: 2 })], 1)
      expect([end.A, end.B]).toEqual([expect.closeTo(0, 6), expect.closeTo(2, 6)])
    },
  )

  it('keeps every value positive and the total as it was, for any network', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.nat(3), fc.nat(3), fc.nat(4), fc.integer({ min: -2, max: 7 })), {
          minLength: 1,
          maxLength: 5,
        }),
        fc.array(fc.nat(10), { minLength: 4, maxLength: 4 }),
        async (links, amounts) => {
          const reactions = links
            .filter(([from, to]) => from !== to)
            .map(([from, to, helper, power]) =>
              custom(`1e${power} * s${from} * ${helper < 4 ? `s${helper}` : 1}`, {
                [`s${from}`]: -1,
                [`s${to}`]: 1,
              }),
            )
          const end = Object.values(
            await react(Object.fromEntries(amounts.map((amount, k) => [`s${k}`, amount])), reactions, 1),
          )
          expect(Math.min(...end)).toBeGreaterThanOrEqual(0)
          expect(end.reduce((a, b) => a + b)).toBeCloseTo(
            amounts.reduce((a, b) => a + b),
            6,
          )
        },
      ),
      { seed: 15, numRuns: 60 },
    ))

  it.each(['1 / B', 'A^3'])('at the rate %s is stopped by name when it runs away', (rate) =>
    expect(react({ A: 10, B: 0 }, [custom(rate, { A: 1 })], 1)).rejects.toThrow(
      /"R0".* no longer a finite number/,
    ),
  )
})

describe('the oxygen balance', () => {
  const balance = { oxygen: 'O', demand: 'L', decay: 0.25, reaeration: 0.3, saturation: 9 }

  it('matches TELEMAC’s tank, with its photosynthesis as a rate of one’s own', async () => {
    const oxygen = { ...balance, bedDemand: 0.1 }
    const end = await react({ O: 5, L: 3 }, [{ oxygen }, custom('1 - 0.06', { O: 1 })], 1)
    expectNear(end.O, 6.233, 0.002)
    expectNear(end.L, 2.336, 0.002)
  })

  it('takes 4.57 g for each g of nitrogen, whatever their units', async () => {
    const oxygen = { ...balance, reaeration: 0, ammonia: 'N', nitrate: 'P', nitrification: 1 }
    const end = await react({ O: 9, L: 0, N: 1000, P: 0 }, [{ oxygen }], 1, {
      units: { N: 'µg/L' },
      temperature: 10,
    })
    expectNear(end.N, 1000 * Math.exp(-(1.083 ** -10)))
    expect([9 - end.O, end.P]).toEqual(
      [4.57, 1].map((grams) => expect.closeTo(grams * (1 - end.N / 1000), 9)),
    )
  })

  it('oxidises no more than the oxygen allows', async () => {
    const end = await react({ O: 2, L: 500 }, [{ oxygen: { ...balance, reaeration: 0, decay: 5 } }], 3)
    expect([end.O, end.L]).toEqual([expect.closeTo(0, 5), expect.closeTo(498, 5)])
  })
})

describe('a loss', () => {
  const twoFilms = (henry) => {
    const [water, air] = [predictedReaeration(0.5, 2) * 2 * 0.5 ** 0.25, 336 * (18 / 64) ** 0.25]
    return 1 / (1 / water + (8.314 * 293.15) / (henry * air)) / 2
  }
  it.each([
    [{ dieOff: { substance: 'C', rate: 0.8 } }, 25, 0.8 * 1.07 ** 5],
    [
      { dieOff: { substance: 'C', rate: 0, light: { sunlight: 23.244, extinction: 1 } } },
      20,
      1 - Math.exp(-2),
    ],
    [{ settling: { substance: 'C', velocity: 3 } }, 20, 1.5],
    [{ volatile: { substance: 'C', velocity: 1 } }, 20, 0.5],
    [{ volatile: { substance: 'C', henry: 10, molarMass: 64 } }, 20, twoFilms(10)],
    [custom('speed * depth * 1.1^(temperature - 20) * C', { C: -1 }), 21, 1.1],
  ])('is exponential (%#)', async (reaction, temperature, rate) =>
    expectNear((await react({ C: 1 }, [reaction], 1, { temperature })).C, Math.exp(-rate)),
  )
})

describe('heat from the weather', () => {
  it('brings the water to where the fluxes cancel', async () => {
    // The same balance in QUAL2Kw's own units, cal/cm² a day.
    const weather = {
      airTemperature: 25,
      dewPoint: 16.7,
      wind: 3 / 0.7 ** 0.15,
      sunlight: (300 * 0.4843) / 0.94,
    }
    const { T } = await react({ T: 5 }, [{ heat: { substance: 'T', weather } }], 200, { units: { T: '°C' } })
    const pressure = (t) => 4.596 * Math.exp((17.27 * t) / (237.3 + t))
    const [wind, sigma] = [19 + 0.95 * 9, 11.7e-8]
    const gained = 300 + 0.97 * sigma * 298.15 ** 4 * (0.6 + 0.031 * Math.sqrt(pressure(16.7)))
    const lost = 0.97 * sigma * (T + 273.15) ** 4 + wind * (0.47 * (T - 25) + pressure(T) - pressure(16.7))
    expectNear(lost, gained)
  })
})
