// Everything that one map of results needs, loaded together so that its parts belong to the same moment.
import { depthVariable, valueRange, type ParticleCloud } from '../../../../solver/index.ts'
import { api } from '../../../host/api.ts'
import type { Surface } from '../../../map/scene.ts'
import { nodeValues, variableOf, variesInTime, type Choice } from './frames.ts'
import { loadLoneArrivals } from './lone-arrivals.ts'
import { briskSpeed, rangeOverRun, type Range } from './ranges.ts'
import type { Run } from './run.ts'
import { loadSurface } from './surface.ts'

export interface PictureRequest {
  run: Run
  choice: Choice
  frame: number
  withVelocity: boolean
  withParticles: boolean
}

export interface Picture extends PictureRequest {
  values: Float32Array
  /** Where the values have a meaning. */
  depth?: Float32Array
  surface?: Surface
  range: Range | null
  velocity?: { u: Float32Array; v: Float32Array; brisk: number }
  particles?: ParticleCloud
  loneArrivals?: Int8Array
}

async function loadVelocity(run: Run, frame: number): Promise<Picture['velocity']> {
  const [u, v, brisk] = await Promise.all([
    nodeValues(run, { kind: 'u', frame }),
    nodeValues(run, { kind: 'v', frame }),
    briskSpeed(run, frame),
  ])
  return { u, v, brisk }
}

export async function loadPicture(request: PictureRequest): Promise<Picture> {
  const { run, choice, frame } = request
  const variable = variableOf(choice, frame)
  const mask = depthVariable(variable)
  const moving = variesInTime(choice.kind)
  const hasParticles = run.model.transport.method === 'particles' && choice.kind === 'concentration'
  const [values, depth, range, velocity, clouds, loneArrivals] = await Promise.all([
    nodeValues(run, variable, choice.minus),
    mask ? nodeValues(run, mask) : undefined,
    rangeOverRun(run, choice, frame),
    request.withVelocity && moving ? loadVelocity(run, frame) : undefined,
    request.withParticles && hasParticles ? api.particles(run.scenario, frame) : undefined,
    loadLoneArrivals(run, choice),
  ])
  const surface = await loadSurface(run, variable, values, !choice.minus)
  // A cell's deepest place is deeper than its mean.
  const seen = range && surface && !('substance' in variable) && valueRange(surface.values, surface.depth)
  const wider = seen ? { min: Math.min(range.min, seen.min), max: Math.max(range.max, seen.max) } : range
  return {
    ...request,
    values,
    depth,
    surface,
    range: wider,
    velocity,
    loneArrivals,
    particles: clouds?.[choice.substance],
  }
}
