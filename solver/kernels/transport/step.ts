// One tick of a round: the cells and faces of `coarsest` and every finer level begin a step, or end one.
import { elapsed, refreshRuns } from './activity'
import { swaps } from './dispersion'
import { inflowAt, upwindOrder } from './implicit'
import { Column, column, unset } from './memory'
import { aroundCell, aroundStart, blockShift, left, right } from './mesh'
import { IDLE, implicitCount, levels } from './time-levels'
import { larger } from './pairs'
import { carryAndAsk, carryPlainly, carryUpwind, correct, dissolve, findSlopes, finishCells, grant } from './passes'
import { ration } from './rationing'
import { faceLevels, faceSlots, finestLevel, passages, plain, secondOrder } from './schedule'
import { Substance } from './substance'
import { discharge, volumeAt } from './flow-state'

/** The faces of the sections. */
export let watched = unset<Column<i32>>()
let watchedCount: i32 = 0
/** m³/s into each cell through open faces and from sources. */
export let supply = unset<Column<f64>>()

export function reserveSteps(cells: i32, watchedFaces: i32): void {
  watchedCount = watchedFaces
  watched = column<i32>(watchedFaces)
  supply = column<f64>(cells)
}

// @inline
function stepOf(level: i32, round: f64): f64 {
  return round / <f64>(1 << level)
}

/** The round lasts `round` seconds. */
export function beginSteps(substance: Substance, coarsest: i32, round: f64): void {
  solveImplicitCells(substance, coarsest, round)
  refreshRuns(substance)
  const cells = substance.cellRuns
  const faces = substance.faceRuns
  if (plain) {
    for (let k = 0; k < faces.starts[1]; k += 2) carryPlainly(substance, faces.ranges[k], faces.ranges[k + 1], round)
    return
  }
  if (!secondOrder) {
    for (let level = coarsest; level <= finestLevel; level++)
      for (let k = faces.starts[level]; k < faces.starts[level + 1]; k += 2)
        carryUpwind(substance, faces.ranges[k], faces.ranges[k + 1], stepOf(level, round))
    return
  }
  for (let level = coarsest; level <= finestLevel; level++)
    for (let k = cells.starts[level]; k < cells.starts[level + 1]; k += 2)
      findSlopes(substance, cells.ranges[k], cells.ranges[k + 1], stepOf(level, round))
  for (let level = coarsest; level <= finestLevel; level++)
    for (let k = faces.starts[level]; k < faces.starts[level + 1]; k += 2)
      carryAndAsk(substance, faces.ranges[k], faces.ranges[k + 1], stepOf(level, round))
  for (let level = coarsest; level < finestLevel; level++)
    for (let k = cells.starts[level]; k < cells.starts[level + 1]; k += 2)
      ration(substance, cells.ranges[k], cells.ranges[k + 1], level, stepOf(level, round))
  const reached = substance.reachedRuns
  for (let k = reached.starts[coarsest]; k < reached.starts[finestLevel + 1]; k += 2)
    grant(substance, reached.ranges[k], reached.ranges[k + 1])
  for (let k = faces.starts[coarsest]; k < faces.starts[finestLevel + 1]; k += 2)
    correct(substance, faces.ranges[k], faces.ranges[k + 1])
}

/** Backward Euler: a cell mixes all that enters it in the step with what it holds, and passes that mixture on. */
function solveImplicitCells(substance: Substance, coarsest: i32, round: f64): void {
  for (let k = 0; k < implicitCount; k++) {
    const cell = upwindOrder[k]
    if (<i32>levels[cell] < coarsest || !substance.active[cell >> blockShift]) continue
    const step = stepOf(levels[cell], round)
    const parcel = substance.parcels[cell]
    let pool = volumeAt(cell, elapsed) + step * supply[cell]
    for (let entry = aroundStart[cell]; entry < aroundStart[cell + 1]; entry++) {
      const inflow = step * larger(inflowAt(cell, entry), 0)
      pool += inflow
      parcel.gain += inflow * (substance.parcels[aroundCell[entry]].value - parcel.value)
    }
    dissolve(substance, cell, pool)
  }
}

/** Adds the steps just begun to `passed`. `scale` is the substance's mean scale over a step of this level. */
export function countPassages(substance: Substance, level: i32, round: f64, scale: f64): void {
  for (let k = 0; k < watchedCount; k++) {
    const face = watched[k]
    if (faceLevels[face] == IDLE || <i32>faceLevels[face] != level) continue
    const flow = discharge[face]
    const onLeft = substance.parcels[left[face]].value
    const onRight = substance.parcels[right[face]].value
    const carried = flow * ((flow > 0 ? onLeft : onRight) - substance.rest)
    let mass = stepOf(level, round) * (carried + larger(swaps[face], 0) * (onLeft - onRight))
    // A sleeping face still holds its last correction, which may be another substance's.
    if (faceSlots[face] >= 0 && substance.active[left[face] >> blockShift]) {
      const correction = passages[faceSlots[face]].correction
      mass += flow > 0 ? correction : -correction
    }
    substance.passed[k] += mass * scale
  }
}

export function endSteps(substance: Substance, coarsest: i32, round: f64): void {
  const cells = substance.cellRuns
  for (let level = coarsest; level <= finestLevel; level++)
    for (let k = cells.starts[level]; k < cells.starts[level + 1]; k += 2)
      finishCells(substance, cells.ranges[k], cells.ranges[k + 1], stepOf(level, round))
}
