// TELEMAC's SELAFIN format: Fortran records, each between two copies of its length.
import { LIMITS, type Point } from '../../../solver/index.ts'
import type { MeshContent, NodeVariable } from '../content.ts'
import { indexEntry, systemOfCode } from '../coordinates/system.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import { plainName } from '../names.ts'
import { checkCount, COPY_AGAIN, counted, refuse, viewOf, warn, type ReadContext } from '../read-context.ts'
import { decodeBytes } from '../text/decode.ts'
import { parseUnit } from '../units.ts'
import { splitQuadrangle } from './builder.ts'

/** Its `variables` are those of the last frame. */
export interface Selafin extends MeshContent {
  /** The header's, whether or not it was added to the coordinates. */
  origin: Point
  frames: number
  frame(index: number): { time: number; variables: NodeVariable[] }
}

const TITLE_BYTES = 80
const BED_NAMES = [
  'bottom',
  'fond',
  'bathymetry',
  'bathymetrie',
  'bed',
  'bottom elevation',
  'bed elevation',
  'elevation',
]

export function isSelafin(head: Uint8Array): boolean {
  return head.length >= 4 && [false, true].some((little) => viewOf(head).getUint32(0, little) === TITLE_BYTES)
}

class Records {
  offset = 0
  readonly reading: ReadContext
  private readonly little: boolean

  constructor(reading: ReadContext) {
    this.reading = reading
    this.little = reading.source.read(0, 1)[0] === TITLE_BYTES
  }

  fail(cause: string): never {
    return refuse(this.reading, { place: `byte ${this.offset}`, cause, remedy: COPY_AGAIN })
  }

  cutShort(what: string): never {
    return this.fail(
      `The file is truncated: it ends after ${counted(this.reading.source.size)} bytes, in ${what}.`,
    )
  }

  nextLength(what: string): number {
    const bytes = this.reading.source.read(this.offset, 4)
    return bytes.length < 4 ? this.cutShort(what) : viewOf(bytes).getUint32(0, this.little)
  }

  bytes(length: number, what: string): Uint8Array {
    const found = this.nextLength(what)
    if (found !== length)
      this.fail(`The file is damaged: the record of ${what} has ${found} bytes where ${length} belong.`)
    if (this.offset + length + 8 > this.reading.source.size) this.cutShort(what)
    const record = this.reading.source.read(this.offset + 4, length + 4)
    if (record.length < length + 4) this.cutShort(what)
    if (viewOf(record).getUint32(length, this.little) !== length)
      this.fail(`The file is damaged: the record of ${what} does not end where it should.`)
    this.offset += length + 8
    return record.subarray(0, length)
  }

  integers(count: number, what: string): Int32Array {
    const view = viewOf(this.bytes(4 * count, what))
    return new Int32Array(count).map((_, i) => view.getInt32(4 * i, this.little))
  }

  /** The title's tag for the precision is often blank or wrong, so the record's own length decides. */
  reals(count: number, what: string): Float64Array {
    const double = this.nextLength(what) === 8 * count
    const view = viewOf(this.bytes((double ? 8 : 4) * count, what))
    const values = new Float64Array(count).map((_, i) =>
      double ? view.getFloat64(8 * i, this.little) : view.getFloat32(4 * i, this.little),
    )
    const bad = values.findIndex((value) => !Number.isFinite(value))
    if (bad >= 0) this.fail(`In ${what}, the value at node ${bad + 1} is not a finite number.`)
    return values
  }
}

function readNames(records: Records): { name: string; unit: string }[] {
  const [linear, quadratic] = records.integers(2, 'the number of variables')
  const count = checkCount(records.reading, linear + quadratic, FORMAT_LIMITS.variables, 'variables')
  return Array.from({ length: count }, () => {
    const bytes = records.bytes(32, 'the names of the variables')
    const [name, unit] = [bytes.subarray(0, 16), bytes.subarray(16)].map((part) =>
      decodeBytes(part.map((byte) => byte || 32)).trim(),
    )
    return { name, unit }
  })
}

