// The caller's side of solver/kernels/transport. Addresses are bytes in the kernel's memory.
import { RunError } from '../base/errors.ts'
import { WET_DEPTH } from '../base/limits.ts'
import { reorder, type Cells } from '../mesh/cells.ts'
import type { Model } from '../model/model.ts'
import { faceStiffness } from './stiffness.ts'

/** The places of doubles in the kernel's records (substance.ts). */
export const PARCEL = { size: 12, value: 0, gain: 2 } as const
export const HISTORY = { size: 5, peak: 0, arrival: 3, timeAbove: 4 } as const
export const SUBSTANCE = { size: 6, rest: 0, low: 1, high: 2, least: 4, scale: 5 } as const
export const RUNGS = 8
/** The level of a cell that is dry and passes no water. */
export const IDLE = 255

type MeshColumn = 'x' | 'y' | 'area' | 'left' | 'right' | 'normalX' | 'normalY' | 'faceLength'
type AroundColumn = 'aroundStart' | 'aroundCell' | 'aroundFace'
type WaterColumn = 'volume' | 'growth' | 'discharge' | 'traffic' | 'supply' | 'velocity' | 'exchange'
type OtherColumn = 'stiffness' | 'roughness' | 'dispersion' | 'isotropic' | 'watched' | 'levels'
type ColumnName = MeshColumn | AroundColumn | WaterColumn | OtherColumn

interface Exports extends Record<
  ColumnName | 'finestLevel' | 'typicalLevel' | 'implicitCount',
  { value: number }
> {
  reserveCells(cells: number, faces: number, watchedFaces: number, wetDepth: number): void
  reserveScheme(order: number, constant: number, along: number, across: number, exchanges: boolean): void
  reserveSubstance(threshold: number, watchedFaces: number): number
  setFriction(gravity: number, nikuradse: boolean): void
  prepareMesh(): void
  loadWindow(seconds: number): number
  leaveWindow(seconds: number): void
  planWindow(leastRounds: number): number
  findVelocities(): void
  setTypicalSteps(steps: number): void
  setObserving(on: boolean): void
  setClock(intoWindow: number, intoRun: number): void
  beginSteps(substance: number, coarsest: number, round: number): void
  countPassages(substance: number, level: number, round: number, scale: number): void
  endSteps(substance: number, coarsest: number, round: number): void
  touch(substance: number, cell: number): void
  wakeAll(substance: number): void
  settle(substance: number): number
  rescale(substance: number): void
  observeCell(substance: number, cell: number, intoWindow: number, time: number, seconds: number): void
  observeAll(substance: number, intoWindow: number, time: number, seconds: number): void
  observeSleepers(substance: number): void
}

/** One instance of the kernel, with a model's cells in its memory. */
export class Kernel {
  readonly run: Exports
  readonly exchanges: boolean
  readonly disperses: boolean
  private readonly memory = new WebAssembly.Memory({ initial: 16, maximum: 65536, shared: true })

  constructor(
    module: WebAssembly.Module,
    model: Model,
    cells: Cells,
    watchedFaces: number[],
    closed: Uint32Array,
  ) {
    const run = new WebAssembly.Instance(module, { env: { memory: this.memory } })
      .exports as unknown as Exports
    const { order, dispersion, method } = model.transport
    // A channel's own dispersion is set for each window, in place of this 1.
    const constant = typeof dispersion === 'number' ? dispersion : Number(!('along' in dispersion))
    const { along, across } =
      typeof dispersion === 'object' && 'along' in dispersion ? dispersion : { along: 0, across: 0 }
    const { faces, around } = cells
    this.run = run
    this.exchanges = method === 'every-step' && model.flow.scheme === 'central-upwind'
    this.disperses = constant + along + across > 0
    reserving(() => {
      run.reserveCells(cells.count, faces.count, watchedFaces.length, WET_DEPTH)
      run.reserveScheme(method === 'particles' ? 1 : order, constant, along, across, this.exchanges)
    })
    this.fill({ x: cells.x, y: cells.y, area: cells.area, left: faces.left, right: faces.right })
    this.fill({ normalX: faces.nx, normalY: faces.ny, faceLength: faces.length })
    this.fill({ aroundStart: around.start, aroundCell: around.cell, aroundFace: around.face })
    this.fill({ watched: Uint32Array.from(watchedFaces) })
    if (this.disperses) this.fill({ stiffness: faceStiffness(model.mesh, cells, closed) })
    if (model.friction) this.fill({ roughness: reorder(model.friction.values, cells.nodeOf) })
    run.setFriction(model.gravity, model.friction?.law === 'nikuradse')
    reserving(() => run.prepareMesh())
  }

  column(name: ColumnName, length: number): Float64Array {
    return this.doubles(this.run[name].value, length)
  }

  doubles(address: number, length: number): Float64Array {
    return new Float64Array(this.memory.buffer, address >>> 0, length)
  }

  words(address: number, length: number): Uint32Array {
    return new Uint32Array(this.memory.buffer, address >>> 0, length)
  }

  bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address >>> 0, length)
  }

  private fill(columns: Partial<Record<ColumnName, Float64Array | Uint32Array>>): void {
    for (const [name, values] of Object.entries(columns)) {
      const address = this.run[name as ColumnName].value
      if (values instanceof Float64Array) this.doubles(address, values.length).set(values)
      else this.words(address, values.length).set(values)
    }
  }
}

/** The kernel traps when its memory is full. */
export function reserving<T>(reserve: () => T): T {
  try {
    return reserve()
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError)) throw error
    throw new RunError({
      cause: 'The transport needs more than the 4 GB of memory that it can use.',
      remedy: 'Use a coarser mesh, or share the substances among several scenarios.',
    })
  }
}
