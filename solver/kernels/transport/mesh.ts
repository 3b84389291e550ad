// The cells and faces of solver/mesh/cells.ts, and what follows from their geometry alone.
import { first, pair, second } from '../common/simd'
import { Column, column, Table, table, unset } from './memory'
import { inner, scaled, storeSingles } from './pairs'

/** A symmetric 2 × 2 matrix. */
@unmanaged
export class Tensor {
  xx: f64
  xy: f64
  yy: f64

  @inline
  clear(): void {
    this.xx = this.xy = this.yy = 0
  }

  @inline
  addSquare(a: v128, weight: f64): void {
    this.xx += weight * first(a) * first(a)
    this.xy += weight * first(a) * second(a)
    this.yy += weight * second(a) * second(a)
  }

  @inline
  times(a: v128): v128 {
    return pair(this.xx * first(a) + this.xy * second(a), this.xy * first(a) + this.yy * second(a))
  }

  /** In 1D the matrix has rank 1, and this gives its pseudo-inverse. */
  invert(): void {
    const xx = this.xx
    const trace = xx + this.yy
    const determinant = xx * this.yy - this.xy * this.xy
    if (determinant > 1e-12 * trace * trace) {
      this.xx = this.yy / determinant
      this.xy = -this.xy / determinant
      this.yy = xx / determinant
    } else if (trace > 0) {
      this.xx /= trace * trace
      this.xy /= trace * trace
      this.yy /= trace * trace
    }
  }
}

/** One for each entry of `around`. */
@unmanaged
export class Neighbour {
  /** The least-squares gradient is the sum of these times the differences. */
  slopeX: f32
  slopeY: f32
  /** The byte offset of its parcel in this window, or of the cell's own if it is no guide. */
  parcel: u32
  /** m³/s of its water that come to the cell in this window, by flow and by mixing. */
  pull: f32
}

export let cellCount: i32 = 0
export let faceCount: i32 = 0
export let x = unset<Column<f64>>()
export let y = unset<Column<f64>>()
export let area = unset<Column<f64>>()
export let left = unset<Column<i32>>()
export let right = unset<Column<i32>>()
export let normalX = unset<Column<f64>>()
export let normalY = unset<Column<f64>>()
export let faceLength = unset<Column<f64>>()
export let aroundStart = unset<Column<i32>>()
export let aroundCell = unset<Column<i32>>()
export let aroundFace = unset<Column<i32>>()

export let neighbours = unset<Table<Neighbour>>()
/** Turns a cell's sum of discharge × normal into the unit discharge that fits its faces best. */
export let dischargeFit = unset<Table<Tensor>>()

/** Runs of consecutive cells form blocks, which sleep and wake as one. */
export let blockShift: i32 = 0
export let blockCount: i32 = 0
/** Block b, and those that share a face with it, are the entries from `nearStart[b]` up to `nearStart[b + 1]`. */
export let nearStart = unset<Column<i32>>()
export let nearBlocks = unset<Column<i32>>()

export function reserveMesh(cells: i32, faces: i32): void {
  cellCount = cells
  faceCount = faces
  x = column<f64>(cells)
  y = column<f64>(cells)
  area = column<f64>(cells)
  left = column<i32>(faces)
  right = column<i32>(faces)
  normalX = column<f64>(faces)
  normalY = column<f64>(faces)
  faceLength = column<f64>(faces)
  aroundStart = column<i32>(cells + 1)
  aroundCell = column<i32>(2 * faces)
  aroundFace = column<i32>(2 * faces)
  neighbours = table<Neighbour>(2 * faces)
  dischargeFit = table<Tensor>(cells)
  // About √cells / 4 cells in a block.
  blockShift = max(3, (32 - clz(cells)) / 2 - 2)
  blockCount = ((cells - 1) >> blockShift) + 1
}

// @inline
export function blockEnd(block: i32): i32 {
  return min((block + 1) << blockShift, cellCount)
}

// @inline
export function edge(from: i32, to: i32): v128 {
  return pair(x[to] - x[from], y[to] - y[from])
}

// @inline
export function normal(face: i32): v128 {
  return pair(normalX[face], normalY[face])
}

/** A link joins two cells through a structure. It has no length, and comes after the mesh's own faces. */
// @inline
export function isLink(face: i32): bool {
  return faceLength[face] == 0
}

/** Call it once the columns above are filled. */
export function prepareMesh(): void {
  for (let cell = 0; cell < cellCount; cell++) fitCell(cell)
  nearStart = column<i32>(blockCount + 1)
  nearBlocks = column<i32>(2 * faceCount + blockCount)
  const listedBy = column<i32>(blockCount)
  let count = 0
  for (let block = 0; block < blockCount; block++) {
    nearBlocks[count++] = block
    listedBy[block] = block + 1
    for (let k = aroundStart[block << blockShift]; k < aroundStart[blockEnd(block)]; k++) {
      const other = aroundCell[k] >> blockShift
      if (listedBy[other] != block + 1) nearBlocks[count++] = other
      listedBy[other] = block + 1
    }
    nearStart[block + 1] = count
  }
}

function fitCell(cell: i32): void {
  const fit = dischargeFit[cell]
  const from = aroundStart[cell]
  const to = aroundStart[cell + 1]
  for (let k = from; k < to; k++) {
    if (isLink(aroundFace[k])) continue
    const step = edge(cell, aroundCell[k])
    fit.addSquare(step, 1 / inner(step, step))
  }
  fit.invert()
  for (let k = from; k < to; k++) {
    if (isLink(aroundFace[k])) continue
    const step = edge(cell, aroundCell[k])
    storeSingles(changetype<usize>(neighbours[k]), fit.times(scaled(step, 1 / inner(step, step))))
  }
  fit.clear()
  for (let k = from; k < to; k++) fit.addSquare(normal(aroundFace[k]), faceLength[aroundFace[k]])
  fit.invert()
}
