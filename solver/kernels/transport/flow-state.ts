// The water during one window of the flow record: constant discharges, and volumes linear in time.
import { add, first, second, swap } from '../common/simd'
import { Column, column, TINY, unset } from './memory'
import { area, cellCount, dischargeFit, faceCount, left, normal, right } from './mesh'
import { larger, parts, scaled, smaller } from './pairs'

/** The window's length (s). */
export let span: f64 = 0
/** m³ at the window's start, and m³/s. */
export let volume = unset<Column<f64>>()
export let growth = unset<Column<f64>>()
/** m³/s through each face, from left to right. */
export let discharge = unset<Column<f64>>()
/** m³/s out of and into each cell. */
export let traffic = unset<Column<v128>>()
export let velocity = unset<Column<v128>>()

export function reserveWater(): void {
  volume = column<f64>(cellCount)
  growth = column<f64>(cellCount)
  discharge = column<f64>(faceCount)
  traffic = column<v128>(cellCount)
  velocity = column<v128>(cellCount)
}

/**
 * Takes a window's volumes (m³): the faces' in `discharge`, the boundaries' and sources' in `traffic`.
 * Returns the greatest depth of water (m) that enters and leaves any cell.
 */
export function loadWindow(seconds: f64): f64 {
  span = seconds
  const perSecond = 1 / seconds
  sumFaces(perSecond)
  let most: f64 = 0
  for (let cell = 0; cell < cellCount; cell++) {
    const passed = traffic[cell]
    traffic[cell] = scaled(passed, perSecond)
    growth[cell] = (second(passed) - first(passed)) * perSecond
    const total = first(passed) + second(passed)
    if (total > most * area[cell]) most = total / area[cell]
  }
  return most
}

function sumFaces(perSecond: f64): void {
  const sums = traffic
  const discharges = discharge
  for (let face = 0; face < faceCount; face++) {
    const passed = discharges[face]
    if (passed == 0) continue
    discharges[face] = passed * perSecond
    const each = parts(passed)
    const i = left[face]
    const j = right[face]
    sums[i] = add(sums[i], each)
    sums[j] = add(sums[j], swap(each))
  }
}

/** Moves the volumes to the window's end. */
export function leaveWindow(seconds: f64): void {
  for (let cell = 0; cell < cellCount; cell++) volume[cell] = volumeAt(cell, seconds)
}

// @inline
export function volumeAt(cell: i32, elapsed: f64): f64 {
  return volume[cell] + growth[cell] * elapsed
}

// @inline
export function leastVolume(cell: i32): f64 {
  return larger(smaller(volume[cell], volumeAt(cell, span)), 0)
}

// @inline
export function meanVolume(cell: i32): f64 {
  return larger(volumeAt(cell, span / 2), 0)
}

/** The velocity in each cell that fits the discharges through its faces best. */
export function findVelocities(): void {
  const sums = velocity
  sums.clear(cellCount)
  for (let face = 0; face < faceCount; face++) {
    if (discharge[face] == 0) continue
    const along = scaled(normal(face), discharge[face])
    const i = left[face]
    const j = right[face]
    sums[i] = add(sums[i], along)
    sums[j] = add(sums[j], along)
  }
  for (let cell = 0; cell < cellCount; cell++) {
    const held = meanVolume(cell)
    sums[cell] = scaled(dischargeFit[cell].times(sums[cell]), held > TINY ? area[cell] / held : 0)
  }
}
