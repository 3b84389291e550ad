// Values at the nodes of a mesh, as a SELAFIN file of one frame in double precision.
import type { RawMesh } from '../../solver/index.ts'

function record(bytes: Buffer): Buffer[] {
  const length = Buffer.alloc(4)
  length.writeUInt32BE(bytes.length)
  return [length, bytes, length]
}

const text = (words: string, width: number): Buffer[] => record(Buffer.from(words.padEnd(width), 'latin1'))
const integers = (values: ArrayLike<number>): Buffer[] =>
  record(Buffer.from(Int32Array.from(values).buffer).swap32())
const reals = (values: ArrayLike<number>): Buffer[] =>
  record(Buffer.from(Float64Array.from(values).buffer).swap64())

/** Names have up to 16 letters. */
export function nodalFile(
  { x, y, triangles }: Pick<RawMesh, 'x' | 'y' | 'triangles'>,
  variables: Map<string, ArrayLike<number>>,
): Uint8Array {
  return Buffer.concat([
    ...text('SERAFIND'.padStart(80), 80),
    ...integers([variables.size, 0]),
    ...[...variables.keys()].flatMap((name) => text(name, 32)),
    ...integers([1, 0, 0, 0, 0, 0, 0, 0, 0, 0]),
    ...integers([triangles.length / 3, x.length, 3, 1]),
    ...integers(triangles.map((node) => node + 1)),
    ...integers(new Int32Array(x.length)),
    ...[x, y, [0], ...variables.values()].flatMap(reals),
  ])
}

/** Gathers a case's fields into one such file. */
export class NodalFields {
  readonly variables = new Map<string, ArrayLike<number>>()
  readonly #file: string

  constructor(file: string) {
    this.#file = file
  }

  /** A field that is the same everywhere is just its number. */
  add(variable: string, values: Float64Array): number | { file: string; variable: string } {
    if (values.every((value) => value === values[0])) return Number(values[0].toPrecision(7))
    this.variables.set(variable, values)
    return { file: this.#file, variable }
  }
}
