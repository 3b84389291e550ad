import { expect, it } from 'vitest'
import { damBreak } from '../../solver/verification/exact.ts'
import { describeWithData } from '../support/shared-data.ts'
import { run, sharedCase } from './support.ts'

it.each([
  [0.95, 0.026],
  [0.8, 0.112],
  [0.5, 0.346],
  [0.1, 1.178],
  [0.01, 2.834],
])("the exact solution with %f m on the right has the table's Froude number, %f", (right, froude) => {
  const exact = damBreak(1, right)
  const { depth, velocity } = exact.at(exact.contact, 1)
  expect(Math.abs(velocity / Math.sqrt(9.81 * depth) - froude)).toBeLessThan(1e-3)
})

describeWithData('dam-break-1d.json and its siblings', () => {
  it.each([
    [0.95, 1, 47],
    [0.8, 5, 48],
    [0.5, 13, 51],
    [0.1, 29, 57],
    [0.01, 62, 62],
  ])('with %f m on the right takes %i transport and %i flow steps', async (right, transport, flow) => {
    const input = sharedCase('dam-break-1d')
    const { summary } = await run({ ...input, initial: { level: input.initial.level.with(0, right) } })
    expect(Math.abs(summary.transport.steps - transport)).toBeLessThanOrEqual(1)
    expect(Math.abs(summary.flow.steps - flow)).toBeLessThanOrEqual(1)
  })
})
