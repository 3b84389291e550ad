import { describe, expect, it } from 'vitest'
import { convertFriction } from '../../../renderer/features/editing/friction.ts'
import { removeItem, replaceItem } from '../../../renderer/features/editing/items.ts'
import { placeLabels } from '../../../renderer/features/editing/overlay/labels.ts'
import { pastedNumbers, readTable } from '../../../renderer/features/editing/series/table.ts'
import { inWindowWords } from '../../../renderer/features/editing/wording.ts'
import { filesToImport } from '../../../renderer/features/import/dropped-order.ts'
import { parseNumber } from '../../../renderer/ui/numbers.ts'

describe('typed numbers', () => {
  it.each([
    ['1250,5', 1250.5],
    [' 1 250.5 ', 1250.5],
    ['−0,035', -0.035],
    ['6E-4', 0.0006],
    ['１２', 12],
  ])('reads %s', (text, value) => expect(parseNumber(text)).toEqual({ value }))

  it.each(['1,250', '1.250,5', '12 m', '0x10', '1e999', ''])('refuses "%s"', (text) =>
    expect(parseNumber(text)).toHaveProperty('error'),
  )
})

describe('a table of a series', () => {
  it('takes two pasted columns, and leaves headings and doubtful cells to the file reader', () => {
    expect(pastedNumbers('0\t1,5\r\n600\t2,5\r\n', 0)).toEqual([
      ['0', '1,5'],
      ['600', '2,5'],
    ])
    expect(pastedNumbers('t\tQ\n0\t1', 0)).toBeUndefined()
    expect(pastedNumbers('0,10\n600,20', 0)).toBeUndefined()
  })

  it('skips blank rows, and points to a time that does not rise', () => {
    const rules = {
      columns: [
        { label: 'Time', unit: 's' },
        { label: 'Level', unit: 'm' },
      ],
      order: 'rising',
    }
    const { faults } = readTable(
      [
        ['0', '1'],
        ['', ''],
        ['60', '2'],
        ['60', '3'],
      ],
      rules,
    )
    expect(faults).toMatchObject([{ row: 3, column: 0 }])
  })
})

describe('what refers to a substance by name', () => {
  const substance = { kind: 'substance', index: 0 }
  const draft = () => ({
    substances: [{ name: 'dye' }],
    sources: [{ name: 'Spill', at: [0, 0], mass: { dye: 5 } }],
    mixingZones: [{ source: 'Spill', substance: 'dye' }],
  })

  it('follows a new name, whatever it is', () => {
    const renamed = draft()
    replaceItem(renamed, substance, { name: 'constructor' })
    expect(Object.entries(renamed.sources[0].mass)).toEqual([['constructor', 5]])
    expect(renamed.mixingZones[0].substance).toBe('constructor')
  })

  it('goes with it', () => {
    const emptied = draft()
    removeItem(emptied, substance)
    expect([emptied.sources[0].mass, emptied.mixingZones]).toEqual([{}, []])
  })
})

it('keeps the roughness when the friction law changes', () => {
  expect(convertFriction(0.025, 'manning', 'strickler')).toBe(40)
  expect(convertFriction(1, 'nikuradse', 'strickler')).toBe(26)
})

describe('names on the map', () => {
  const place = (labels, inMesh = () => false) => placeLabels(labels, [800, 600], inMesh)

  it('puts a boundary’s name on the dry side', () => {
    const [[right]] = place([{ title: 'Inflow', at: [200, 300], outside: true }], ([x]) => x > 200)
    expect(right).toBeLessThan(0)
  })

  it('does not go under the zoom buttons', () => {
    const [[right]] = place([{ title: 'Outflow', at: [725, 70], outside: true }])
    expect(725 + right + 26).toBeLessThan(758)
  })

  it('keeps clear of a neighbour, and of the map’s edge', () => {
    const [a, b, c] = place(
      [
        [300, 300],
        [302, 300],
        [795, 300],
      ].map((at) => ({ title: 'Intake', at, outside: false })),
    )
    expect(Math.abs(a[1] - b[1])).toBeGreaterThanOrEqual(16)
    expect(c[0]).toBeLessThan(0)
  })
})

it('words a problem by the window’s fields, and leaves lines and names alone', () => {
  const said = (place, remedy) => inWindowWords({ cause: 'Doubtful.', place, remedy })
  expect(said('boundaries[1].level', 'Or set "unit" and "timeUnit".')).toEqual({
    cause: 'Doubtful.',
    remedy: 'Or set “Unit” and “Unit of time”.',
  })
  expect(said('line 7', 'Did you mean "layer"?')).toMatchObject({
    place: 'line 7',
    remedy: 'Did you mean "layer"?',
  })
})

it.each([
  ['dem.tif.aux.xml dem.tif dem.tif.msk dem.tfw dem.tif.ovr', 'dem.tif'],
  ['bank.dbf bank.shp bank.shp.xml bank.prj bed.csv', 'bank.shp bed.csv'],
  ['other.tif.aux.xml dem.tif', 'other.tif.aux.xml dem.tif'],
  ['open.cli reach.slf', 'reach.slf open.cli'],
  ['reach.cli reach.slf', 'reach.slf'],
])('of the dropped %s, imports %s', (dropped, imported) => {
  const names = dropped.split(' ')
  expect(filesToImport(names).map(({ index }) => names[index])).toEqual(imported.split(' '))
})
