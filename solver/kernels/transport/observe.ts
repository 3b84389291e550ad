// Each cell's peak, arrival and time above the threshold, from its own steps.
//
// With no threshold they refer to 1% of the cell's final peak, which is not yet known. So a cell keeps a ladder whose
// rungs are the eight powers of two up to its peak so far: when it first reached each, and how long it has spent between
// each and the next. 1% of any peak lies between two of them.
import { area, cellCount } from './mesh'
import { wetDepth } from './time-levels'
import { larger, smaller } from './pairs'
import { History, RUNGS, Substance } from './substance'
import { volumeAt } from './flow-state'

/** False while a step's end holds values that have yet to react. */
export let observing: bool = true

export function setObserving(on: bool): void {
  observing = on
}

// @inline
function exponentOf(value: f64): i32 {
  return <i32>(reinterpret<i64>(value) >> 52)
}

/** Notes a cell's concentration (0 where it is dry), taken as linear over the `seconds` before `time`. */
// @inline
export function observe(substance: Substance, cell: i32, now: f64, time: f64, seconds: f64): void {
  const history = substance.histories[cell]
  const before = history.last
  const step = smaller(seconds, time - history.lastTime)
  history.last = now
  history.lastTime = time
  const threshold = substance.threshold
  if (threshold < 0) climb(substance, cell, history, before, step)
  else if (before > threshold && now > threshold) history.timeAbove += step
  else if (before > threshold || now > threshold) {
    const above = (step * (larger(before, now) - threshold)) / abs(now - before)
    history.timeAbove += above
    if (isNaN(history.arrival)) history.arrival = time - above
  }
  history.peak = larger(history.peak, now)
}

// @inline
function climb(substance: Substance, cell: i32, history: History, before: f64, step: f64): void {
  const now = history.last
  const ladders = substance.ladders
  const reached = 2 * RUNGS * cell
  const spent = reached + RUNGS
  const top = exponentOf(history.peak)
  const exponent = exponentOf(now)
  for (let rung = max(top + 1, exponent - RUNGS + 1); rung <= exponent; rung++) {
    const height = reinterpret<f64>((<i64>rung) << 52)
    ladders[reached + (rung & (RUNGS - 1))] = history.lastTime - (step * (now - height)) / (now - before)
    ladders[spent + (rung & (RUNGS - 1))] = 0
  }
  if (exponent > 0 && exponent > top - RUNGS) ladders[spent + (exponent & (RUNGS - 1))] += step
}

/** Notes a cell's present value, with the volume that it has `elapsed` seconds into the window. */
export function observeCell(substance: Substance, cell: i32, elapsed: f64, time: f64, seconds: f64): void {
  const wet = volumeAt(cell, elapsed) > wetDepth * area[cell]
  const now = substance.parcels[cell].value * substance.scale
  if (wet && now < substance.least) substance.least = now
  observe(substance, cell, wet ? now : 0, time, seconds)
}

export function observeAll(substance: Substance, elapsed: f64, time: f64, seconds: f64): void {
  for (let cell = 0; cell < cellCount; cell++) observeCell(substance, cell, elapsed, time, seconds)
}
