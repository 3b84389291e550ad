import fc from 'fast-check'
import { Stepper } from '../../../solver/flow/stepper.ts'
import { buildCells } from '../../../solver/mesh/cells.ts'
import { quietHost, runInMemory } from '../../../solver/run/in-memory.ts'
import { kernels } from '../../support/kernels.ts'
import { modelOf } from '../../support/models.ts'

export const SCHEMES = [
  ['first order', { order: 1 }],
  ['second order', { order: 2 }],
  ['one height to a cell', { subgrid: false }],
  ['viscosity', { viscosity: { depth: 0.6, smagorinsky: 0.2 } }],
  ['one global step', { localSteps: false }],
  ["the papers' step", { order: 1, cfl: 1 }],
  ["the papers' step without walls", { order: 1, cfl: 1, cflWalls: false }],
  ['central-upwind', { scheme: 'central-upwind' }],
]

export const forSeeds = (check, numRuns = 8) =>
  fc.assert(fc.asyncProperty(fc.integer({ min: 0, max: 1e6 }), check), {
    seed: 2001,
    numRuns: Number(process.env.FLOW_RUNS ?? numRuns),
    endOnFailure: true,
  })

export const run = (model, store) => runInMemory(model, kernels, store)
export const runCase = async (keys) => run(await modelOf(keys))
export const lastFrame = (results) => results.flow(results.times.length - 1)
export const stepperOf = (model) =>
  new Stepper(model, buildCells(model.mesh, model.boundaries), quietHost(kernels))

export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
export const gap = (a, b) => largest(a.map((value, i) => value - b[i]))

/** What the water budget leaves unexplained, as a share of all the water. */
export function imbalance({ summary }) {
  const { initial, final, in: entered, out } = summary.flow.volume
  return Math.abs(initial + entered - out - final) / (initial + entered)
}

/** A run's results, less the wall times and whether its flow was reused. */
export function outcome({ summary, curves, maxima }) {
  const flow = { ...summary.flow, seconds: 0, reused: false }
  return { summary: { ...summary, flow, transport: summary.transport.steps }, curves, maxima }
}
