// Meshes and models for tests, from a seed.
import { triangleMesh } from '../../solver/mesh/mesh.ts'
import { rectangleMesh, rectangleSides } from '../../solver/mesh/rectangle.ts'
import { buildModel } from '../../solver/model/build.ts'
import { NO_FILES } from '../../solver/model/context.ts'

/** Numbers in [0, 1), from a linear congruential generator with a scrambled output. */
export function seededRandom(seed) {
  let state = seed >>> 0
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    const mixed = Math.imul(state ^ (state >>> 16), 0x45d9f3b)
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32
  }
}

/** A rectangle with its inner nodes shaken and its diagonals drawn at random. */
export function randomMesh(seed, { length = 100, width = 60, nx = 12, ny = 8 } = {}) {
  const random = seededRandom(seed)
  const { x, y, triangles } = rectangleMesh({ length, width, nx, ny })
  x.forEach((_, node) => {
    if (x[node] > 0 && x[node] < length) x[node] += (0.45 * (random() - 0.5) * length) / nx
    if (y[node] > 0 && y[node] < width) y[node] += (0.45 * (random() - 0.5) * width) / ny
  })
  for (let t = 0; t < triangles.length; t += 6) {
    const [a, b, , , , d] = triangles.subarray(t, t + 6)
    triangles.set(random() < 0.5 ? [a, b, d, b, d + 1, d] : [a, b, d + 1, a, d + 1, d], t)
  }
  return triangleMesh(x, y, triangles)
}

/** Hills and hollows between about -1 and 1 at the nodes, with some roughness. */
export function randomField(seed, { x, y }, wavelength = 40) {
  const random = seededRandom(seed + 1)
  const waves = [0, 1, 2].map(() =>
    [random(), random(), random()].map((value) => 2 * Math.PI * (2 * value - 1)),
  )
  const hills = (node) =>
    waves.reduce((sum, [a, b, c]) => sum + Math.sin((a * x[node] + b * y[node]) / wavelength + c), 0)
  return x.map((_, node) => 0.3 * hills(node) + 0.2 * (random() - 0.5))
}

/** Files that are already read: a map from each name to its RawMesh, Geometry, FieldData or Series. */
export function inputsOf(files) {
  const read = async ({ file }) => files[file]
  return { ...NO_FILES, mesh: read, geometry: read, field: read, series: read, rating: read, warnings: [] }
}

/** A short case, with whatever keys are given. */
export const modelOf = (keys, files = {}) =>
  buildModel({ name: 'Test', duration: 10, ...keys }, inputsOf(files))

/**
 * A lake at level 0.3 with islands, on a random mesh whose sides are named west, east, south and north.
 * Any field of `keys` may be `{ file: 'random' }`, for random values from 0 to 1.
 */
export function randomModel(seed, keys = {}, rectangle = {}) {
  const shape = { length: 100, width: 60, nx: 12, ny: 8, ...rectangle }
  const mesh = randomMesh(seed, shape)
  const raw = { ...mesh, bed: randomField(seed, mesh), boundaries: rectangleSides(shape), materials: [] }
  const random = seededRandom(seed + 2)
  return modelOf(
    { mesh: { file: 'mesh' }, initial: { level: 0.3 }, ...keys },
    { mesh: raw, random: { kind: 'mesh', mesh: raw, values: mesh.x.map(() => random()) } },
  )
}
