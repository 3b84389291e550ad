import { runInMemory } from '../../../solver/run/in-memory.ts'
import { kernels } from '../../support/kernels.ts'
import { modelOf } from '../../support/models.ts'

export const run = async (keys) => runInMemory(await modelOf(keys), kernels)

/** 60 m by 20 m, with a line across its middle. */
export const BASIN = { rectangle: { length: 60, width: 20, nx: 12, ny: 4 } }
export const CHANNEL = { line: { from: 0, to: 60, cells: 12, width: 20 } }
export const ACROSS = [
  [31, -10],
  [31, 20],
]
export const WALL = { name: 'Wall', weir: { line: ACROSS, crest: 50 } }

export const pipe = (keys = {}) => ({
  name: 'Pipe',
  culvert: {
    ...{ from: [24, 10], to: [38, 10], inverts: [0.1, 0.1], diameter: 1, manning: 0.013 },
    ...{ inlet: 'concrete-square-headwall', ...keys },
  },
})

export const twoLevels = (west, east) => ({ level: [east, { in: { x: [0, 31] }, value: west }] })

export const through = (discharge, level) => [
  { name: 'In', on: 'west', discharge },
  { name: 'Out', on: 'east', level },
]

export const budgetError = (b) =>
  Math.abs(b.initial + b.in - b.out - (b.decayed ?? 0) - b.final) / (b.initial + b.in)
