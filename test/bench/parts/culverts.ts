import { count, figure, interleaved, printTable } from '../measure.ts'
import { thalwegRun } from '../thalweg.ts'

/** A river of 5 m cells. Its culverts run along the flow in a grid, and all of them pass water. */
export function riverWithCulverts(culverts, [nx, ny] = [500, 100]) {
  const [length, width, slope] = [5 * nx, 5 * ny, 1e-3]
  const bedAt = (x) => slope * (length - x)
  const culvert = (_, k) => {
    const [x, y] = [(length * (Math.floor(k / 10) + 0.5)) / 10, (width * ((k % 10) + 0.5)) / 10]
    const inverts = [bedAt(x - 10), bedAt(x + 10)]
    const barrel = { diameter: 1.2, manning: 0.013, inlet: 'concrete-square-headwall' }
    return { name: `Culvert ${k}`, culvert: { from: [x - 10, y], to: [x + 10, y], inverts, ...barrel } }
  }
  const speed = Math.sqrt(slope) / 0.03
  return {
    name: 'Culverts',
    duration: 200,
    saveEvery: 200,
    mesh: { rectangle: { length, width, nx, ny } },
    bed: { profile: [0, length].map((x) => [x, bedAt(x)]) },
    friction: { manning: 0.03 },
    initial: { depth: 1, velocity: [speed, 0] },
    boundaries: [
      { name: 'In', on: 'west', discharge: speed * width },
      { name: 'Out', on: 'east', level: 1 },
    ],
    structures: Array.from({ length: culverts }, culvert),
  }
}

export async function culverts(settings) {
  const size = settings.smoke ? [100, 20] : undefined
  const contenders = [0, 100].map((number) =>
    thalwegRun(`${number} culverts`, riverWithCulverts(number, size), 1),
  )
  const runs = await interleaved(contenders, settings.repeats)
  printTable(
    ['Run', 'Solver (s)', 'Steps', 'Times as long'],
    runs.map((run) => [run.name, figure(run.solver), count(run.steps), figure(run.solver / runs[0].solver)]),
  )
}
