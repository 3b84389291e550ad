// Lists a window's cells and faces by level and block, with all that a step needs to know of each.
import { first, splat } from '../common/simd'
import { exchange, exchanges, findSwaps, disperses, swaps } from './dispersion'
import { inflowAt, orderImplicitCells } from './implicit'
import { Column, column, Table, table, TINY, unset } from './memory'
import {
  area,
  aroundCell,
  aroundFace,
  aroundStart,
  blockCount,
  blockShift,
  cellCount,
  edge,
  faceCount,
  isLink,
  left,
  neighbours,
  right,
} from './mesh'
import { choosePace, findDemands, IDLE, implicit, keepInStep, LEVELS, levels, mixingShare, rounds } from './time-levels'
import { inner, larger, smaller, storeSingles } from './pairs'
import { Parcel } from './substance'
import { discharge, findVelocities, leastVolume, meanVolume, span, traffic, velocity } from './flow-state'

/** A cell shallower than this (m) is left out of its neighbours' slopes. */
const FILM_DEPTH: f64 = 1e-6
/** The share of the full damping that an edge across the flow keeps. */
const OBLIQUE_DAMPING: f64 = 0.25
/** Of the fourth difference, for each cell that the water moves: QUICKEST's at a Courant number of 0.7. */
const MOST_WEAR: f64 = 0.028

/** A face, turned the way that its water goes. */
@unmanaged
export class Passage {
  /** Byte offsets of the two cells' parcels. */
  from: u32
  to: u32
  /** Mass that the second-order flux moves beyond the first-order one, in the current step. */
  correction: f64
}

@unmanaged
export class Rates {
  /** From one cell's node to the other's. */
  edgeX: f32
  edgeY: f32
  /** The correction's rate is the sum of these times the rise by each cell's slope, and `steepening` times the true rise. */
  byFrom: f32
  byTo: f32
  steepening: f32
  /** The share of the receiving cell's water that this face renews in a second, less where steps are long. */
  renewal: f32
  /** See `smoothBulge`. */
  flank: f32
  /** m³/s. */
  flow: f64
  swap: f64
}

/** Items sorted by level, then by block. */
@unmanaged
export class List {
  starts: Column<i32>
  items: Column<i32>

  @inline
  start(level: i32, block: i32): i32 {
    return this.starts[level * blockCount + block]
  }

  /** Counts come first, two places on; after `open` and `place` each start lies in its own place. */
  @inline
  count(level: i32, cell: i32): void {
    this.starts[level * blockCount + (cell >> blockShift) + 2] += 1
  }

  open(): void {
    const starts = this.starts
    for (let k = 1; k < (finestLevel + 1) * blockCount + 2; k++) starts[k] += starts[k - 1]
  }

  @inline
  place(level: i32, cell: i32): i32 {
    const key = level * blockCount + (cell >> blockShift) + 1
    const slot = this.starts[key]
    this.starts[key] = slot + 1
    return slot
  }
}

export let secondOrder: bool = false
/** The window is the paper's own step. It needs no `passages` or `rates`: the face list runs over the mesh's faces. */
export let plain: bool = false
export let finestLevel: i32 = 0
/** Counts the schedules, so that a substance knows when its runs are stale. */
export let edition: i32 = 0
export let cellList = unset<List>()
/** Cells again, by the level of their finest face. */
export let reachedList = unset<List>()
export let faceList = unset<List>()
export let passages = unset<Table<Passage>>()
export let rates = unset<Table<Rates>>()
/** A face steps as often as the faster of its cells. */
export let faceLevels = unset<Column<u8>>()
export let faceSlots = unset<Column<i32>>()
/** m³/s that each cell gives, by flow and by mixing. */
export let giving = unset<Column<f64>>()
/** The level of each cell's finest face. */
export let reachedLevels = unset<Column<u8>>()
/** The greatest share of the corrections, adding and removing, that each cell grants in its current step. */
export let rations = unset<Column<v128>>()
let guides = unset<Column<bool>>()
/** The share of its water that each cell passes on in a step. */
let courants = unset<Column<f64>>()

