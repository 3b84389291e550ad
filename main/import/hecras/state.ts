// The water at the start, and HEC-RAS's own levels to compare with.
import type { Case, Point } from '../../../solver/index.ts'
import { plainNumber } from '../../formats/text/numbers.ts'
import { COMPARED_DEPTH, mean } from '../conversion.ts'
import type { NodalFields } from '../nodal-file.ts'
import type { Area } from './areas.ts'
import type { Forcing } from './boundaries.ts'
import type { RasModel } from './model.ts'
import { RESULTS } from './project.ts'

/** A dry cell's level is its lowest bed, to within this (m). */
const DRY = 0.003

/** A frame's value for each cell or face of an area. */
function frameOf(
  { hdf }: RasModel,
  area: Area,
  variable: string,
  frame: number,
  count: number,
): Float64Array | undefined {
  const values = hdf
    .numbers(`${RESULTS}/2D Flow Areas/${area.name}/${variable}`, frame)
    ?.values.subarray(0, count)
  return values?.length === count && values.every((value) => Math.abs(value) < 1e6) ? values : undefined
}

const levelsAt = (model: RasModel, area: Area, frame: number): Float64Array | undefined =>
  frameOf(model, area, 'Water Surface', frame, area.cells.length)

/** As HEC-RAS starts: at the area's own level if it has one, and flooded back from each stage boundary. */
function startingLevels(
  { flow, site }: RasModel,
  area: Area,
  forcing: Forcing,
  stages: Map<string, number>,
): Float64Array {
  const given = flow
    ?.all('Initial Storage Elev')
    .map(({ value }) => value.split(',').map((part) => part.trim()))
    .find(([name]) => name === area.name)
  const levels = new Float64Array(area.cells.length).fill(plainNumber(given?.[1] ?? '') || -Infinity)
  const facesOf = area.cells.map((): Area['faces'] => [])
  for (const face of area.faces) for (const cell of face.cells) facesOf[cell]?.push(face)
  for (const [on, stage] of stages) {
    const level = stage / site.length
    const line = forcing.faces.get(on)!
    const front = line.area === area ? [...line.faces] : []
    for (const face of front)
      for (const cell of face.lowest < level ? face.cells : [])
        if (levels[cell] < level) {
          levels[cell] = level
          front.push(...facesOf[cell])
        }
  }
  return levels
}

/** The velocity in each cell that best fits those through its faces, by least squares. */
function cellVelocities(area: Area, normalSpeeds: Float64Array): Point[] {
  const sums = area.cells.map(() => [0, 0, 0, 0, 0])
  area.faces.forEach(({ cells, normal: [nx, ny] }, face) => {
    const terms = [nx * nx, nx * ny, ny * ny, nx * normalSpeeds[face], ny * normalSpeeds[face]]
    for (const cell of cells) if (sums[cell]) sums[cell] = sums[cell].map((sum, k) => sum + terms[k])
  })
  return sums.map(([xx, xy, yy, x, y]) => {
    const determinant = xx * yy - xy * xy
    return determinant > 1e-3 ? [(x * yy - y * xy) / determinant, (y * xx - x * xy) / determinant] : [0, 0]
  })
}

/** `stages` has the first level of each stage boundary, by the name of its line. */
export function initialOf(
  model: RasModel,
  forcing: Forcing,
  stages: Map<string, number>,
  fields: NodalFields,
): Case['initial'] {
  const { areas, mesh, site } = model
  const states = new Map(
    areas.map((area) => {
      const speeds = frameOf(model, area, 'Face Velocity', 0, area.faces.length)
      const levels = levelsAt(model, area, 0) ?? startingLevels(model, area, forcing, stages)
      return [area, { levels, velocities: speeds && cellVelocities(area, speeds) }]
    }),
  )
  const [level, u, v] = [0, 1, 2].map(() => new Float64Array(mesh.nodes.length))
  let isAnyWet = false
  mesh.nodes.forEach(({ area, cells }, node) => {
    const { levels, velocities } = states.get(area)!
    const wet = cells.filter((cell) => levels[cell] - area.cells[cell].lowest > DRY / site.length)
    isAnyWet ||= wet.length > 0
    // Beside dry cells, the water must stay under their lowest beds, or it would stand behind a bank that holds it back.
    const dryBed = Math.min(
      ...cells.filter((cell) => !wet.includes(cell)).map((cell) => area.cells[cell].lowest),
    )
    level[node] =
      site.length * (wet.length > 0 ? Math.min(dryBed, mean(wet.map((cell) => levels[cell]))) : dryBed - 1)
    if (velocities && wet.length > 0)
      [u[node], v[node]] = [0, 1].map((axis) => site.length * mean(wet.map((cell) => velocities[cell][axis])))
  })
  if (!isAnyWet) return undefined
  const moves = u.some((value, node) => Math.hypot(value, v[node]) > 1e-3)
  return {
    level: fields.add('FREE SURFACE', level),
    velocity: moves ? [fields.add('VELOCITY U', u), fields.add('VELOCITY V', v)] : undefined,
  }
}

/** The wet cells of the last frame that the run reaches. */
export function computedLevels(model: RasModel, duration: number): Case['observations'] {
  const { hdf, areas, site, conversion } = model
  const times = hdf.numbers(`${RESULTS}/Time`)?.values.map((days) => Math.round(days * 86_400))
  const frame = times?.findLastIndex((time) => time <= duration) ?? 0
  if (!times || frame < 1) return undefined
  const marks = areas.flatMap((area) => {
    const levels = levelsAt(model, area, frame) ?? []
    return area.cells.flatMap(({ centre, lowest }, cell): [number, number, number][] =>
      (levels[cell] - lowest) * site.length > COMPARED_DEPTH
        ? [[...site.place(centre), levels[cell] * site.length]]
        : [],
    )
  })
  return conversion.levels('HEC-RAS’s levels', times[frame], marks)
}
