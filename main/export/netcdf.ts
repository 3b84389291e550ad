// The classic NetCDF format with 64-bit offsets (Unidata's "File Format Specification", CDF-2).
// Its records follow one another, so it can be written a frame at a time, and every NetCDF reader knows it.
import { bigEndian, type Pieces } from './output.ts'

type Numbers = Int32Array | Float64Array
export type Attributes = Record<string, string | Numbers | undefined>

export interface Variable {
  name: string
  dimensions: string[]
  attributes: Attributes
  /** Left out for a variable along the record dimension, which holds doubles. */
  values?: Numbers
}

export interface NetCdf {
  /** Null is the record dimension. */
  dimensions: Record<string, number | null>
  attributes: Attributes
  variables: Variable[]
  records: number
  /** The values of the record variables, in their order. */
  record(index: number): Float64Array[]
}

const TAG = { dimensions: 10, variables: 11, attributes: 12 }
const TYPE = { char: 2, int: 4, double: 6 }

const words = (...values: number[]): Buffer => bigEndian(Uint32Array.from(values))
const typeOf = (values?: Numbers): number => (values instanceof Int32Array ? TYPE.int : TYPE.double)

function text(value: string): Buffer {
  const bytes = Buffer.from(value)
  return Buffer.concat([words(bytes.length), bytes, Buffer.alloc(-bytes.length & 3)])
}

function list(tag: number, items: Buffer[][]): Buffer {
  return Buffer.concat([words(items.length ? tag : 0, items.length), ...items.flat()])
}

function attributeList(attributes: Attributes): Buffer {
  const items = Object.entries(attributes).flatMap(([name, value]) => {
    if (value === undefined) return []
    if (typeof value === 'string') return [[text(name), words(TYPE.char), text(value)]]
    return [[text(name), words(typeOf(value), value.length), bigEndian(value)]]
  })
  return list(TAG.attributes, items)
}

/** Takes the variables in the order of their data. `start` is where that begins. */
function header(file: NetCdf, variables: Variable[], start: number): Buffer {
  const dimensionNames = Object.keys(file.dimensions)
  let offset = start
  const described = variables.map(({ name, dimensions, attributes, values }) => {
    const size = values?.byteLength ?? dimensions.reduce((bytes, d) => bytes * (file.dimensions[d] ?? 1), 8)
    const begin = words(Math.floor(offset / 2 ** 32), offset % 2 ** 32)
    offset += size
    const shape = words(dimensions.length, ...dimensions.map((d) => dimensionNames.indexOf(d)))
    return [text(name), shape, attributeList(attributes), words(typeOf(values), size), begin]
  })
  const dimensions = dimensionNames.map((name) => [text(name), words(file.dimensions[name] ?? 0)])
  return Buffer.concat([
    Buffer.from('CDF\x02'),
    words(file.records),
    list(TAG.dimensions, dimensions),
    attributeList(file.attributes),
    list(TAG.variables, described),
  ])
}

export function* netCdf(file: NetCdf): Pieces {
  const fixed = file.variables.filter(({ values }) => values)
  const variables = [...fixed, ...file.variables.filter(({ values }) => !values)]
  yield header(file, variables, header(file, variables, 0).length)
  for (const { values } of fixed) yield bigEndian(values!)
  for (let index = 0; index < file.records; index++)
    for (const values of file.record(index)) yield bigEndian(values)
}
