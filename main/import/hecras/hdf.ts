// HDF5 through h5wasm, in the build that has no access to the disk: a link in a file can lead nowhere else.
import type { Dataset, File, Group } from 'h5wasm'
import { InputError } from '../../../solver/index.ts'
import { checkCount, COPY_AGAIN, refuse, type ReadContext } from '../../formats/read-context.ts'

export type Value = string | number
export type Row = Record<string, Value | undefined>

export interface Matrix {
  rows: number
  columns: number
  values: Float64Array
}

const MOST_VALUES = 200_000_000
/** HEC-RAS writes the largest float for a value that is not set. */
const UNSET = 1e37

/** The part of Emscripten's file system that lets a file be read from elsewhere, a piece at a time. */
interface MemoryFile {
  usedBytes: number
  stream_ops: {
    read(stream: unknown, heap: Int8Array, offset: number, length: number, position: number): number
  }
}

function plainValue(value: unknown): Value | undefined {
  if (typeof value === 'string') return value.replaceAll('\0', '').trim()
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return plainValue((value as unknown[])[0])
  const number = typeof value === 'number' || typeof value === 'bigint' ? Number(value) : NaN
  return Math.abs(number) < UNSET ? number : undefined
}

/** Without the digits that single precision adds. */
export const single = (value: number): number => Number(value.toPrecision(7))

let opened = 0

export class Hdf {
  readonly reading: ReadContext
  readonly close: () => void
  readonly #file: File

  private constructor(reading: ReadContext, file: File, close: () => void) {
    this.reading = reading
    this.#file = file
    this.close = close
  }

  static async open(reading: ReadContext): Promise<Hdf> {
    const { source } = reading
    if (Buffer.from(source.read(0, 4)).toString('latin1') !== '\x89HDF')
      refuse(reading, {
        cause: 'This is not an HDF file: it is damaged, or something else.',
        remedy: COPY_AGAIN,
      })
    const h5 = await import('h5wasm')
    const module = await h5.ready
    module.activate_throwing_error_handler()
    const path = `/model-${opened++}.hdf`
    module.FS.writeFile(path, '')
    // Results run to gigabytes, of which little is needed.
    const node = module.FS.lookupPath(path, {}).node as unknown as MemoryFile
    node.usedBytes = source.size
    node.stream_ops = {
      ...node.stream_ops,
      read(_, heap, offset, length, position) {
        const bytes = source.read(Number(position), length)
        heap.set(new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length), Number(offset))
        return bytes.length
      },
    }
    const file = guarded(reading, undefined, () => new h5.File(path, 'r'))
    return new Hdf(reading, file, () => {
      try {
        file.close()
      } catch {
        // A damaged file has been reported already.
      }
      module.FS.unlink(path)
    })
  }

  get name(): string {
    return this.reading.source.name
  }

  where(path: string): string {
    return `${this.name}, ${path}`
  }

  refuse(path: string, cause: string, remedy = COPY_AGAIN): never {
    return refuse(this.reading, { place: path, cause, remedy })
  }

  has(path: string): boolean {
    return this.#read(path, () => true) ?? false
  }

  /** The names in a group. */
  names(path: string): string[] {
    return this.#read(path, (entity) => ('keys' in entity ? entity.keys() : [])) ?? []
  }

  /** Of a list, the element `index` is given. */
  attributes(path: string, index = 0): Row {
    const entries = this.#read(path, ({ attrs }) =>
      Object.entries(attrs).map(([name, { value }]) => {
        const list = Array.isArray(value) || ArrayBuffer.isView(value) ? (value as unknown[]) : [value]
        return [name, plainValue(list[Math.min(index, list.length - 1)])]
      }),
    )
    return Object.fromEntries(entries ?? []) as Row
  }

  /** The rows of a dataset that has named columns. */
  table(path: string): Row[] {
    const rows = this.#dataset(path, (dataset) => {
      const names = dataset.metadata.compound_type?.members.map(({ name }) => name) ?? []
      const all = names.length > 0 ? (dataset.value as unknown[][]) : []
      return all.map((cells) => Object.fromEntries(names.map((name, k) => [name, plainValue(cells[k])])))
    })
    return rows ?? []
  }

  /** The whole of a dataset of numbers, or one row of it. */
  numbers(path: string, row?: number): Matrix | undefined {
    return this.#dataset(
      path,
      (dataset) => {
        const [rows = 0, columns = 1] = dataset.shape ?? []
        if (row !== undefined && row >= rows) return undefined
        const stored =
          rows * columns === 0 ? [] : row === undefined ? dataset.value : dataset.slice([[row, row + 1]])
        const values = Float64Array.from(stored as ArrayLike<number>, Number)
        return { rows: row === undefined ? rows : 1, columns, values }
      },
      row !== undefined,
    )
  }

  needed(path: string, columns?: number): Matrix {
    const found = this.numbers(path)
    if (found?.rows && (columns === undefined || found.columns === columns)) return found
    return this.refuse(
      path,
      'The file lacks this table, or it is damaged.',
      'In HEC-RAS, compute the geometry’s 2D property tables again, or run the plan.',
    )
  }

  #dataset<Result>(path: string, read: (dataset: Dataset) => Result, isOneRow = false): Result | undefined {
    return this.#read(path, (entity) => {
      if (!('shape' in entity)) return undefined
      const count = (entity.shape ?? []).slice(Number(isOneRow)).reduce((product, size) => product * size, 1)
      checkCount(this.reading, count * Math.ceil(entity.metadata.size / 8), MOST_VALUES, 'values', path)
      return read(entity)
    })
  }

  #read<Result>(path: string, read: (entity: Group | Dataset) => Result): Result | undefined {
    return guarded(this.reading, path, () => {
      let entity: Group | Dataset = this.#file
      for (const part of path.split('/').filter(Boolean)) {
        if (!('keys' in entity) || !entity.keys().includes(part)) return undefined
        const next: unknown = entity.get(part)
        if (typeof next !== 'object' || next === null || !('attrs' in next)) return undefined
        entity = next as Group | Dataset
      }
      return read(entity)
    })
  }
}

function guarded<Result>(reading: ReadContext, place: string | undefined, work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    if (error instanceof InputError) throw error
    return refuse(reading, {
      place,
      cause: 'The file cannot be read as HDF: it is damaged or cut short.',
      remedy: COPY_AGAIN,
    })
  }
}

export const rowOf = ({ columns, values }: Matrix, row: number): number[] => [
  ...values.subarray(row * columns, (row + 1) * columns),
]

/** A feature's rows of `values`, which a table of starts and counts picks out. */
export function rowsOf(info: Matrix, values: Matrix | undefined, feature: number): number[][] {
  const [start = 0, count = 0] = rowOf(info, feature)
  if (!values || start < 0 || count < 0 || start + count > values.rows) return []
  return Array.from({ length: count }, (_, k) => rowOf(values, start + k))
}

/** Each line of a layer, such as "…/Polyline" or "…/Centerline". */
export function polylines(hdf: Hdf, stem: string): [number, number][][] {
  const [info, points] = [hdf.numbers(`${stem} Info`), hdf.numbers(`${stem} Points`)]
  return Array.from({ length: info?.rows ?? 0 }, (_, i) => rowsOf(info!, points, i).map(([x, y]) => [x, y]))
}