function list(count: i32): List {
  const result = table<List>(1)[0]
  result.starts = column<i32>(LEVELS * blockCount + 2)
  result.items = column<i32>(count)
  return result
}

export function reserveSchedule(order: i32): void {
  secondOrder = order == 2
  cellList = list(cellCount)
  reachedList = list(cellCount)
  faceList = list(0)
  passages = table<Passage>(faceCount)
  rates = table<Rates>(faceCount)
  faceLevels = column<u8>(faceCount)
  faceSlots = column<i32>(faceCount)
  giving = column<f64>(cellCount)
  reachedLevels = column<u8>(cellCount)
  rations = column<v128>(cellCount)
  guides = column<bool>(cellCount)
  courants = column<f64>(cellCount)
}

/** Plans the loaded window, and returns its number of rounds. */
export function planWindow(leastRounds: f64): f64 {
  if (secondOrder || disperses) findVelocities()
  if (disperses || exchanges) findSwaps()
  const greatest = findDemands()
  // The plain schedule needs the faces in their order, which links break.
  const isLinked = faceCount > 0 && isLink(faceCount - 1)
  if (greatest <= 1 && !secondOrder && !disperses && !exchanges && !isLinked) {
    if (!plain) planPlainly()
    return leastRounds
  }
  plain = false
  choosePace(leastRounds, greatest)
  orderImplicitCells()
  finestLevel = 0
  for (let cell = 0; cell < cellCount; cell++)
    if (levels[cell] != IDLE) finestLevel = max(finestLevel, <i32>levels[cell])
  listCells(cellList, levels)
  countFaces()
  if (secondOrder) {
    prepareSlopes()
    listCells(reachedList, reachedLevels)
  }
  listFaces()
  edition++
  return rounds
}

/** This schedule serves every window that passes the paper's test. */
function planPlainly(): void {
  plain = true
  finestLevel = 0
  keepInStep()
  listCells(cellList, levels)
  faceList.starts.clear(blockCount + 2)
  faceLevels.clear(faceCount)
  for (let face = 0; face < faceCount; face++) faceList.count(0, left[face])
  faceList.open()
  for (let face = 0; face < faceCount; face++) {
    faceList.place(0, left[face])
    faceSlots[face] = -1
  }
  edition++
}

function listCells(cells: List, keys: Column<u8>): void {
  cells.starts.clear((finestLevel + 1) * blockCount + 2)
  for (let cell = 0; cell < cellCount; cell++) if (keys[cell] != IDLE) cells.count(keys[cell], cell)
  cells.open()
  for (let cell = 0; cell < cellCount; cell++)
    if (keys[cell] != IDLE) cells.items[cells.place(keys[cell], cell)] = cell
}

function countFaces(): void {
  faceList.starts.clear((finestLevel + 1) * blockCount + 2)
  for (let cell = 0; cell < cellCount; cell++) {
    reachedLevels[cell] = levels[cell]
    giving[cell] = first(traffic[cell])
  }
  for (let face = 0; face < faceCount; face++) {
    const i = left[face]
    const j = right[face]
    faceSlots[face] = -1
    faceLevels[face] = IDLE
    const flow = discharge[face]
    let weight = swaps[face]
    if (weight != 0) {
      weight = (secondOrder ? weight : larger(weight, 0)) * smaller(mixingShare[i], mixingShare[j])
      swaps[face] = weight
      giving[i] += larger(weight, 0)
      giving[j] += larger(weight, 0)
    }
    const level = max(levels[i], levels[j])
    if ((flow == 0 && weight == 0) || level == IDLE) continue
    faceLevels[face] = level
    // An implicit cell gathers its own inflow.
    if (implicit[select(j, i, flow > 0)]) continue
    faceSlots[face] = 0
    faceList.count(level, i)
    reachedLevels[i] = max(reachedLevels[i], level)
    reachedLevels[j] = max(reachedLevels[j], level)
  }
  faceList.open()
}

