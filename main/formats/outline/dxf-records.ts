// A DXF file as records: each is a type, and then pairs of a group code and a value (Autodesk's DXF reference).
import { quoted, type Point } from '../../../solver/index.ts'
import { iconv } from '../libraries.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import { bufferOf, COPY_AGAIN, refuse, wholeFile, type ReadContext } from '../read-context.ts'
import { decodeBytes, eachLine } from '../text/decode.ts'
import { fieldNumber } from '../text/numbers.ts'

export class DxfRecord {
  readonly reading: ReadContext
  readonly type: string
  readonly line: number
  readonly pairs: [code: number, value: string][] = []
  /** The vertices of an old-style polyline, or the entities of a block. */
  readonly members: DxfRecord[] = []

  constructor(reading: ReadContext, type: string, line: number) {
    this.reading = reading
    this.type = type
    this.line = line
  }

  fail(cause: string): never {
    return refuse(this.reading, { place: `line ${this.line}`, cause, remedy: COPY_AGAIN })
  }

  text(code: number): string {
    const value = this.pairs.find((pair) => pair[0] === code)?.[1] ?? ''
    return value.replace(/\\U\+([\da-f]{4})/gi, (_, digits: string) =>
      String.fromCharCode(parseInt(digits, 16)),
    )
  }

  numbers(code: number): number[] {
    return this.pairs.flatMap(([other, text]) => {
      if (other !== code) return []
      const value = fieldNumber(text)
      return Number.isNaN(value)
        ? this.fail(`In this ${this.type}, ${quoted(text)} stands where a number belongs.`)
        : value
    })
  }

  number(code: number, otherwise?: number): number {
    return this.numbers(code)[0] ?? otherwise ?? this.fail(`This ${this.type} lacks its group ${code}.`)
  }

  /** A point's y has the code of its x plus ten. */
  point(code: number): Point {
    return [this.number(code), this.number(code + 10)]
  }

  /** The parts that each begin with this code. */
  split(code: number): DxfRecord[] {
    const parts: DxfRecord[] = []
    for (const pair of this.pairs) {
      if (pair[0] === code) parts.push(new DxfRecord(this.reading, this.type, this.line))
      parts.at(-1)?.pairs.push(pair)
    }
    return parts
  }

  /** What comes before the first of these codes. */
  until(...codes: number[]): DxfRecord {
    const part = new DxfRecord(this.reading, this.type, this.line)
    for (const pair of this.pairs) {
      if (codes.includes(pair[0])) break
      part.pairs.push(pair)
    }
    return part
  }
}

export interface Drawing {
  header?: DxfRecord
  blocks: Map<string, DxfRecord>
  entities: DxfRecord[]
}

function drawingText(reading: ReadContext): string {
  const bytes = wholeFile(reading.source, FORMAT_LIMITS.documentBytes)
  const page = /\$DWGCODEPAGE\s+3\s+ANSI_(\d+)/i.exec(bufferOf(bytes).toString('latin1', 0, 8192))?.[1]
  return decodeBytes(
    bytes,
    [reading.reference.encoding, `cp${page}`].find((name) => name && iconv().encodingExists(name)),
  )
}

function readRecords(reading: ReadContext): DxfRecord[] {
  const records: DxfRecord[] = []
  let code: number | undefined
  eachLine(drawingText(reading), (line, number) => {
    const text = line.trim()
    if (records.at(-1)?.type === 'EOF' || (code === undefined && text === '')) return
    if (code === undefined) {
      if (!/^-?\d{1,4}$/.test(text))
        refuse(reading, {
          place: `line ${number}`,
          cause: `${quoted(text)} stands where a DXF group code belongs.`,
          remedy: COPY_AGAIN,
        })
      return void (code = Number(text))
    }
    if (code === 0) records.push(new DxfRecord(reading, text.toUpperCase(), number))
    else records.at(-1)?.pairs.push([code, text])
    code = undefined
  })
  return records
}

export function readDrawing(reading: ReadContext): Drawing {
  const drawing: Drawing = { blocks: new Map(), entities: [] }
  let section: string | undefined
  let list: DxfRecord[] | undefined
  for (const record of readRecords(reading)) {
    if (record.type === 'SECTION') {
      section = record.text(2).toUpperCase()
      if (section === 'HEADER') drawing.header = record
      list = section === 'ENTITIES' ? drawing.entities : undefined
    } else if (record.type === 'ENDSEC') section = list = undefined
    else if (record.type === 'BLOCK') {
      drawing.blocks.set(record.text(2).toUpperCase(), record)
      list = record.members
    } else if (record.type === 'VERTEX') list?.at(-1)?.members.push(record)
    else list?.push(record)
  }
  if (section !== undefined)
    refuse(reading, {
      cause: `The file is truncated: it ends inside its ${section.slice(0, 20)} section.`,
      remedy: COPY_AGAIN,
    })
  return drawing
}
