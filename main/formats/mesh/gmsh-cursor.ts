import { LIMITS, quoted } from '../../../solver/index.ts'
import {
  bufferOf,
  checkCount,
  COPY_AGAIN,
  refuse,
  viewOf,
  wholeFile,
  type ReadContext,
} from '../read-context.ts'
import { decodePart, readText, wideEncoding } from '../text/decode.ts'
import { plainNumber } from '../text/numbers.ts'

const SPACE = 32
const NEWLINE = 10
const RETURN = 13

/** Reads a Gmsh file's numbers in turn, as text or in binary, so that one reader serves both. */
export class GmshCursor {
  offset = 0
  section = 'MeshFormat'
  binary = false
  little = true
  sizeBytes = 8
  readonly reading: ReadContext
  private readonly bytes: Buffer
  private readonly view: DataView

  constructor(reading: ReadContext) {
    const bytes = wholeFile(reading.source, LIMITS.fileBytes)
    this.reading = reading
    this.bytes = wideEncoding(bytes) ? Buffer.from(readText(reading)) : bufferOf(bytes)
    this.view = viewOf(this.bytes)
  }

  describePlace(offset: number): string {
    if (this.binary) return `byte ${offset}`
    let line = 1
    for (let i = 0; i < offset; i++) line += Number(this.bytes[i] === NEWLINE)
    return `line ${line}`
  }

  fail(cause: string, remedy = COPY_AGAIN): never {
    return refuse(this.reading, { place: this.describePlace(this.offset), cause, remedy })
  }

  /** Moves past the next occurrence of some text, if there is one. */
  skipPast(text: string): boolean {
    const found = this.bytes.indexOf(text, this.offset, 'latin1')
    if (found >= 0) this.offset = found + text.length
    return found >= 0
  }

  cutShort(): never {
    this.offset = this.bytes.length
    return this.fail(`The file is truncated: it ends inside $${this.section}.`)
  }

  word(): string {
    const { bytes } = this
    let start = this.offset
    while (bytes[start] <= SPACE) start++
    let end = start
    while (bytes[end] > SPACE && end - start < 400) end++
    if (end === start) this.cutShort()
    this.offset = end
    return bytes.toString('latin1', start, end)
  }

  /** Leaves the cursor at the start of the next line, which is where binary data begins. */
  restOfLine(): string {
    const { bytes, offset } = this
    let end = offset
    while (end < bytes.length && bytes[end] !== NEWLINE && bytes[end] !== RETURN) end++
    this.offset = end + (bytes[end] === RETURN && bytes[end + 1] === NEWLINE ? 2 : 1)
    return decodePart(this.reading, bytes.subarray(offset, Math.min(end, offset + 1000))).trim()
  }

  /** A number that is text even in a binary file. */
  written(kind: 'whole number' | 'number' = 'whole number'): number {
    const word = this.word()
    const value = plainNumber(word)
    if (kind === 'number' ? !Number.isNaN(value) : Number.isInteger(value)) return value
    if (this.offset >= this.bytes.length) this.cutShort()
    return this.fail(
      word.startsWith('$')
        ? `$${this.section} ends before all that it announced.`
        : `${quoted(word)} stands where a ${kind} belongs.`,
    )
  }

  integer(): number {
    return this.binary ? this.view.getInt32(this.take(4), this.little) : this.written()
  }

  /** Gmsh's size_t. */
  size(): number {
    if (!this.binary || this.sizeBytes === 4) return this.integer()
    return Number(this.view.getBigUint64(this.take(8), this.little))
  }

  real(): number {
    return this.binary ? this.view.getFloat64(this.take(8), this.little) : this.written('number')
  }

  /** A count of things that follow, each of which takes two bytes at least. */
  count(value: number, limit: number, things: string): number {
    if (value < 0 || value > limit)
      checkCount(this.reading, value, limit, things, this.describePlace(this.offset))
    return 2 * value > this.bytes.length - this.offset ? this.cutShort() : value
  }

  list(count: number, read: () => number): number[] {
    const values: number[] = []
    while (values.length < count) values.push(read())
    return values
  }

  private take(length: number): number {
    if (this.offset + length > this.bytes.length) this.cutShort()
    this.offset += length
    return this.offset - length
  }
}
