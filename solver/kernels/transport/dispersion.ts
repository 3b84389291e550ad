// Dispersion as a volume (m³/s) that each face swaps both ways: the weights of linear finite elements.
// An anisotropic tensor or an obtuse triangle gives some faces a negative weight, which only the limiter may apply.
import { Column, column, Table, table, TINY, unset } from './memory'
import { area, cellCount, faceCount, left, right, Tensor } from './mesh'
import { inner, larger, smaller } from './pairs'
import { leastVolume, meanVolume, span, velocity } from './flow-state'

/** A face's weight is its tensor here, contracted with depth × the dispersion tensor. */
export let stiffness = unset<Table<Tensor>>()
/** Manning's n, or Nikuradse's roughness height. */
export let roughness = unset<Column<f64>>()
/** m²/s in each cell, where it does not follow the flow. The caller may change it for each window. */
export let isotropic = unset<Column<f64>>()
/** m²/s in each cell. */
export let dispersion = unset<Table<Tensor>>()
export let swaps = unset<Column<f64>>()
/** What central-upwind's flux swaps through each face in the window (m³). */
export let exchange = unset<Column<f64>>()
/** Each cell's sum of positive weights. */
export let mixing = unset<Column<f64>>()

export let disperses: bool = false
let followsFlow: bool = false
export let exchanges: bool = false
let along: f64 = 0
let across: f64 = 0
let gravity: f64 = 0
let nikuradse: bool = false
let mixedDepth = unset<Column<f64>>()

export function reserveDispersion(constant: f64, alongFlow: f64, acrossFlow: f64, withExchange: bool): void {
  isotropic = column<f64>(cellCount)
  for (let cell = 0; cell < cellCount; cell++) isotropic[cell] = constant
  along = alongFlow
  across = acrossFlow
  followsFlow = along > 0 || across > 0
  disperses = followsFlow || constant > 0
  exchanges = withExchange
  stiffness = table<Tensor>(disperses ? faceCount : 0)
  dispersion = table<Tensor>(cellCount)
  roughness = column<f64>(cellCount)
  mixedDepth = column<f64>(cellCount)
  swaps = column<f64>(faceCount)
  exchange = column<f64>(exchanges ? faceCount : 0)
  mixing = column<f64>(cellCount)
}

export function setFriction(g: f64, isNikuradse: bool): void {
  gravity = g
  nikuradse = isNikuradse
}

/** Shear velocity over velocity: the root of solver/model/friction.ts. */
function shearShare(depth: f64, rough: f64): f64 {
  if (!nikuradse) return rough * sqrt(gravity / Math.cbrt(depth))
  return rough > 0 ? sqrt(gravity) / (18 * Math.log10(larger((12 * depth) / rough, Math.E))) : 0
}

/** The tensor of Fischer and others (1979), chapter 5: multiples of depth × shear velocity. Needs the velocities. */
function findTensors(): void {
  for (let cell = 0; cell < cellCount; cell++) {
    const tensor = dispersion[cell]
    tensor.xx = tensor.yy = isotropic[cell]
    tensor.xy = 0
    const depth = meanVolume(cell) / area[cell]
    // Water can mix no faster than a cell's least volume allows, or a drying cell would need endless steps.
    mixedDepth[cell] = smaller(depth, (2 * leastVolume(cell)) / area[cell])
    if (!followsFlow) continue
    const u = velocity[cell]
    const speed = sqrt(inner(u, u))
    if (speed < 1e-30 || depth < 1e-30) continue
    const length = depth * shearShare(depth, roughness[cell])
    tensor.xx = tensor.yy = across * length * speed
    tensor.addSquare(u, ((along - across) * length) / speed)
  }
}

export function findSwaps(): void {
  if (disperses) findTensors()
  mixing.clear(cellCount)
  for (let face = 0; face < faceCount; face++) {
    const i = left[face]
    const j = right[face]
    let weight = disperses ? weightOf(face, i, j) : 0
    if (exchanges) weight += exchange[face] / span
    swaps[face] = weight
    if (weight == 0) continue
    mixing[i] += larger(weight, 0)
    mixing[j] += larger(weight, 0)
  }
}

// @inline
function weightOf(face: i32, i: i32, j: i32): f64 {
  const product = mixedDepth[i] * mixedDepth[j]
  if (product < TINY) return 0
  const a = dispersion[i]
  const b = dispersion[j]
  const g = stiffness[face]
  // The harmonic mean of the depths, times the mean of the tensors.
  const sum = g.xx * (a.xx + b.xx) + 2 * g.xy * (a.xy + b.xy) + g.yy * (a.yy + b.yy)
  return (sum * product) / (mixedDepth[i] + mixedDepth[j])
}
