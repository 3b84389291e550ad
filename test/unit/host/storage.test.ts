import { randomBytes } from 'node:crypto'
import { join } from 'node:path'
import fc from 'fast-check'
import { afterEach, beforeEach, describe, expect, it } from 'vitest'
import { bytesSource } from '../../../main/formats/disk.ts'
import { createProject, Database } from '../../../main/project/database.ts'
import { readField, splitField } from '../../../main/project/fields.ts'
import { copyIn, listFiles, projectFiles } from '../../../main/project/files.ts'
import { putData, putParts, readBytes, readData, splitBytes } from '../../../main/project/pieces.ts'
import { bytesOf, pack, unpack } from '../../../preload/packing.ts'
import { scratchFolder } from '../../support/cli.ts'

const seeded = { seed: 8, numRuns: 100 }
const same = (a, b) => Buffer.compare(bytesOf(a), bytesOf(b)) === 0

describe('packing', () => {
  it('gives back any plain data', () => {
    const key = fc.oneof(fc.constantFrom('$', '__proto__', 'entries', 'offset'), fc.string())
    const values = [
      fc.double(),
      fc.string(),
      fc.constantFrom(undefined, null, true, 'Float64Array'),
      fc.float64Array(),
      fc.uint8Array(),
    ]
    fc.assert(
      fc.property(fc.anything({ key, values }), (data) => void expect(unpack(pack(data))).toEqual(data)),
      { ...seeded, numRuns: 500 },
    )
  })

  it('keeps "__proto__" as an ordinary key', () => {
    const data = unpack(pack(JSON.parse('{"__proto__": {"dye": 1}}')))
    expect(Object.keys(data)).toEqual(['__proto__'])
    expect(data.dye).toBeUndefined()
  })

  it('sends only the part of a buffer that an array views', () => {
    expect(pack(new Float64Array(10_000).subarray(5, 7)).length).toBeLessThan(100)
  })

  it.each([[() => 1], [new Map()], [new Date(0)], [1n], [Symbol('s')]])('refuses %s', (value) => {
    expect(() => pack({ value })).toThrow(/not plain data/)
  })

  it('refuses an array that claims more bytes than there are', () => {
    const json = Buffer.from('{"$":"Float64Array","offset":0,"bytes":8000000000}')
    expect(() => unpack(Buffer.concat([bytesOf(Uint32Array.of(json.length)), json]))).toThrow(/outside/)
  })
})

describe('a project', () => {
  let db
  const address = ['run 1', 'depth', 0]
  beforeEach(async () => {
    const path = join(scratchFolder(), 'a.thalweg')
    await createProject(path)
    db = new Database(path, 'write')
  })
  afterEach(() => db.close())

  it('keeps every bit of a field, however much of it is zero', () => {
    const value = fc.oneof(fc.constantFrom(0, 0, 0, -0), fc.double())
    fc.assert(
      fc.property(
        fc.array(value, { minLength: 1 }),
        fc.integer({ min: 1, max: 20_000 }),
        (pattern, nodes) => {
          const values = Float64Array.from({ length: nodes }, (_, i) => pattern[i % pattern.length])
          putParts(db, address, splitField(values))
          expect(same(readField(db, address, nodes), values)).toBe(true)
        },
      ),
      seeded,
    )
  })

  it('stores dry land in a bit for each node', () => {
    expect(Buffer.concat(splitField(new Float64Array(64_000))).length).toBe(8000)
  })

  it('reads only the parts of a field that hold the wanted nodes', () => {
    putParts(db, address, splitField(new Float64Array(100_000).fill(2)))
    const values = readField(db, address, 100_000, Uint32Array.of(50_000))
    expect([values[0], values[50_000], values[99_999]]).toEqual([0, 2, 0])
  })

  it.each([0, 5, 256 * 1024, 9e5])('keeps a window of %i bytes, aligned for doubles', (size) => {
    const bytes = randomBytes(size)
    putParts(db, address, splitBytes(bytes))
    const read = readBytes(db, address)
    expect([same(read, bytes), read.byteOffset % 8]).toEqual([true, 0])
  })

  it('keeps data of any length, also one that ends where a part does', () => {
    const overhead = pack({ a: new Uint8Array(200_000), b: Float64Array.of(1) }).length - 200_000
    for (const length of [0, 3, 256 * 1024 - overhead, 256 * 1024 - 5, 700_001]) {
      const data = { a: new Uint8Array(randomBytes(length)), b: Float64Array.of(length) }
      putData(db, address, data)
      expect(same(readBytes(db, address), pack(data))).toBe(true)
      expect(readData(db, address).b).toEqual(data.b)
    }
  })

  it('notices a changed byte and a missing end', () => {
    putParts(db, address, splitBytes(randomBytes(4e5)))
    db.change('UPDATE pieces SET checksum = checksum + 1 WHERE part = 1')
    expect(() => readBytes(db, address)).toThrow(/damaged.*checksum/)
    db.change('DELETE FROM pieces WHERE part = 1')
    expect(() => readBytes(db, address)).toThrow(/damaged.*missing/)
  })

  const folder = (files) => ({
    open: (name) => (name in files ? bytesSource(name, Buffer.from(files[name])) : undefined),
  })
  const text = (name) => Buffer.from(projectFiles(db).open(name).read(0, 99)).toString()

  it('reads any window of a file that was copied in', () => {
    const bytes = randomBytes(1_000_000)
    const source = projectFiles(db).open(copyIn(db, folder({ '../bed.tif': bytes }), '../bed.tif'))
    fc.assert(
      fc.property(fc.nat(1_100_000), fc.nat(600_000), (offset, length) =>
        same(source.read(offset, length), bytes.subarray(offset, offset + length)),
      ),
      seeded,
    )
  })

  it('copies a file once, and gives a different one of the same name a new name', () => {
    const names = ['1', '1', '2', '2'].map((content) => copyIn(db, folder({ 'q.csv': content }), 'q.csv'))
    expect(names).toEqual(['q.csv', 'q.csv', 'q (2).csv', 'q (2).csv'])
    expect([text('q.csv'), text('q (2).csv'), listFiles(db).length]).toEqual(['1', '2', 2])
  })

  it('keeps companions with their own file, and with no other', () => {
    copyIn(db, folder({ 'bed.asc': 'local grid' }), 'bed.asc')
    const shapes = { 'bed.shp': 'shapes', 'bed.PRJ': 'UTM', 'bed.dbf': 'table' }
    expect(copyIn(db, folder(shapes), 'bed.shp')).toBe('bed (2).shp')
    expect(copyIn(db, folder(shapes), 'bed.shp')).toBe('bed (2).shp')
    expect(copyIn(db, folder({ ...shapes, 'bed.PRJ': 'Lambert' }), 'bed.shp')).toBe('bed (3).shp')
    expect([text('bed (2).prj'), text('bed (3).prj'), text('bed (3).dbf')]).toEqual([
      'UTM',
      'Lambert',
      'table',
    ])
    expect(projectFiles(db).open('bed.prj')).toBeUndefined()
  })

  it('names no file that was not copied whole', () => {
    const failing = {
      name: 'big.tif',
      size: 9e6,
      read: (offset, length) => new Uint8Array(offset > 0 ? 0 : length),
    }
    expect(() =>
      copyIn(db, { open: (name) => (name === 'big.tif' ? failing : undefined) }, 'big.tif'),
    ).toThrow(/changed/)
    expect(listFiles(db)).toEqual([])
  })
})
