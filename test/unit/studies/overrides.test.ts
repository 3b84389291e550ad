import { describe, expect, test } from 'vitest'
import { applyOverrides, differences, overridden, valueAtPath, type Case } from '../../../solver/index.ts'

const base: Case = {
  name: 'Base',
  duration: 100,
  mesh: { rectangle: { length: 100, width: 10, nx: 10, ny: 2 } },
  bed: { file: 'bed.tif', offset: 2 },
  friction: { manning: [0.03, { in: { x: [0, 50] }, value: 0.05 }] },
  boundaries: [
    {
      name: 'up/stream',
      on: 'west',
      discharge: [
        [0, 1],
        [50, 3],
      ],
    },
  ],
  substances: [{ name: 'dye' }],
  sources: [{ name: 'tanker', at: [5, 5], mass: { dye: 4 } }],
}

describe('overrides', () => {
  test('set reaches items by name, makes missing keys, adds and removes, and leaves the base alone', () => {
    const before = structuredClone(base)
    const changed = applyOverrides(base, {
      set: {
        '/boundaries/up~1stream/discharge': 7,
        '/transport/dispersion': 2,
        '/gauges/intake': { at: [90, 5] },
        '/friction/manning/1/value': 0.04,
        '/sources/tanker': null,
      },
    })
    expect(changed).toMatchObject({
      boundaries: [{ discharge: 7 }],
      transport: { dispersion: 2 },
      gauges: [{ name: 'intake', at: [90, 5] }],
      sources: [],
    })
    expect(valueAtPath(changed, '/friction/manning/1/value')).toBe(0.04)
    expect(base).toEqual(before)
  })

  test('scale multiplies values, and neither times nor places', () => {
    const scale = { '/boundaries/0/discharge': 2, '/friction': 2, '/sources/tanker/mass': 2, '/bed': 2 }
    const changed = applyOverrides(base, { scale })
    expect(changed.boundaries![0].discharge).toEqual([
      [0, 2],
      [50, 6],
    ])
    expect(changed.friction).toEqual({ manning: [0.06, { in: { x: [0, 50] }, value: 0.1 }] })
    expect(changed.sources![0].mass).toEqual({ dye: 8 })
    expect(changed.bed).toEqual({ file: 'bed.tif', offset: 2, scale: 2 })
  })

  test.each([
    [{ set: { '/sources/tankr/start': 1 } }, 'Did you mean "/sources/tanker/start"?'],
    [{ set: { '/transport/dispersoin': 1 } }, 'Did you mean "/transport/dispersion"?'],
    [{ set: { '/sources/tanker/mass/dy': 1 } }, 'Did you mean "dye"?'],
    [{ set: { '/sources/tanker/start': -1 } }, '/sources/tanker/start: -1 is too small'],
    [{ set: { 'transport.dispersion': 1 } }, '"/transport/dispersion"'],
    [{ set: { '/__proto__/x': 1 } }, 'has no "__proto__"'],
    [{ scale: { '/sources/tanker': 2 } }, 'Only a number'],
    [{ scale: { '/sources/tanker/at': 2 } }, 'Only a number'],
    [{ scale: { '/gravity': 2 } }, 'has no "gravity"'],
  ])('%j is refused', (overrides, message) => expect(() => applyOverrides(base, overrides)).toThrow(message))

  test('differences hold only what differs, and give the other case back', () => {
    const other: Case = {
      ...base,
      friction: { strickler: 30 },
      bed: undefined,
      sources: [
        { name: 'tanker', at: [5, 5], mass: { dye: 9 } },
        { name: 'pipe', at: [1, 1], discharge: 1 },
      ],
    }
    const set = differences(base, other)
    expect(Object.keys(set)).toEqual(['/bed', '/friction', '/sources/tanker/mass/dye', '/sources/pipe'])
    expect(overridden(base, { set })).toEqual(other)
  })
})
