// Made-up results whose fields are planes, so that a reader's value can be checked at any place.
import { join } from 'node:path'
import { exportResults } from '../../main/export/index.ts'
import { rectangleMesh } from '../../solver/mesh/rectangle.ts'
import { buildModel } from '../../solver/model/build.ts'
import { seriesFromPairs } from '../../solver/base/series.ts'

/** Single precision would move these by up to a quarter of a metre. */
export const X0 = 382250.123456
export const Y0 = 6354290.654321
export const EPSG = 32756
export const TIMES = [0, 0.1, 0.2, 0.1 * 3, 0.35]
export const SUBSTANCES = ['dye', '=1+1', '<b>Phénol & "co", 苯酚</b>']

/** The reach is 200 m by 80 m, with an island, and is dry from 180 m on. `s` and `n` are metres from its corner. */
export const onIsland = (s, n) => s > 80 && s < 100 && n > 30 && n < 50
export const FIELDS = {
  bed: (s, n) => -3 + 0.01 * s + 0.002 * n,
  depth: (s, n, t) => Math.max(0, 180 - s) * 0.01 * (1 + t),
  level: (s, n, t) => FIELDS.bed(s, n) + FIELDS.depth(s, n, t),
  u: (s, n, t) => 1 / 3 + n / 100 + t,
  v: (s, n, t) => -s / 700 - t,
  substance: (k) => (s, n, t) => (k + 1) * (1 + t) * (s / 100),
}

function reachMesh() {
  const grid = rectangleMesh({ length: 200, width: 80, nx: 20, ny: 8 })
  const triangles = []
  for (let t = 0; t < grid.triangles.length; t += 3) {
    const corners = [...grid.triangles.subarray(t, t + 3)]
    const middle = (values) => corners.reduce((sum, node) => sum + values[node] / 3, 0)
    if (!onIsland(middle(grid.x), middle(grid.y))) triangles.push(...corners)
  }
  return {
    x: grid.x.map((s) => X0 + s),
    y: grid.y.map((n) => Y0 + n),
    bed: grid.x.map((s, i) => FIELDS.bed(s, grid.y[i])),
    triangles: Uint32Array.from(triangles),
    boundaries: [],
    materials: [],
  }
}

const common = {
  name: 'Rivière <1>',
  duration: 0.35,
  saveEvery: 0.1,
  substances: SUBSTANCES.map((name, k) => ({ name, ...(k < 2 && { threshold: 0.675 * (k + 1) }) })),
}
const at = (s, n) => [X0 + s, Y0 + n]

export const REACH = {
  ...common,
  crs: `EPSG:${EPSG}`,
  startDate: '2024-05-17T08:30',
  mesh: { file: 'reach.msh' },
  boundaries: [
    { name: 'inflow', on: [at(0, 80), at(40, 0)], discharge: 1 },
    { name: 'weir pool', on: [at(200, 20), at(200, 60)], level: 0 },
  ],
  gauges: [
    { name: 'intake', at: at(50, 20) },
    { name: '@bridge', at: at(150, 20) },
  ],
}

export const CHANNEL = { ...common, mesh: { line: { faces: [0, 10, 30, 70, 150, 200] } } }

const curve = (...pairs) => seriesFromPairs(pairs)

export async function madeUpResults(input = REACH) {
  const inputs = { mesh: async () => reachMesh(), crs: input.crs, startDate: input.startDate, warnings: [] }
  const model = await buildModel(input, inputs)
  const { x, y, kind } = model.mesh
  const [x0, y0] = kind === 'channel' ? [0, 0] : [X0, Y0]
  const over = (field, t) => x.map((_, i) => field(Math.round(x[i] - x0), Math.round(y[i] - y0), t))
  const end = TIMES.at(-1)
  const gauge = (shift) => ({
    level: curve([0, 1], [0.12 + shift, 7.25], [end, 1]),
    depth: curve([0, 2], [end, 9]),
    speed: curve([0, 0.5]),
    substances: SUBSTANCES.map((_, k) => curve([0, 0], [0.033 * (k + 1) + shift, 40 + k], [end, 0])),
  })
  return {
    model,
    times: Float64Array.from(TIMES),
    flow: (f) => ({
      depth: over(FIELDS.depth, TIMES[f]),
      u: over(FIELDS.u, TIMES[f]),
      v: over(FIELDS.v, TIMES[f]),
    }),
    concentration: (f, k) => over(FIELDS.substance(k), TIMES[f]),
    particles: (f) =>
      SUBSTANCES.map((_, k) => ({
        x: Float64Array.of(x0 + 10 + f),
        y: Float64Array.of(y0 + k),
        mass: Float64Array.of(1 / 3),
      })),
    maxima: {
      depth: over(FIELDS.depth, end),
      speed: over(FIELDS.u, end),
      wetAt: over((s) => (s < 180 ? s : NaN)),
      substances: SUBSTANCES.map((_, k) => ({
        peak: over(FIELDS.substance(k), end),
        arrival: over((s) => (s > 50 ? 2 * s : NaN)),
        timeAbove: over((s) => 3 * s),
      })),
    },
    curves: { gauges: model.gauges.map((_, g) => gauge(g / 100)), sections: [], boundaries: [] },
  }
}

/** Gives the function that exports into the folder. That gives the path, with what the export returned. */
export const exporter =
  (folder, results) =>
  async (name, options = {}) => {
    const path = join(folder, name)
    const source = { case: { name: results.model.name }, files: { open: () => undefined }, results }
    return { path, ...(await exportResults(source, { path, ...options })) }
  }