/** Real files may end in a stray byte. */
function findFrames(
  records: Records,
  nodes: number,
  names: { name: string; unit: string }[],
): Pick<Selafin, 'frames' | 'frame'> {
  const start = records.offset
  const left = records.reading.source.size - start
  if (left < 4 || names.length === 0) return { frames: 0, frame: () => records.cutShort('frame 1') }
  const real = records.nextLength('a frame') === 8 ? 8 : 4
  records.bytes(real, 'the time of the first frame')
  const variableBytes = 8 + nodes * (records.nextLength('the first frame') === 8 * nodes ? 8 : 4)
  const frameBytes = real + 8 + names.length * variableBytes
  const frames = Math.floor(left / frameBytes)
  records.offset = start + frames * frameBytes
  if (frames === 0 || (left % frameBytes >= 4 && records.nextLength('a frame') === real))
    records.cutShort(`frame ${frames + 1}`)
  if (left % frameBytes > 1024) records.fail('The file is damaged: what follows here is not a frame.')
  const frame: Selafin['frame'] = (index) => {
    records.offset = start + index * frameBytes
    const [time] = records.reals(1, `the time of frame ${index + 1}`)
    const first = records.offset
    const variables = names.map(({ name, unit }, i) => ({
      name,
      // The unit is free text, and is often a placeholder such as "??".
      unit: parseUnit(unit) && unit,
      read() {
        records.offset = first + i * variableBytes
        return records.reals(nodes, `the variable ${name}`)
      },
    }))
    return { time, variables }
  }
  return { frames, frame }
}

function readSizes(records: Records): [elements: number, nodes: number, corners: number] {
  const { reading } = records
  const [elements, nodes, corners] = records.integers(4, 'the size of the mesh')
  checkCount(reading, nodes, LIMITS.nodes, 'nodes')
  checkCount(reading, elements, FORMAT_LIMITS.triangles, 'elements')
  if (corners === 6)
    refuse(reading, {
      cause: 'This is a 3D SELAFIN file: its elements are prisms.',
      remedy: 'Use the 2D geometry or results file.',
    })
  if (elements === 0 || (corners !== 3 && corners !== 4))
    refuse(reading, {
      cause: `The mesh has no triangles or quadrangles: it has ${counted(elements)} elements of ${corners} nodes.`,
      remedy: 'Export a 2D mesh.',
    })
  return [elements, nodes, corners]
}

export function openSelafin(reading: ReadContext): Selafin {
  const records = new Records(reading)
  records.bytes(TITLE_BYTES, 'the title')
  const names = readNames(records)
  const parameters = records.integers(10, 'the parameters')
  if (parameters[9] === 1) records.bytes(24, 'the date')
  const [elements, nodes, corners] = readSizes(records)
  const numbers = records.integers(elements * corners, 'the elements')
  const stray = numbers.findIndex((node) => node < 1 || node > nodes)
  if (stray >= 0)
    refuse(reading, {
      place: `element ${Math.floor(stray / corners) + 1}`,
      cause: `It uses node ${numbers[stray]}, but the nodes are numbered from 1 to ${nodes}.`,
      remedy: COPY_AGAIN,
    })
  records.bytes(4 * nodes, 'the boundary numbers')
  const [originX, originY] = reading.reference.crs === 'local' ? [0, 0] : parameters.subarray(2, 4)
  const x = records.reals(nodes, 'the x coordinates').map((value) => value + originX)
  const y = records.reals(nodes, 'the y coordinates').map((value) => value + originY)
  if (originX !== 0 || originY !== 0)
    warn(reading, {
      cause: `The origin in the file's header, (${originX}, ${originY}), was added to its coordinates.`,
      remedy: 'Set "crs" to "local" to use them without it.',
    })

  let triangles = Uint32Array.from(numbers, (node) => node - 1)
  if (corners === 4) {
    const quadrangles = triangles
    triangles = new Uint32Array(6 * elements)
    for (let e = 0; e < elements; e++)
      triangles.set(splitQuadrangle(x, y, [...quadrangles.subarray(4 * e, 4 * e + 4)]), 6 * e)
  }
  const { frames, frame } = findFrames(records, nodes, names)
  if (frames === 0 && names.length > 0)
    warn(reading, {
      cause: 'The file names variables but has no frame of values: it may be cut short.',
      remedy: COPY_AGAIN,
    })
  const variables = frames > 0 ? frame(frames - 1).variables : []
  const [bottom] = BED_NAMES.flatMap((wanted) => variables.filter(({ name }) => plainName(name) === wanted))
  return {
    kind: 'mesh',
    format: 'SELAFIN',
    mesh: { x, y, triangles, bed: bottom?.read(), boundaries: [], materials: [] },
    bedUnit: bottom?.unit,
    // TELEMAC leaves the second parameter at 0. GDAL and Thalweg put the EPSG code there.
    system: indexEntry(parameters[1]) && systemOfCode(parameters[1]),
    variables,
    origin: [parameters[2], parameters[3]],
    frames,
    frame,
  }
}
