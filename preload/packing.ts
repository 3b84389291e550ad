// Plain data as bytes, for the loopback server and the project: JSON for the structure, with typed arrays left binary.
// Layout: the JSON's length (32 bits), the JSON, then the arrays, each starting at a multiple of 8.

const ARRAYS = new Map(
  [
    Float64Array,
    Float32Array,
    Uint32Array,
    Int32Array,
    Uint16Array,
    Int16Array,
    Uint8Array,
    Int8Array,
    Uint8ClampedArray,
    BigUint64Array,
    BigInt64Array,
  ].map((type) => [type.name, type]),
)

const MAX_DEPTH = 128
const padded = (length: number): number => Math.ceil(length / 8) * 8

export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength)

/** Packed data before it is copied: its length, and what lies at each offset. The gaps are zeros. */
export interface Layout {
  length: number
  spans: [offset: number, bytes: Uint8Array][]
}

/** What JSON cannot hold becomes an object with the key "$", and an object that has this key of its own is wrapped. */
export function layOut(data: unknown): Layout {
  const arrays: Layout['spans'] = []
  let size = 0

  function tagged(value: unknown, depth: number): unknown {
    if (depth > MAX_DEPTH) throw new TypeError('The data is nested too deeply.')
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value
    if (value === undefined) return { $: 'undefined' }
    if (typeof value === 'number') {
      if (Object.is(value, -0)) return { $: 'number', text: '-0' }
      return Number.isFinite(value) ? value : { $: 'number', text: String(value) }
    }
    if (Array.isArray(value)) return Array.from(value, (item) => tagged(item, depth + 1))
    const type = Object.prototype.toString.call(value).slice(8, -1)
    if (ArrayBuffer.isView(value) && ARRAYS.has(type)) {
      const offset = size
      arrays.push([offset, bytesOf(value)])
      size += padded(value.byteLength)
      return { $: type, offset, bytes: value.byteLength }
    }
    if (type !== 'Object') throw new TypeError(`A ${type} is not plain data.`)
    const entries = Object.entries(value).map(([key, item]) => [key, tagged(item, depth + 1)])
    return Object.hasOwn(value, '$') ? { $: 'object', entries } : Object.fromEntries(entries)
  }

  const json = new TextEncoder().encode(JSON.stringify(tagged(data, 0)))
  const start = padded(4 + json.length)
  const header = new DataView(new ArrayBuffer(4))
  header.setUint32(0, json.length, true)
  for (const span of arrays) span[0] += start
  return { length: start + size, spans: [[0, bytesOf(header)], [4, json], ...arrays] }
}

/** Fills `target`, which must be zeros, with the packed bytes that begin at `from`. */
export function packInto({ spans }: Layout, from: number, target: Uint8Array): void {
  for (const [offset, bytes] of spans) {
    const [begin, end] = [Math.max(offset, from), Math.min(offset + bytes.length, from + target.length)]
    if (begin < end) target.set(bytes.subarray(begin - offset, end - offset), begin - from)
  }
}

export function pack(data: unknown): Uint8Array<ArrayBuffer> {
  const layout = layOut(data)
  const packed = new Uint8Array(layout.length)
  packInto(layout, 0, packed)
  return packed
}

/** Each array gets a buffer of its own. Throws on bytes that `pack` did not make. */
export function unpack(packed: Uint8Array): unknown {
  const length = new DataView(packed.buffer, packed.byteOffset, packed.byteLength).getUint32(0, true)
  const binary = packed.subarray(padded(4 + length))
  let used = 0

  function typedArray({ $, offset, bytes }: Record<string, unknown>): unknown {
    const type = ARRAYS.get($ as string)
    // Arrays follow each other, so a small file cannot name the same bytes many times and fill the memory.
    if (!type || offset !== used || !Number.isInteger(bytes) || used + (bytes as number) > binary.length)
      throw new TypeError('An array lies outside the data.')
    const copy = new Uint8Array(bytes as number)
    copy.set(binary.subarray(used, used + copy.length))
    used += padded(copy.length)
    return new type(copy.buffer)
  }

  function revived(value: unknown, depth: number): unknown {
    if (typeof value !== 'object' || value === null) return value
    if (depth > MAX_DEPTH + 1) throw new TypeError('The data is nested too deeply.')
    if (Array.isArray(value)) return value.map((item) => revived(item, depth + 1))
    const record = value as Record<string, unknown>
    if (record.$ === 'undefined') return undefined
    if (record.$ === 'number') return Number(record.text)
    if (Object.hasOwn(record, '$') && record.$ !== 'object') return typedArray(record)
    const entries = record.$ === 'object' ? (record.entries as [string, unknown][]) : Object.entries(record)
    return Object.fromEntries(entries.map(([key, item]) => [key, revived(item, depth + 1)]))
  }

  return revived(JSON.parse(new TextDecoder().decode(packed.subarray(4, 4 + length))), 0)
}
