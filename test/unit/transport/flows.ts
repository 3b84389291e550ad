// Flow records made by hand, so that transport is tested apart from the flow solver.
import { ok } from 'node:assert'
import { buildCells, reorder } from '../../../solver/mesh/cells.ts'
import { interpolate, meshLocator } from '../../../solver/mesh/locate.ts'
import { buildModel } from '../../../solver/model/build.ts'
import { createTransport } from '../../../solver/transport/create.ts'
import { entryBetween } from '../../../solver/transport/stiffness.ts'
import { kernels } from '../../support/kernels.ts'

export async function setUp(spec) {
  const model = await buildModel({ name: 'Test', ...spec })
  const cells = buildCells(model.mesh, model.boundaries)
  return { model, cells, depth: reorder(model.initial.depth, cells.nodeOf), kernel: kernels.transport }
}

/** m³/s through each face for the unit discharge (∂ψ/∂y, −∂ψ/∂x). ψ must be constant along each wall. */
export function streamRates({ model, cells }, psi) {
  const { x, y, triangles } = model.mesh
  const faces = new Float64Array(cells.faces.count)
  for (let t = 0; t < triangles.length; t += 3) {
    const corners = [...triangles.subarray(t, t + 3)]
    const mean = (values) => corners.reduce((sum, node) => sum + values[node], 0) / 3
    const centre = psi(mean(x), mean(y))
    corners.forEach((a, k) => {
      const b = corners[(k + 1) % 3]
      const [i, j] = [cells.cellOf[a], cells.cellOf[b]]
      const flow = centre - psi((x[a] + x[b]) / 2, (y[a] + y[b]) / 2)
      faces[cells.around.face[entryBetween(cells, i, j)]] += i < j ? flow : -flow
    })
  }
  return balanced(cells, faces)
}

export const channelRates = ({ cells }, discharge) =>
  balanced(cells, new Float64Array(cells.faces.count).fill(discharge))

/** What each cell loses through its inner faces. */
export function losses(cells, faces) {
  const lost = new Float64Array(cells.count)
  faces.forEach((flow, face) => {
    lost[cells.faces.left[face]] += flow
    lost[cells.faces.right[face]] -= flow
  })
  return lost
}

function balanced(cells, faces) {
  const lost = losses(cells, faces)
  return {
    faces,
    open: Float64Array.from(cells.open.cell, (cell) => lost[cell]),
    sources: new Float64Array(0),
  }
}

/** Constant rates, cut at the frame times. */
export function heldWindows({ model }, rates) {
  return [...model.frameTimes.subarray(1)].map((end, k) => {
    const start = model.frameTimes[k]
    const over = (values) => values.map((rate) => rate * (end - start))
    return {
      start,
      end,
      faces: over(rates.faces),
      open: over(rates.open),
      sources: over(rates.sources),
      links: over(rates.links ?? new Float64Array(0)),
    }
  })
}

export const stillWindows = (setup) =>
  heldWindows(setup, balanced(setup.cells, new Float64Array(setup.cells.faces.count)))

export function carry(setup, windows) {
  const transport = createTransport(setup)
  const frames = [transport.frame()]
  for (const window of windows) {
    transport.advance(window, () => false)
    frames.push(transport.frame())
  }
  const result = transport.result()
  return { ...result, frames, last: frames.at(-1).concentration[0], dye: result.substances[0] }
}

export const imbalance = ({ initial, final, in: entered, out, decayed }) =>
  Math.abs(initial + entered - out - decayed - final) / (initial + entered || 1)

export const highest = (values) => values.reduce((most, value) => Math.max(most, value), -Infinity)
export const lowest = (values) => values.reduce((least, value) => Math.min(least, value), Infinity)

/** A straight river of even depth and speed on an unstructured mesh. */
export async function straightRiver({ length, width, size, depth = 2, speed = 0.5, inflow = {}, ...rest }) {
  const corners = [
    [0, 0],
    [length, 0],
    [length, width],
    [0, width],
  ]
  const setup = await setUp({
    mesh: { outline: corners, size },
    initial: { level: depth },
    boundaries: [
      { name: 'in', on: [corners[0], corners[3]], discharge: depth * speed * width, concentration: inflow },
      { name: 'out', on: [corners[1], corners[2]], level: depth },
    ],
    substances: [{ name: 'dye' }],
    flow: { steady: true },
    ...rest,
  })
  const windows = heldWindows(
    setup,
    streamRates(setup, (_, y) => depth * speed * y),
  )
  return { setup, windows }
}

/** The mass-weighted centre and variances of a concentration field, over water of even depth. */
export function moments({ x, y, area }, values) {
  const sum = (term) => values.reduce((total, value, node) => total + value * area[node] * term(node), 0)
  const mass = sum(() => 1)
  const [cx, cy] = [sum((node) => x[node]) / mass, sum((node) => y[node]) / mass]
  return {
    cx,
    cy,
    vx: sum((node) => (x[node] - cx) ** 2) / mass,
    vy: sum((node) => (y[node] - cy) ** 2) / mass,
  }
}

/** A channel 2 m deep that runs at 0.5 m/s, in cells of 1 m. */
export async function straightChannel({ length, cells = length, inflow = {}, ...rest }) {
  const setup = await setUp({
    mesh: { line: { from: 0, to: length, cells } },
    initial: { level: 2 },
    boundaries: [
      { name: 'in', on: 'west', discharge: 1, concentration: inflow },
      { name: 'out', on: 'east', level: 2 },
    ],
    substances: [{ name: 'dye' }],
    ...rest,
  })
  return { setup, windows: heldWindows(setup, channelRates(setup, 1)) }
}

/** The peak and the standard deviation of a plume, on a line across a river that runs along x. */
export function crossing(mesh, values, x) {
  const width = highest(mesh.y)
  const ys = Array.from({ length: 400 }, (_, k) => ((k + 0.5) * width) / 400)
  const across = ys.map((y) => interpolate(meshLocator(mesh).stencil(x, y), values))
  const { vy } = moments({ x: ys, y: ys, area: ys.map(() => 1) }, across)
  return { peak: highest(across), deviation: Math.sqrt(vy) }
}

export function expectWithin(computed, exact, share) {
  ok(Math.abs(computed / exact - 1) < share, `${computed} is not within ${share} of ${exact}, relatively`)
}
