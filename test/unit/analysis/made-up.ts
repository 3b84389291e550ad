// Results laid on a mesh from formulas, so that a test knows the exact answer.
import { buildModel } from '../../../solver/model/build.ts'
import { triangleMesh } from '../../../solver/mesh/mesh.ts'
import { meshLocator } from '../../../solver/mesh/locate.ts'

/** A grid of nx by ny squares whose node (s, t), each from 0 to 1, lies at `place(s, t)`. */
export function gridMesh(nx, ny, place, keep = (s, t) => s + t >= 0) {
  const numbers = new Map()
  const node = (i, j) =>
    numbers.get(j * (nx + 1) + i) ?? (numbers.set(j * (nx + 1) + i, numbers.size), numbers.size - 1)
  const triangles = []
  for (let j = 0; j < ny; j++)
    for (let i = 0; i < nx; i++) {
      if (!keep((i + 0.5) / nx, (j + 0.5) / ny)) continue
      const [a, b, c, d] = [node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)]
      triangles.push(...((i * 7 + j * 3) % 5 < 2 ? [a, b, c, a, c, d] : [a, b, d, b, c, d]))
    }
  const points = [...numbers.keys()].map((k) => place((k % (nx + 1)) / nx, Math.floor(k / (nx + 1)) / ny))
  const [x, y] = [0, 1].map((k) => Float64Array.from(points, (point) => point[k]))
  return triangleMesh(x, y, Uint32Array.from(triangles))
}

export const onNodes = (mesh, formula) => mesh.x.map((x, i) => formula(x, mesh.y[i]))

/** Each formula takes (x, y, t). The maxima are those of the last frame. */
export async function madeUp(
  mesh,
  {
    bed = () => 0,
    depth = () => 2,
    u = () => 0.5,
    v = () => 0,
    dye = () => 0,
    source,
    threshold = 0.5,
    times = [0, 100],
    ...rest
  } = {},
) {
  const base = await buildModel({
    name: 'Made up',
    duration: times.at(-1),
    mesh: { line: { from: 0, to: 1, cells: 2 } },
  })
  const at = (formula, time) => onNodes(mesh, (x, y) => formula(x, y, time))
  const zeros = at(() => 0)
  const stencil = source && {
    nodes: Uint32Array.of(meshLocator(mesh).nearest(...source)),
    weights: Float64Array.of(1),
  }
  const model = {
    ...base,
    mesh,
    bed: at(bed),
    substances: [{ name: 'dye', initial: zeros, decayRate: 0, threshold }],
    sources: source
      ? [
          {
            name: 'outfall',
            kind: 'mass',
            at: source,
            radius: 0,
            stencil,
            start: 0,
            end: base.duration,
            mass: [1],
          },
        ]
      : [],
    ...rest,
  }
  return {
    model,
    times: Float64Array.from(times),
    flow: (frame) => ({ depth: at(depth, times[frame]), u: at(u, times[frame]), v: at(v, times[frame]) }),
    concentration: (frame) => at(dye, times[frame]),
    maxima: {
      depth: at(depth, base.duration),
      speed: at((x, y, time) => Math.hypot(u(x, y, time), v(x, y, time)), base.duration),
      substances: [{ peak: at(dye, base.duration), arrival: zeros }],
    },
  }
}
