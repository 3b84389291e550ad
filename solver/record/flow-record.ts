// Reads a stored flow's windows.
import { recordLayout } from './layout.ts'
import { decodeWindow } from './window-bytes.ts'
import type { FlowWindow } from './window.ts'
import { buildCells, reorder, type Cells } from '../mesh/cells.ts'
import type { Model } from '../model/model.ts'
import type { FlowStore } from './store.ts'

export interface FlowRecord {
  cells: Cells
  /** At t = 0, in the order of `cells`. */
  depth: Float64Array
  steady: boolean
  count: number
  window(index: number): FlowWindow
}

/** A steady flow's discharges, as the window between two times. */
export function heldWindows(rates: FlowWindow): (start: number, end: number) => FlowWindow {
  let last = rates
  return (start, end) => {
    if (end - start !== last.end - last.start) {
      const [faces, open, sources, links] = [rates.faces, rates.open, rates.sources, rates.links].map(
        (part) => part.map((rate) => rate * (end - start)),
      )
      last = { start, end, faces, open, sources, links }
    }
    return { ...last, start, end }
  }
}

/** The flow must be finished. A steady one has a window from each frame to the next. */
export function flowRecord(
  model: Model,
  store: FlowStore,
  cells = buildCells(model.mesh, model.boundaries),
): FlowRecord {
  const { frameTimes } = model
  const { steady } = model.flow
  const layout = recordLayout(model, cells)
  const stored = (index: number): FlowWindow => decodeWindow(layout, store.window(index))
  const depth = reorder((steady ? store.frame(0) : model.initial).depth, cells.nodeOf)
  if (!steady) return { cells, depth, steady, count: store.result()!.windowCount, window: stored }
  const held = heldWindows(stored(0))
  const window = (index: number): FlowWindow => held(frameTimes[index], frameTimes[index + 1])
  return { cells, depth, steady, count: frameTimes.length - 1, window }
}
