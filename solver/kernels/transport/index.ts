// The transport kernel. solver/transport/kernel.ts describes it from the caller's side.
import { reserveImplicit } from './implicit'
import { reserveMesh } from './mesh'
import { reservePace } from './time-levels'
import { reserveDispersion } from './dispersion'
import { reserveSchedule } from './schedule'
import { reserveSteps } from './step'
import { reserveWater } from './flow-state'

export { observeSleepers, rescale, setClock, settle, touch, wakeAll } from './activity'
export { dispersion, exchange, isotropic, roughness, setFriction, stiffness } from './dispersion'
export { area, aroundCell, aroundFace, aroundStart, blockCount, faceLength, left } from './mesh'
export { normalX, normalY, prepareMesh, right, x, y } from './mesh'
export { observeAll, observeCell, setObserving } from './observe'
export { implicitCount, levels, setTypicalSteps, typicalLevel } from './time-levels'
export { finestLevel, planWindow } from './schedule'
export { beginSteps, countPassages, endSteps, supply, watched } from './step'
export { reserveSubstance } from './substance'
export { discharge, findVelocities, growth, leaveWindow, loadWindow, traffic, velocity, volume } from './flow-state'

export function reserveCells(cells: i32, faces: i32, watchedFaces: i32, wetDepth: f64): void {
  reserveMesh(cells, faces)
  reserveWater()
  reservePace(wetDepth)
  reserveImplicit()
  reserveSteps(cells, watchedFaces)
}

export function reserveScheme(order: i32, constant: f64, along: f64, across: f64, exchanges: bool): void {
  reserveDispersion(constant, along, across, exchanges)
  reserveSchedule(order)
}
