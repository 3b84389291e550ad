// Follows the structures through a flow: their hydrographs, levels and regimes.
import { Curve } from '../../base/curve.ts'
import type { Series } from '../../base/series.ts'
import type { StructureFlow, StructureState } from '../../record/results.ts'

/** A curve has at most about this many readings, and at least this many steps between two, since a reading costs as much as a step. */
const [POINTS, STEPS_APART] = [1000, 8]

/** Plain data, for checkpoints. */
export interface StructureNotes {
  due: number
  flows: StructureFlow[]
}

export class StructureLog {
  private due: number
  private readonly interval: number
  private readonly curves: Curve[][]
  private readonly regimes: StructureFlow['regimes'][]
  private peaks: number[]

  constructor(count: number, duration: number, notes?: StructureNotes) {
    const saved = (index: number): (Series | undefined)[] => {
      const flow = notes?.flows[index]
      return [flow?.discharge, flow?.levels[0], flow?.levels[1]]
    }
    this.due = notes?.due ?? 0
    this.interval = duration / POINTS
    this.curves = Array.from({ length: count }, (_, index) => saved(index).map((series) => new Curve(series)))
    this.regimes = this.curves.map((_, index) => structuredClone(notes?.flows[index].regimes ?? []))
    this.peaks = this.curves.map((_, index) => notes?.flows[index].maxDischarge ?? 0)
  }

  isDue(time: number): boolean {
    return time >= this.due
  }

  add(time: number, states: StructureState[], step = 0): void {
    this.due = time + Math.max(this.interval, STEPS_APART * step)
    this.peaks = states.map(({ peak }) => peak)
    states.forEach(({ discharge, levels, regime }, index) => {
      const values = [discharge, ...levels]
      this.curves[index].forEach((curve, k) => curve.add(time, values[k]))
      if (this.regimes[index].at(-1)?.regime !== regime) this.regimes[index].push({ from: time, regime })
    })
  }

  flows(): StructureFlow[] {
    return this.curves.map(([discharge, left, right], index) => ({
      discharge: discharge.series(),
      levels: [left.series(), right.series()],
      maxDischarge: this.peaks[index],
      regimes: structuredClone(this.regimes[index]),
    }))
  }

  snapshot(): StructureNotes {
    return { due: this.due, flows: this.flows() }
  }
}

/** Those of a steady flow, which hold at any time. */
export function heldStructures(states: StructureState[]): StructureFlow[] {
  const log = new StructureLog(states.length, 1)
  log.add(
    0,
    states.map((state) => ({ ...state, peak: Math.abs(state.discharge) })),
  )
  return log.flows()
}
