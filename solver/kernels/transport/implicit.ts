// Orders the implicit cells so that each comes after those that feed it. One sweep then solves backward Euler.
import { Column, column, unset } from './memory'
import { aroundCell, aroundFace, aroundStart, cellCount } from './mesh'
import { implicit, implicitCount, levels, typicalLevel } from './time-levels'
import { smaller } from './pairs'
import { discharge } from './flow-state'

const UNSEEN: u8 = 0
const GROUPED: u8 = 1
const ON_PATH: u8 = 2
const ORDERED: u8 = 3

/** The implicit cells, upstream first. */
export let upwindOrder = unset<Column<i32>>()
let orderedCount: i32 = 0
let marks = unset<Column<u8>>()
let path = unset<Column<i32>>()
/** Each cell's next entry of `around`. */
let cursors = unset<Column<i32>>()

export function reserveImplicit(): void {
  upwindOrder = column<i32>(cellCount)
  marks = column<u8>(cellCount)
  path = column<i32>(cellCount)
  cursors = column<i32>(cellCount)
}

/** m³/s into a cell through one of its entries of `around`. */
// @inline
export function inflowAt(cell: i32, entry: i32): f64 {
  const flow = discharge[aroundFace[entry]]
  return flow * <f64>(2 * i32(aroundCell[entry] < cell) - 1)
}

export function orderImplicitCells(): void {
  if (implicitCount == 0) return
  marks.clear(cellCount)
  orderedCount = 0
  for (let cell = 0; cell < cellCount; cell++) if (implicit[cell] && marks[cell] == UNSEEN) levelGroup(cell)
  for (let cell = 0; cell < cellCount; cell++) if (implicit[cell] && marks[cell] == GROUPED) orderFrom(cell)
}

/** Implicit cells that pass water to each other step together, and as often as any cell that they border. */
function levelGroup(seed: i32): void {
  let level = typicalLevel
  let count = 0
  path[count++] = seed
  marks[seed] = GROUPED
  for (let head = 0; head < count; head++) {
    const cell = path[head]
    cursors[cell] = aroundStart[cell]
    for (let k = aroundStart[cell]; k < aroundStart[cell + 1]; k++) {
      const other = aroundCell[k]
      if (discharge[aroundFace[k]] == 0) continue
      if (!implicit[other]) level = max(level, <i32>levels[other])
      else if (marks[other] == UNSEEN) {
        marks[other] = GROUPED
        path[count++] = other
      }
    }
  }
  for (let k = 0; k < count; k++) levels[path[k]] = <u8>level
}

/** Depth first, going upstream. */
function orderFrom(seed: i32): void {
  let top = 0
  path[0] = seed
  marks[seed] = ON_PATH
  while (top >= 0) {
    const cell = path[top]
    const entry = cursors[cell]
    if (entry == aroundStart[cell + 1]) {
      marks[cell] = ORDERED
      upwindOrder[orderedCount++] = cell
      top--
      continue
    }
    const other = aroundCell[entry]
    if (!implicit[other] || marks[other] == ORDERED || inflowAt(cell, entry) <= 0) cursors[cell] = entry + 1
    else if (marks[other] == ON_PATH) top = cancelLoop(other, top)
    else {
      marks[other] = ON_PATH
      path[++top] = other
    }
  }
}

/** Takes out the water that only circles among implicit cells, which changes no volume. Returns the path's new top. */
function cancelLoop(start: i32, top: i32): i32 {
  let bottom = top
  while (path[bottom] != start) bottom--
  let circling = Infinity
  for (let k = bottom; k <= top; k++) circling = smaller(circling, inflowAt(path[k], cursors[path[k]]))
  for (let k = bottom; k <= top; k++) {
    const entry = cursors[path[k]]
    discharge[aroundFace[entry]] -= aroundCell[entry] < path[k] ? circling : -circling
    if (k > bottom) marks[path[k]] = GROUPED
  }
  return bottom
}
