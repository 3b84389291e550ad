// Lays a model out in the flow kernel's shared memory (solver/kernels/flow/layout.ts).
import { closedFaces, recordLayout, type RecordLayout } from '../record/layout.ts'
import * as at from '../kernels/flow/layout.ts'
import { ARRIVAL_DEPTH, WET_DEPTH } from '../base/limits.ts'
import type { Cells } from '../mesh/cells.ts'
import type { Model } from '../model/model.ts'
import { stepBounds, type StepBounds } from '../model/cell-steps.ts'
import { KNOTS, REFERENCE_MANNING } from '../model/tables/rating-table.ts'
import { LEAST_MANNING } from '../model/tables/cell-patch.ts'
import { bedTables, MEAN, type BedTables } from '../model/tables/tables.ts'
import { layMixing, mixingSizes } from './lay-mixing.ts'
import { layTerrain, terrainSizes } from './lay-terrain.ts'

export interface KernelCalls {
  runShares(count: number): void
  serve(rank: number): void
  dismiss(rank: number): void
  measureSpeeds(): void
  spreadSpeeds(reach: number): void
  wakeHalo(halo: number, hasten: boolean): void
  rateCells(): number
  countRates(greatest: number): void
  assignLevels(tickRate: number, top: number, halo: number): void
  listLevels(): void
  refreshCells(): void
  findLevels(tolerance: number): void
  findSheets(share: number): number
  repayOverdrafts(lowest: number, highest: number): void
}

/** A cell's entries in `state` start at `STRIDE` times its index. */
export const STRIDE = 8
export const [LEVEL, DEPTH, U, V, GAIN_X, GAIN_Y, GAIN, SINCE] = [0, 1, 2, 3, 4, 5, 6, 7]

/** What single precision may make of a level (m). */
const TABLE_ROUNDING = 1e-5

/** How far a limiter at the outline may overshoot, as a share of the gradient's range. */
const OUTLINE_SLACK = 0.05

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): KernelCalls {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as KernelCalls
}

export class FlowKernel {
  readonly memory: WebAssembly.Memory
  readonly calls: KernelCalls
  readonly layout: RecordLayout
  /** The header, by an address / 4 and / 8. */
  readonly ints: Uint32Array
  readonly doubles: Float64Array
  readonly state: Float64Array
  readonly ground: Float64Array
  readonly track: Float64Array
  readonly hazard: Float64Array
  /** `COLUMN_BYTES` for each cell. */
  readonly columns: Float64Array
  /** Null and empty without a sub-grid bed. */
  readonly tables: BedTables | null
  readonly bias: Float64Array
  /** Empty at first order. */
  readonly slopes: Float64Array
  /** Volumes, in the order of `layout`. */
  readonly passed: Float64Array
  /** Empty but for central-upwind. */
  readonly exchange: Float64Array
  readonly levels: Uint8Array
  readonly speeds: Float64Array
  private readonly sizes: Map<number, number>