function prepareSlopes(): void {
  for (let cell = 0; cell < cellCount; cell++)
    guides[cell] = !implicit[cell] && leastVolume(cell) > FILM_DEPTH * area[cell]
  for (let cell = 0; cell < cellCount; cell++) {
    if (levels[cell] == IDLE) continue
    rations[cell] = splat(1)
    for (let k = aroundStart[cell]; k < aroundStart[cell + 1]; k++) {
      const other = aroundCell[k]
      const neighbour = neighbours[k]
      neighbour.parcel = <u32>select(other, cell, guides[other] && guides[cell]) * offsetof<Parcel>()
      neighbour.pull = <f32>(larger(inflowAt(cell, k), 0) + larger(swaps[aroundFace[k]], 0))
    }
    const step = span / (rounds * <f64>(1 << levels[cell]))
    courants[cell] = guides[cell] ? smaller(1, (first(traffic[cell]) * step) / (meanVolume(cell) + TINY)) : 1
  }
}

function listFaces(): void {
  for (let face = 0; face < faceCount; face++) {
    if (faceSlots[face] < 0) continue
    const slot = faceList.place(faceLevels[face], left[face])
    faceSlots[face] = slot
    const from = select(left[face], right[face], discharge[face] > 0)
    const to = left[face] + right[face] - from
    const passage = passages[slot]
    passage.from = <u32>from * offsetof<Parcel>()
    passage.to = <u32>to * offsetof<Parcel>()
    passage.correction = 0
    const rate = rates[slot]
    rate.flow = abs(discharge[face])
    rate.swap = larger(swaps[face], 0)
    if (isLink(face)) memory.fill(changetype<usize>(rate), 0, offsetof<Rates>('flow'))
    else if (secondOrder) shapeCorrection(rate, face, from, to)
  }
}

/**
 * The face value is the mean of its two cells, less `bend` times half the change of slope along the edge, less `damping`
 * times the part of the rise that the slopes do not explain. With the two equal this is the usual upwind-biased value.
 * Stability needs that much damping only along the flow; on other edges it would spread a plume sideways.
 */
// @inline
function shapeCorrection(rate: Rates, face: i32, from: i32, to: i32): void {
  const step = edge(from, to)
  const u = velocity[from]
  let alignment = (inner(step, u) * inner(step, u)) / (inner(step, step) * inner(u, u) + TINY)
  alignment *= alignment
  // In 1D this is Leonard's QUICKEST (1979), of third order.
  const courant = courants[from]
  const bend = rate.flow * (0.5 - ((1 - courant) * (1 - 2 * courant)) / 6)
  // That wears a cloud down by this much for each cell that it moves: most where steps are short.
  const wear = ((1 - courant * courant) * (2 - courant)) / 24
  const full = bend - 4 * rate.flow * larger(wear - MOST_WEAR, 0)
  const least = OBLIQUE_DAMPING * bend
  const damping = guides[to] ? least + (full - least) * alignment * alignment : bend
  // Central-upwind swaps the two reconstructed values, not the cells' own.
  const swapped = exchanges ? smaller(exchange[face] / span, rate.swap) : 0
  storeSingles(changetype<usize>(rate), step)
  rate.byFrom = <f32>((damping + bend + swapped) / 2)
  rate.byTo = <f32>((damping - bend + swapped) / 2)
  // The more of a cell a step renews, the less it needs to pass its neighbour's value.
  const kept = 1 - courants[to] / 2
  rate.renewal = guides[from] && guides[to] ? <f32>((kept * rate.flow) / meanVolume(to)) : 0
  rate.flank = <f32>(larger(0.5 - courants[to], 0) / (2 * kept))
  rate.steepening = <f32>(rate.flow / 2 - damping + larger(-swaps[face], 0))
}
