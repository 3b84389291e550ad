// Values at the nodes of one mesh, read at the nodes of another over the same ground.
import { meshLocator } from '../mesh/locate.ts'
import type { Mesh } from '../mesh/mesh.ts'

/** Each point has three nodes with their weights. It has no value where the nodes without one weigh more than half. */
export function interpolateAll(
  values: ArrayLike<number>,
  nodes: Uint32Array,
  weights: Float32Array,
): Float64Array {
  const result = new Float64Array(nodes.length / 3)
  for (let point = 0; point < result.length; point++) {
    let total = 0
    let sum = 0
    for (let k = 3 * point; k < 3 * point + 3; k++) {
      if (weights[k] === 0 || Number.isNaN(values[nodes[k]])) continue
      total += weights[k]
      sum += weights[k] * values[nodes[k]]
    }
    result[point] = total > 0.49 ? sum / total : NaN
  }
  return result
}

export function resampler(from: Mesh, to: Mesh): (values: Float64Array) => Float64Array {
  const isSame = (axis: 'x' | 'y'): boolean => from[axis].every((at, node) => at === to[axis][node])
  if (from.x.length === to.x.length && isSame('x') && isSame('y')) return (values) => values
  const locator = meshLocator(from)
  const [nodes, weights] = [new Uint32Array(3 * to.x.length), new Float32Array(3 * to.x.length)]
  to.x.forEach((x, point) => {
    const stencil = locator.stencil(x, to.y[point]) ?? locator.closest(x, to.y[point]).stencil
    nodes.set(stencil.nodes, 3 * point)
    weights.set(stencil.weights, 3 * point)
  })
  return (values) => interpolateAll(values, nodes, weights)
}
