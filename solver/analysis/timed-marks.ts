// Levels at points at one time, such as a survey of the water line or another program's results.
import { WET_DEPTH } from '../base/limits.ts'
import { meshLocator } from '../mesh/locate.ts'
import type { ScatteredPoints } from '../model/inputs.ts'
import { mapValues, nearestFrame } from '../presentation/variables.ts'
import type { ScenarioResults } from '../record/results.ts'

export interface TimedLevels {
  time: number
  /** The level at each point, and the distance to the place that it was taken from. Empty where all is dry. */
  levels: { level: number; distance: number }[]
}

/** Between the wet corners of each point's triangle. Where the model is dry, its nearest wet node stands in. */
export function levelsAtMarks(results: ScenarioResults, marks: ScatteredPoints, time: number): TimedLevels {
  const { mesh } = results.model
  const frame = nearestFrame(results.times, time)
  const { depth } = results.flow(frame)
  const level = mapValues(results, { kind: 'level', frame })
  const isWet = (node: number): boolean => depth[node] > WET_DEPTH && Number.isFinite(level[node])
  const wet = Uint32Array.from(depth.keys()).filter(isWet)
  const locator = meshLocator(mesh)
  const levels = Array.from(wet.length > 0 ? marks.x : [], (x, i) => {
    const y = marks.y[i]
    const { stencil, distance } = locator.closest(x, y)
    let [sum, total] = [0, 0]
    for (const [k, node] of stencil.nodes.entries())
      if (isWet(node)) [sum, total] = [sum + stencil.weights[k] * level[node], total + stencil.weights[k]]
    if (total > 0) return { level: sum / total, distance }
    const gap = (node: number): number => (mesh.x[node] - x) ** 2 + (mesh.y[node] - y) ** 2
    const nearest = wet.reduce((best, node) => (gap(node) < gap(best) ? node : best))
    return { level: level[nearest], distance: Math.sqrt(gap(nearest)) }
  })
  return { time: results.times[frame], levels }
}
