// Small cases, and what a project holds, for the tests of projects and commands.
import { createHash } from 'node:crypto'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { withDatabase } from '../../main/project/database.ts'
import { shownRun } from '../../main/project/run-list.ts'
import { scenarioId } from '../../main/project/scenarios.ts'
import { showResults } from '../../main/project/shown.ts'
import { pack } from '../../preload/packing.ts'

/** A straight reach that a rising discharge enters, with 2 kg of dye spilled in it. */
export const reach = (changes = {}) => ({
  name: 'Spill',
  duration: 120,
  saveEvery: 20,
  mesh: { rectangle: { length: 200, width: 20, nx: 20, ny: 4 } },
  friction: { manning: 0.03 },
  initial: { level: 1 },
  boundaries: [
    {
      name: 'in',
      on: 'west',
      discharge: [
        [0, 0],
        [20, 15],
      ],
    },
    { name: 'out', on: 'east', level: 1 },
  ],
  substances: [{ name: 'dye', threshold: 0.01 }],
  sources: spillAt(40),
  gauges: [{ name: 'intake', at: [90, 10] }],
  ...changes,
})

export const spillAt = (x, kg = 2) => [{ name: 'drum', at: [x, 10], start: 10, mass: { dye: kg } }]

/** It runs for far longer than any test waits. */
export const endless = (changes = {}) =>
  reach({
    duration: 2e6,
    saveEvery: 100,
    mesh: { rectangle: { length: 200, width: 20, nx: 60, ny: 8 } },
    ...changes,
  })

export function writeCase(folder, value, name = 'case.json') {
  writeFileSync(join(folder, name), JSON.stringify(value, null, 2))
  return join(folder, name)
}

export const digestOf = (...parts) =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex')

export const fileDigest = (path) => digestOf(readFileSync(path))

/** A summary without what differs between equal runs. */
export const untimed = ({ flow, transport, ...rest }) => ({
  ...rest,
  flow: { ...flow, seconds: 0, reused: false },
  transport: { ...transport, seconds: 0 },
})

/** A digest of each frame's bits, and the summary, curves and maxima if the run finished. Null where there are no results. */
export function storedResults(project, name, unfinished = false) {
  return withDatabase(project, 'read', async (db) => {
    const scenario = scenarioId(db, name)
    if (scenario === undefined || !shownRun(db, scenario)) return null
    const { results } = await showResults(db, { scenario, unfinished })
    const frames = Array.from(results.times, (_, frame) => {
      const { depth, u, v } = results.flow(frame)
      const concentrations = results.model.substances.map((_, s) => results.concentration(frame, s))
      const clouds = (results.particles(frame) ?? []).flatMap(({ x, y, mass }) => [x, y, mass])
      return digestOf(depth, u, v, ...concentrations, ...clouds)
    })
    const { summary, curves, maxima } = results
    return { frames, summary: summary && untimed(summary), rest: digestOf(pack([curves, maxima])) }
  })
}

export async function until(condition) {
  for (let waited = 0; !(await condition()); waited += 10) {
    if (waited > 120_000) throw new Error(`It never came true: ${condition}`)
    await new Promise((resolve) => setTimeout(resolve, 10))
  }
}
