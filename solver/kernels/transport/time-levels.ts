// Chooses a window's steps. The window is cut into rounds, and a cell of level l takes 2^l steps in each.
//
// A cell's demand is the number of steps in the window with which it never gives more than it holds: test (26) of
// Audusse and Bristeau, with the volume linear in time. A cell whose demand would cost too much is solved implicitly.
import { first, second } from '../common/simd'
import { disperses, mixing } from './dispersion'
import { Column, column, TINY, unset } from './memory'
import { area, cellCount } from './mesh'
import { larger, smaller } from './pairs'
import { leastVolume, span, traffic, volume, volumeAt } from './flow-state'

export const LEVELS: i32 = 16
/** In place of a level: a cell that is dry and passes no water. */
export const IDLE: u8 = 255

/** A round is about this many steps of a typical cell. */
let typicalSteps: f64 = 8
/** Fast cells may multiply a window's cost by this much. */
const COST_ALLOWANCE: f64 = 8
/** The fixed cost of a step of the finest level, in cell updates. */
const TICK_COST: f64 = 30
/** Demands are counted in bins, eight to the octave. Bin 0 is for a demand up to 1. */
const BINS: i32 = 8 * 48

export let rounds: f64 = 1
export let typicalLevel: i32 = 0
export let levels = unset<Column<u8>>()
export let implicit = unset<Column<bool>>()
export let implicitCount: i32 = 0
/** The share of its mixing that each cell can afford. */
export let mixingShare = unset<Column<f64>>()
export let wetDepth: f64 = 0

let demands = unset<Column<f64>>()
let thinDepth: f64 = 0
let cellsIn = unset<Column<f64>>()
let waterIn = unset<Column<f64>>()
let lastBin: i32 = 0

export function setTypicalSteps(steps: f64): void {
  typicalSteps = steps
}

export function reservePace(wet: f64): void {
  wetDepth = wet
  levels = column<u8>(cellCount)
  implicit = column<bool>(cellCount)
  mixingShare = column<f64>(cellCount)
  demands = column<f64>(cellCount)
  cellsIn = column<f64>(BINS)
  waterIn = column<f64>(BINS)
}

/** Gives every cell one step in each round. */
export function keepInStep(): void {
  typicalLevel = implicitCount = 0
  levels.clear(cellCount)
  implicit.clear(cellCount)
}

/** `greatest` is what `findDemands` has returned. */
export function choosePace(leastRounds: f64, greatest: f64): void {
  rounds = leastRounds
  let typical: f64 = 1
  let cap: f64 = 1
  if (greatest > 1) {
    countDemands()
    typical = demandAtShare(0.5)
    cap = affordableDemand(larger(demandAtShare(0.9), 1), typical)
    rounds = cheapestRounds(larger(leastRounds, ceil(typical / typicalSteps)), cap)
  }
  typicalLevel = levelFor(typical / rounds)
  const limit = stepsAt(levelFor(cap / rounds))
  assignLevels(limit, smaller(limit, stepsAt(typicalLevel + i32(typical > 1))))
}

function stepsAt(level: i32): f64 {
  return rounds * <f64>(1 << level)
}

/** The least level with at least this many steps in a round. */
// @inline
function levelFor(steps: f64): i32 {
  if (steps <= 1) return 0
  return min(<i32>((reinterpret<i64>(steps) - 1) >> 52) - 1022, LEVELS - 1)
}

/** At the very limit, dispersion would leave a chequerboard undamped. */
// @inline
function mixingOf(cell: i32): f64 {
  return mixing[cell] * (disperses ? 1.5 : 1)
}

// @inline
function demandOf(cell: i32, mixed: f64): f64 {
  const given = (first(traffic[cell]) + mixed) * span
  const start = larger(volume[cell], 0)
  if (given <= start * (1 + 1e-12)) return 1
  const taken = (second(traffic[cell]) + mixed) * span
  return larger(given / (start + TINY), taken / (larger(volumeAt(cell, span), 0) + TINY))
}

export function findDemands(): f64 {
  let most: f64 = 1
  for (let cell = 0; cell < cellCount; cell++) {
    const demand = demandOf(cell, mixingOf(cell))
    demands[cell] = demand
    most = larger(most, demand)
  }
  return most
}

