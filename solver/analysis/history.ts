import { InputError, type Point } from '../base/errors.ts'
import { meshLocator } from '../mesh/locate.ts'
import type { Series } from '../base/series.ts'
import { sampleWater } from '../record/gauge.ts'
import type { Frames, WaterCurves } from '../record/results.ts'
import { terrainUnder } from '../model/subgrid.ts'
import { valueIn } from './profile.ts'

/** A point's curves, read one frame at a time and sampled as a gauge is. Unlike a gauge's, they miss peaks between frames. */
export function pointHistory(
  frames: Frames,
  at: Point,
  locator = meshLocator(frames.model.mesh),
): WaterCurves & { substances: Series[] } {
  const { model, times } = frames
  const stencil = locator.stencil(...at)
  if (!stencil)
    throw new InputError({ cause: 'That point is outside the mesh.', remedy: 'Choose one inside it.', at })
  const terrain = terrainUnder(model, at)
  const curve = (): Series => ({ times, values: new Float64Array(times.length) })
  const history = { level: curve(), depth: curve(), speed: curve(), substances: model.substances.map(curve) }
  for (let frame = 0; frame < times.length; frame++) {
    const flow = frames.flow(frame)
    const water = sampleWater(stencil, model.bed, flow, terrain)
    for (const key of ['level', 'depth', 'speed'] as const) history[key].values[frame] = water[key]
    history.substances.forEach(({ values }, substance) => {
      values[frame] = valueIn(stencil, frames.concentration(frame, substance), flow.depth) || 0
    })
  }
  return history
}
