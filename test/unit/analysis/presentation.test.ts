import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import {
  colourAt,
  defaultScale,
  niceRange,
  niceTicks,
  PALETTES,
  scalePosition,
  scaleTicks,
} from '../../../solver/presentation/colours.ts'
import {
  formatClock,
  formatDuration,
  formatFixed,
  formatNumber,
  formatTicks,
} from '../../../solver/presentation/format.ts'

describe('formats', () => {
  it.each([
    [0.39894, '0.399'],
    [12345.6, '12,346'],
    [999.96, '1,000'],
    [-2.5, '−2.5'],
    [100, '100'],
    [1.23e-7, '1.23×10⁻⁷'],
    [-0, '0'],
    [NaN, '–'],
    [null, '–'],
  ])('write %s as %s', (value, text) => expect(formatNumber(value)).toBe(text))

  it('never write a negative zero', () => expect(formatFixed(-0.001, 2)).toBe('0.00'))

  it.each([
    [0.25, '0.25 s'],
    [59.99, '1 min'],
    [750, '12 min 30 s'],
    [3599.7, '1 h'],
    [11_100, '3 h 5 min'],
    [86_399, '1 d'],
    [187_200, '2 d 4 h'],
  ])('write %s s as %s', (seconds, text) =>
    expect(formatDuration(seconds).replaceAll('\u00a0', ' ')).toBe(text),
  )

  it("keep to the start date's own clock", () => {
    expect(formatClock('2024-02-28T23:30+10:00', 3600)).toBe('29 Feb 2024 00:30')
    expect(formatClock('2024-12-31', 86_405)).toBe('1 Jan 2025 00:00:05')
  })
})

describe('colour scales', () => {
  it.each(PALETTES.filter((palette) => palette !== 'difference'))(
    '%s changes lightness one way only',
    (palette) => {
      const lightness = Array.from({ length: 21 }, (_, i) => {
        const [red, green, blue] = colourAt(palette, i / 20).map((byte) => (byte / 255) ** 2.2)
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue
      })
      expect(new Set(lightness.slice(1).map((value, i) => Math.sign(value - lightness[i]))).size).toBe(1)
    },
  )

  it('have a range that holds the data, and ticks whose labels all differ', () => {
    const property = fc.property(
      fc.integer({ min: -1e6, max: 1e6 }),
      fc.integer({ min: 0, max: 1e6 }),
      fc.integer({ min: -9, max: 3 }),
      (start, span, power) => {
        const [low, high] = [start, start + span].map((value) => value * 10 ** power)
        const { min, max } = niceRange(low, high)
        expect(scalePosition({ min, max }, low)).toBeGreaterThan(-1e-5)
        expect(scalePosition({ min, max }, high)).toBeLessThan(1 + 1e-5)
        const labels = formatTicks(niceTicks(min, max))
        expect(labels.length).toBeGreaterThan(1)
        expect(new Set(labels).size).toBe(labels.length)
      },
    )
    fc.assert(property, { seed: 1, numRuns: 500 })
  })

  it('show a plume logarithmically, down past its threshold', () => {
    const scale = defaultScale('peak', { min: 0, max: 87 }, { threshold: 0.05 })
    expect(scaleTicks(scale)).toEqual([0.01, 0.1, 1, 10, 100])
    expect(scalePosition(scale, 1)).toBeCloseTo(0.5, 12)
    expect(defaultScale('peak', { min: 0.5, max: 0.7 }).log).toBe(false)
  })
})
