import { waterSources, type Model } from '../model/model.ts'

type Part = string | Float64Array | Uint32Array

/** All that a flow depends on, and nothing else. Models with equal parts share one stored flow. */
export function flowKeyParts(model: Model): Part[] {
  const { mesh, bed, friction, initial, gravity, flow, frameTimes, duration } = model
  const parts: Part[] = []
  const arraysAside = (_: string, value: unknown): unknown =>
    value instanceof Float64Array || value instanceof Uint32Array ? parts.push(value) : value
  const inputs = {
    mesh: mesh.kind === 'channel' ? [mesh.faces, mesh.width] : [mesh.x, mesh.y, mesh.triangles],
    ...{ bed, friction, initial, gravity, flow },
    // A steady flow is held for any duration.
    frameTimes: flow.steady ? null : frameTimes,
    boundaries: model.boundaries.map(({ on, condition }) => [on, condition]),
    sources: waterSources(model).map(({ stencil, discharge, start, end }) => [
      stencil,
      discharge,
      start,
      end < duration ? end : null,
    ]),
  }
  return [JSON.stringify(inputs, arraysAside), ...parts]
}
