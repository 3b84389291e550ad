import fc from 'fast-check'
import { afterEach, describe, expect, it } from 'vitest'
import {
  differenceUnit,
  formatDistance,
  formatQuantity,
  formatRange,
  parseUnit,
  readUnitsFrom,
  shownMessage,
  shownUnit,
  splitUnit,
  storedValue,
  substanceUnit,
  unitHeading,
} from '../../solver/index.ts'

const inUs = () => readUnitsFrom(() => ({ system: 'us' }))
const plain = (text: string) => text.replaceAll('\u00a0', ' ')
afterEach(() => readUnitsFrom(() => undefined))

describe('US customary units', () => {
  it.each([
    [1, 'm', '3.28084 ft'],
    [1, 'm³/s', '35.3147 ft³/s'],
    [1, 'kg', '2.20462 lb'],
    [1, 'kg/d', '2.20462 lb/d'],
    [20, '°C', '68 °F'],
    [5, differenceUnit('°C'), '9 Δ°F'],
    [47.880259, 'Pa', '1 lb/ft²'],
    [25.4, 'mm/h', '1 in/h'],
    [1, 'mg/L per kg', '0.453592 mg/L per lb'],
    [3, 'mg/L', '3 mg/L'],
    [3, 'constructor', '3 constructor'],
  ])('show %s %s as %s', (value, unit, text) => {
    expect(plain(formatQuantity(value, unit, 6))).toBe(`${value === 47.880259 ? 47.8803 : value} ${unit}`)
    inUs()
    expect(plain(formatQuantity(value, unit, 6))).toBe(text)
  })

  it('reach headings, ranges and distances', () => {
    inUs()
    expect(unitHeading('Level', 'm')).toBe('Level (ft)')
    expect(plain(formatRange({ min: 0, max: 100 }, '°C'))).toBe('32 to 212 °F')
    expect([1524, 3218.688].map((metres) => plain(formatDistance(metres)))).toEqual(['5,000 ft', '2 mi'])
  })

  it('come back to SI', () => {
    inUs()
    fc.assert(
      fc.property(
        fc.double({ min: -1e6, max: 1e6, noNaN: true }),
        fc.constantFrom('m', '°C', 'kg/d'),
        (value, unit) => {
          expect(shownUnit(unit).store(shownUnit(unit).show(value))).toBeCloseTo(value, 8)
        },
      ),
      { seed: 1 },
    )
  })
})

it('gives a message in US units, and leaves names alone', () => {
  inUs()
  const message =
    'The level at "weir 5 m" rose from 1 to 102.345 m, near (30.48, 0), as 2.5 m³/s and 3 mg/L came in 10 min.'
  expect(plain(shownMessage(message))).toBe(
    'The level at "weir 5 m" rose from 3.28 to 335.778 ft, near (100, 0), as 88.3 ft³/s and 3 mg/L came in 10 min.',
  )
})

it.each([
  ['10', 'm', 3.048],
  ['10 m', 'm', 10],
  ['1e2cfs', 'm³/s', 2.8316846592],
  ['1e-3', 'm', 0.0003048],
  ['20 °C', '°C', 20],
  ['50', '°C', 10],
  ['500 µg/L', 'mg/L', 0.5],
  ['3 kg', 'm', NaN],
])('reads %s typed for %s in US units', (text, unit, stored) => {
  inUs()
  const [number, typed] = splitUnit(text)
  expect((storedValue(Number(number), typed, unit) ?? NaN).toPrecision(12)).toBe(stored.toPrecision(12))
})

it('reads units as people write them', () => {
  const symbols = ['cfs', 'lbs', 'deg F', 'acre-feet', 'lb per day', 'MGD'].map(
    (text) => parseUnit(text)?.symbol,
  )
  expect(symbols).toEqual(['ft³/s', 'lb', '°F', 'acre-ft', 'lb/d', 'US Mgal/d'])
})

it.each([
  [undefined, 'mg/L', 'kg', 1e-3],
  ['ug/l', 'µg/L', 'kg', 1e-6],
  ['mg N/L', 'mg N/L', 'kg', 1e-3],
  ['CFU/100 mL', 'CFU/100 mL', 'CFU', 1e4],
  ['Bq/L', 'Bq/L', 'Bq', 1e3],
  ['°C', '°C', '°C·m³', 1],
  ['NTU', 'NTU', 'NTU·m³', 1],
])('counts a substance in %s', (given, unit, amountUnit, amountPerVolume) => {
  expect(substanceUnit(given)).toEqual({ unit, amountUnit, amountPerVolume })
})