  constructor(model: Model, cells: Cells, module: WebAssembly.Module, threads: number) {
    const { count, faces } = cells
    const central = model.flow.scheme === 'central-upwind'
    const sloped = central || model.flow.order === 2 ? 1 : 0
    this.layout = recordLayout(model, cells)
    const { subgrid, viscosity } = model
    this.tables = subgrid && bedTables({ ...model, subgrid }, model.friction, cells)
    this.sizes = new Map([
      [at.SHARES, at.SHARE_BYTES * threads],
      [at.HISTOGRAM, 4 * at.BINS_PER_OCTAVE * at.LEVELS],
      [at.STATE, 64 * count],
      [at.GROUND, 64 * count],
      [at.TRACK, 32 * count],
      [at.SLOPE, 96 * count * sloped],
      [at.SHAPE, 64 * count * sloped],
      [at.POSITION, 16 * count * sloped],
      [at.FACE, 32 * faces.count],
      [at.REACH, 16 * faces.count * sloped],
      [at.PASSED, 8 * this.layout.length],
      [at.EXCHANGE, central ? 8 * faces.count : 0],
      [at.AROUND_START, 4 * (count + 1)],
      [at.AROUND, 8 * faces.count],
      [at.FIRST_FACE, 4 * (count + 1)],
      [at.FIRST_TOUCH, 4 * (count + 1)],
      [at.CELL_LIST, 4 * count],
      [at.FACE_LIST, 4 * faces.count],
      [at.LEVEL, count],
      [at.RING, count],
      [at.SPEED, 16 * count],
      [at.NEAR_SPEED, 16 * count],
      [at.RATE, 8 * count],
      [at.COLUMN, at.COLUMN_BYTES * count],
      [at.HAZARD, 32 * count],
      ...(subgrid ? terrainSizes(cells) : []),
      ...(viscosity ? mixingSizes(cells) : []),
    ])
    const header = new Uint32Array(at.HEADER_END / 4)
    let end = at.HEADER_END
    for (const [field, size] of this.sizes) {
      header[field / 4] = end
      end += 128 * Math.ceil(size / 128)
    }
    const pages = Math.ceil(end / 65536)
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true })
    this.calls = instantiate(module, this.memory)
    this.ints = new Uint32Array(this.memory.buffer, 0, header.length)
    this.doubles = new Float64Array(this.memory.buffer, 0, header.length / 2)
    this.ints.set(header)
    this.state = this.doublesOf(at.STATE)
    this.ground = this.doublesOf(at.GROUND)
    this.track = this.doublesOf(at.TRACK)
    this.hazard = this.doublesOf(at.HAZARD)
    this.columns = this.doublesOf(at.COLUMN)
    this.bias = this.doublesOf(at.BIAS)
    this.slopes = this.doublesOf(at.SLOPE)
    this.passed = this.doublesOf(at.PASSED)
    this.exchange = this.doublesOf(at.EXCHANGE)
    this.speeds = this.doublesOf(at.SPEED)
    this.levels = new Uint8Array(this.memory.buffer, this.ints[at.LEVEL / 4], count)

    const bounds = stepBounds(cells, model.mesh.kind, model.flow)
    this.laySettings(model, count)
    this.layCells(model, cells, bounds)
    const closed = closedFaces(model, cells)
    this.layFaces(cells, this.tables ? [] : closed)
    if (sloped) this.layShapes(model, cells, bounds)
    if (viscosity) layMixing(this, model.mesh, cells, viscosity, bounds.wave)
    if (this.tables) {
      layTerrain(this, cells, this.tables, closed)
      this.calls.findLevels(TABLE_ROUNDING)
      this.calls.findSheets(1)
    } else if (sloped) {
      // Gradients would reach across a closed face, so its cells have none.
      const shape = this.doublesOf(at.SHAPE)
      for (const f of closed) for (const i of [faces.left[f], faces.right[f]]) shape.fill(0, 8 * i, 8 * i + 3)
    }
    this.calls.refreshCells()
  }

  /** The level under which a cell is dry. */
  floorOf(cell: number): number {
    return this.tables ? this.tables.cells.floor[cell] : this.ground[8 * cell]
  }

  /** The share of a cell's area that is wet, by which its mean depth rises with its level. */
  wetShare(cell: number): number {
    if (!this.tables) return 1
    const sheet = this.column(cell, at.COLUMN_SHEET)
    return 1 / (sheet + (1 - sheet) / this.tables.cells.wetShare(cell, this.state[STRIDE * cell + DEPTH]))
  }

  /** The volume (m³) for each metre that a cell's level rises now. */
  wetArea(cell: number): number {
    return Math.max(this.wetShare(cell), 1e-3) / this.ground[8 * cell + 1]
  }

  /** The rate at which the kernel damps a cell that holds only a puddle. */
  puddleRate(cell: number): number {
    const depth = Math.max(this.state[STRIDE * cell + DEPTH], at.DRY)
    if (depth >= at.PUDDLE || this.column(cell, at.COLUMN_SHEET) > 0) return 0
    const puddle = Math.min(at.PUDDLE, at.PUDDLE_SHARE * this.tables!.cells.at(cell, KNOTS - 1, MEAN))
    return this.ground[8 * cell + 2] * at.PUDDLE_WAVE * Math.max(0, (puddle / depth) ** 2 - 1)
  }

  column(cell: number, field: number): number {
    return this.columns[(cell * at.COLUMN_BYTES + field) >> 3]
  }

  floatsOf(field: number): Float32Array {
    return new Float32Array(this.memory.buffer, this.ints[field / 4], this.sizes.get(field)! / 4)
  }

  doublesOf(field: number): Float64Array {
    return new Float64Array(this.memory.buffer, this.ints[field / 4], (this.sizes.get(field) ?? 0) / 8)
  }

  intsOf(field: number): Uint32Array {
    return new Uint32Array(this.memory.buffer, this.ints[field / 4], this.sizes.get(field)! / 4)
  }

  private laySettings({ mesh, flow, friction, gravity, subgrid }: Model, count: number): void {
    this.ints[at.CELL_COUNT / 4] = count
    this.ints[at.IS_CHANNEL / 4] = Number(mesh.kind === 'channel')
    this.ints[at.IS_SECOND_ORDER / 4] = Number(flow.order === 2)
    this.ints[at.IS_CENTRAL_UPWIND / 4] = Number(flow.scheme === 'central-upwind')
    this.ints[at.FRICTION_LAW / 4] = !friction ? 0 : friction.law === 'manning' ? 1 : 2
    this.ints[at.IS_SUBGRID / 4] = Number(!!subgrid)
    this.doubles[at.WET / 8] = WET_DEPTH
    this.ints[at.IS_FINAL / 4] = 1
    this.doubles[at.GRAVITY / 8] = gravity
    this.doubles[at.THETA / 8] = flow.theta
    this.doubles[at.ARRIVAL / 8] = ARRIVAL_DEPTH
    this.doubles[at.WEIGHT / 8] = 1
  }

  private layCells({ bed, initial, friction, gravity }: Model, cells: Cells, bounds: StepBounds): void {
    const { state, ground, track } = this
    const { count, nodeOf, area, walls } = cells
    for (let i = 0; i < count; i++) {
      const node = nodeOf[i]
      const depth = initial.depth[node]
      const u = depth > at.DRY ? initial.u[node] : 0
      const v = depth > at.DRY ? initial.v[node] : 0
      state[STRIDE * i + LEVEL] = initial.level[node]
      state[STRIDE * i + DEPTH] = depth
      state[STRIDE * i + U] = u
      state[STRIDE * i + V] = v
      ground[8 * i] = bed[node]
      ground[8 * i + 1] = 1 / area[i]
      ground[8 * i + 2] = bounds.wave[i]
      ground[8 * i + 3] = bounds.drift[i]
      if (friction) {
        const value = friction.values[node]
        // A table's conveyance has the cell's friction in it, down to the least that it allows.
        const manning = this.tables ? REFERENCE_MANNING * Math.min(1, value / LEAST_MANNING) : value
        ground[8 * i + 4] =
          friction.law === 'manning' ? gravity * manning * manning : 12 / Math.max(value, 1e-100)
      }
      track[4 * i + 2] = Infinity
      this.hazard[4 * i + 3] = -Infinity
    }
    for (let f = 0; f < walls.count; f++) {
      ground[8 * walls.cell[f] + 6] = walls.length[f] * walls.nx[f]
      ground[8 * walls.cell[f] + 7] = walls.length[f] * walls.ny[f]
    }
  }

  private layFaces({ count, faces, around }: Cells, closed: Iterable<number>): void {
    const { left, right, length, nx, ny } = faces
    const ends = this.intsOf(at.FACE)
    const geometry = this.doublesOf(at.FACE)
    const firstFace = this.intsOf(at.FIRST_FACE).fill(faces.count)
    const firstTouch = this.intsOf(at.FIRST_TOUCH).fill(faces.count)
    for (let f = faces.count - 1; f >= 0; f--) {
      ends[8 * f] = left[f]
      ends[8 * f + 1] = right[f]
      geometry[4 * f + 1] = length[f]
      geometry[4 * f + 2] = nx[f]
      geometry[4 * f + 3] = ny[f]
      firstFace[left[f]] = firstTouch[right[f]] = f
    }
    for (const f of closed) geometry[4 * f + 1] = 0
    for (let i = count - 1; i >= 0; i--) {
      firstFace[i] = Math.min(firstFace[i], firstFace[i + 1])
      firstTouch[i] = Math.min(firstTouch[i], firstTouch[i + 1])
    }
    this.intsOf(at.AROUND_START).set(around.start)
    this.intsOf(at.AROUND).set(around.cell)
  }

  private layShapes({ mesh }: Model, cells: Cells, bounds: StepBounds): void {
    const { count, x, y, faces, around } = cells
    const { ground } = this
    const shape = this.doublesOf(at.SHAPE)
    const position = this.doublesOf(at.POSITION)
    const reach = this.doublesOf(at.REACH)
    const channel = mesh.kind === 'channel' ? mesh.faces : null
    for (let f = 0; f < faces.count; f++) {
      const i = faces.left[f]
      const j = faces.right[f]
      reach[2 * f] = channel ? channel[j] - x[i] : (x[j] - x[i]) / 2
      reach[2 * f + 1] = channel ? x[j] - channel[j] : (y[j] - y[i]) / 2
    }
    for (let i = 0; i < count; i++) {
      let xx = 0,
        xy = 0,
        yy = 0,
        length = 0,
        rise = 0
      for (let k = around.start[i]; k < around.start[i + 1]; k++) {
        const j = around.cell[k]
        xx += (x[j] - x[i]) ** 2
        xy += (x[j] - x[i]) * (y[j] - y[i])
        yy += (y[j] - y[i]) ** 2
        length += faces.length[around.face[k]]
        rise += (faces.length[around.face[k]] * (ground[8 * j] - ground[8 * i])) / 2
      }
      position[2 * i] = x[i]
      position[2 * i + 1] = y[i]
      const determinant = xx * yy - xy * xy
      if (!channel && determinant > 1e-12 * xx * yy) {
        shape[8 * i] = yy / determinant
        shape[8 * i + 1] = -xy / determinant
        shape[8 * i + 2] = xx / determinant
        shape[8 * i + 3] = 0.5
      } else if (channel && i > 0 && i < count - 1) {
        shape[8 * i] = 1 / xx
        shape[8 * i + 3] = (x[i] - channel[i]) / Math.min(x[i] - x[i - 1], x[i + 1] - x[i])
      }
      shape[8 * i + 5] = bounds.perimeter[i]
      shape[8 * i + 6] = bounds.width[i]
      shape[8 * i + 7] = length > 0 ? -rise / length : 0
    }
    for (const outer of [cells.walls, cells.open])
      for (const i of outer.cell) shape[8 * i + 4] = OUTLINE_SLACK
  }
}
