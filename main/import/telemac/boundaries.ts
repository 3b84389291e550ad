// The liquid boundaries: the .cli says what kind each is, and the steering file or its tables give the values.
import { nodeDistance, type Case, type Point, type SeriesInput } from '../../../solver/index.ts'
import { liquidBoundaries, type LiquidBoundary } from '../../formats/mesh/telemac-boundaries.ts'
import { mean, tidy } from '../conversion.ts'
import type { Keyword } from './keywords.ts'
import type { TelemacModel } from './model.ts'
import { ratingTables, timeTable } from './tables.ts'

type Boundary = NonNullable<Case['boundaries']>[number]

/** The codes of the boundary file. */
const [INCIDENT_WAVE, PRESCRIBED, PRESCRIBED_SPEED] = [1, 5, 6]

interface Given {
  number: number
  /** The table's column, or else the keyword's value for this boundary. */
  value(columns: string[], key: Keyword, index?: number): Point[] | undefined
}

function ratingOf({ steering }: TelemacModel, number: number): Point[] {
  const points = ratingTables(steering.file('ratingFile')).get(number)
  if (!points?.length) steering.refuse('ratingFile', `has no curve for boundary ${number}`)
  // A curve that sets the discharge counts what leaves as negative.
  const sign = points!.every(([, discharge]) => discharge <= 0) ? -1 : 1
  return points!.map(([level, discharge]): Point => [level, sign * discharge + 0]).sort((a, b) => a[0] - b[0])
}

function dischargeOfSpeed(
  model: TelemacModel,
  { rows, edges }: LiquidBoundary,
  given: Given,
  depthAt: (node: number) => number,
): Point[] {
  const { conversion, steering, mesh } = model
  let area = 0
  for (let k = 0; k < edges.length; k += 2)
    area += nodeDistance(mesh, edges[k], edges[k + 1]) * mean([depthAt(edges[k]), depthAt(edges[k + 1])])
  const own = mean(rows.map(({ u, v }) => Math.hypot(u, v)))
  const speeds = given.value(['VIT', 'U'], 'speeds') ?? [[0, own]]
  conversion.leaveOut(
    `The prescribed velocity on boundary ${given.number}`,
    steering.where('speeds'),
    `It becomes an inflow through the ${area.toPrecision(3)} m² that are wet at the start, and does not follow the level.`,
  )
  return speeds.map(([time, speed]) => [time, speed * area])
}

function conditionOf(
  model: TelemacModel,
  boundary: LiquidBoundary,
  given: Given,
  depth: Float64Array,
): Partial<Boundary> {
  const { conversion, steering, mesh } = model
  const { number } = given
  const { depthCode, speedCode } = boundary.rows[0]
  if ((steering.numbers('ratings')[number - 1] ?? 0) > 0) return { rating: ratingOf(model, number) }
  const lacking = (key: Keyword): never =>
    steering.refuse(key, `has no value for boundary ${number}, and nor has the liquid boundaries file`)
  let levels: Point[] | undefined
  if (depthCode === PRESCRIBED) {
    levels = given.value(['SL'], 'levels')
    const wet = boundary.rows.filter((row) => row.depth > 0)
    if (!levels && (steering.has('levels') || wet.length === 0)) {
      if (!steering.text('fortranFile')) lacking('levels')
      conversion.leaveOut(
        `The level on boundary ${number}`,
        steering.where('fortranFile'),
        'Only user Fortran gives it. It is held at its level at the start.',
      )
      levels = [[0, Math.min(...boundary.rows.map(({ node }) => mesh.bed[node] + depth[node]))]]
    }
    levels ??= [[0, mean(wet.map((row) => mesh.bed[row.node] + row.depth))]]
  }
  const depthAt = (node: number): number =>
    levels ? Math.max(levels[0][1] - mesh.bed[node], 0) : depth[node]
  let discharges: Point[] | undefined
  if (speedCode === PRESCRIBED_SPEED) discharges = dischargeOfSpeed(model, boundary, given, depthAt)
  if (speedCode === PRESCRIBED) {
    discharges = given.value(['Q'], 'discharges')
    if (!discharges && (steering.has('discharges') || !boundary.rows.some(({ u, v }) => u || v))) {
      if (!steering.text('fortranFile')) lacking('discharges')
      conversion.leaveOut(
        `The discharge on boundary ${number}`,
        steering.where('fortranFile'),
        'Only user Fortran gives it, so nothing enters. Set it.',
      )
      discharges = [[0, 0]]
    }
    discharges ??= dischargeOfSpeed(model, boundary, given, depthAt)
    if ([2, 3].includes(steering.numbers('profiles')[number - 1]))
      conversion.leaveOut(
        `The velocity profile on boundary ${number}`,
        steering.where('profiles'),
        'The inflow is shared out by depth, which changes the flow close to the boundary.',
      )
  }
  if (depthCode === INCIDENT_WAVE)
    conversion.leaveOut(
      `The incident wave on boundary ${number}`,
      steering.where('boundaryFile'),
      'The boundary is free: waves leave, and none comes in.',
    )
  if (!levels && !discharges) return { free: true }
  return {
    discharge: discharges && conversion.series(discharges),
    level: levels && conversion.series(levels),
  }
}

export function boundariesOf(model: TelemacModel, depth: Float64Array, tracers: string[]): Boundary[] {
  const { conversion, steering, mesh, clock } = model
  const table = steering.text('liquidFile')
    ? timeTable(steering.file('liquidFile'), clock)
    : new Map<string, Point[]>()
  return liquidBoundaries(steering.file('boundaryFile'), mesh).map((boundary, i): Boundary => {
    const number = i + 1
    const given: Given = {
      number,
      value(columns, key, index = i) {
        const value = steering.numbers(key)[index]
        const column = columns
          .map((name) => table.get(name.includes('(') ? name : `${name}(${number})`))
          .find(Boolean)
        return column ?? (value === undefined ? undefined : [[0, value]])
      },
    }
    const condition = conditionOf(model, boundary, given, depth)
    const prescribed = boundary.rows.filter(({ tracerCode }) => tracerCode === PRESCRIBED)
    const concentrations = tracers.map((name, k): [string, SeriesInput] => {
      const values = given.value([`TR(${number},${k + 1})`], 'boundaryTracers', i * tracers.length + k)
      return [name, values ? conversion.series(values) : tidy(mean(prescribed.map(({ tracer }) => tracer)))]
    })
    if (tracers.length > 0 && prescribed.length === 0 && condition.discharge)
      conversion.leaveOut(
        `Free tracers on the inflow of boundary ${number}`,
        steering.where('boundaryFile'),
        'The water that enters there is clean.',
      )
    return {
      name: `boundary ${number}`,
      on: boundary.name,
      ...condition,
      concentration:
        tracers.length > 0 && prescribed.length > 0 ? Object.fromEntries(concentrations) : undefined,
    }
  })
}