/** Thin cells, and cells that fill or empty, do not set the pace. */
// @inline
function setsPace(cell: i32): bool {
  const least = leastVolume(cell)
  return least > thinDepth * area[cell] && 8 * least > larger(volume[cell], volumeAt(cell, span))
}

function countDemands(): void {
  let deepest: f64 = 0
  for (let cell = 0; cell < cellCount; cell++)
    if (volume[cell] > deepest * area[cell] || volumeAt(cell, span) > deepest * area[cell])
      deepest = larger(volume[cell], volumeAt(cell, span)) / area[cell]
  thinDepth = smaller(wetDepth, 0.05 * deepest)
  cellsIn.clear(BINS)
  waterIn.clear(BINS)
  lastBin = 0
  for (let cell = 0; cell < cellCount; cell++) {
    if (!setsPace(cell)) continue
    const bin = min(<i32>((reinterpret<i64>(demands[cell]) - 1) >> 49) - 1023 * 8 + 1, BINS - 1)
    cellsIn[bin] += 1
    waterIn[bin] += first(traffic[cell]) + second(traffic[cell]) + mixing[cell]
    lastBin = max(lastBin, bin)
  }
}

/** The greatest demand in a bin. */
function demandIn(bin: i32): f64 {
  return reinterpret<f64>((<i64>(bin + 1023 * 8)) << 49)
}

/** The demand of the cells through which this share of the moving water passes. */
function demandAtShare(share: f64): f64 {
  let rest: f64 = 0
  for (let bin = 0; bin <= lastBin; bin++) rest += share * waterIn[bin]
  let bin = 0
  while (bin < lastBin && (rest -= waterIn[bin]) > 0) bin++
  return demandIn(bin)
}

function costUpTo(cap: f64): f64 {
  let cost = TICK_COST * cap
  for (let bin = 0; bin <= lastBin; bin++) cost += cellsIn[bin] * smaller(demandIn(bin), cap)
  return cost
}

function affordableDemand(usual: f64, typical: f64): f64 {
  const allowed = COST_ALLOWANCE * costUpTo(usual)
  let cap = larger(usual, 16 * typical)
  while (cap < demandIn(lastBin) && costUpTo(2 * cap) <= allowed) cap *= 2
  return smaller(cap, demandIn(lastBin))
}

/** Steps double from level to level, so the number of rounds decides how close most cells come to their limit. */
function cheapestRounds(least: f64, cap: f64): f64 {
  let best = least
  let lowest = Infinity
  for (let k = 0; k < 8; k++) {
    const candidate = least + floor(<f64>k * larger(1, least / 8))
    let cost: f64 = 0
    for (let bin = 0; bin <= lastBin; bin++)
      cost += cellsIn[bin] * candidate * <f64>(1 << levelFor(smaller(demandIn(bin), cap) / candidate))
    if (cost >= lowest) continue
    lowest = cost
    best = candidate
  }
  return best
}

function assignLevels(limit: f64, thinLimit: f64): void {
  const perRound = 1 / rounds
  implicitCount = 0
  for (let cell = 0; cell < cellCount; cell++) {
    let demand = demands[cell]
    let share: f64 = 1
    implicit[cell] = false
    if (demand > thinLimit) {
      const allowed = setsPace(cell) ? limit : thinLimit
      if (demand > allowed) {
        share = affordableMixing(cell, allowed)
        demand = allowed
      }
    }
    mixingShare[cell] = share
    const moves = first(traffic[cell]) + second(traffic[cell]) > 0
    levels[cell] = moves || volume[cell] > 0 ? <u8>levelFor(demand * perRound * (1 - 1e-15)) : IDLE
  }
}

/** Marks the cell as implicit if its flow alone is too much for it. */
function affordableMixing(cell: i32, steps: f64): f64 {
  const spare = steps - demandOf(cell, 0)
  if (spare >= 0) return smaller(1, (spare * leastVolume(cell)) / (mixingOf(cell) * span + TINY))
  implicit[cell] = true
  implicitCount++
  return 0
}
