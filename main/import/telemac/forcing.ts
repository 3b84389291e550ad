// Sources, rain and wind.
import { pointOf, type Case, type Point, type SeriesInput } from '../../../solver/index.ts'
import { tidy, tidyPoint } from '../conversion.ts'
import type { Keyword } from './keywords.ts'
import { hasNode, placed, type TelemacModel } from './model.ts'
import { timeTable } from './tables.ts'

const DEGREES = 180 / Math.PI

const pointsOfNodes = (model: TelemacModel, key: Keyword): Point[] =>
  model.steering
    .numbers(key)
    .map((node) =>
      hasNode(model, node)
        ? tidyPoint(pointOf(model.mesh, node - 1))
        : model.steering.refuse(key, `names node ${node}, which the mesh does not have`),
    )

export function sourcesOf(model: TelemacModel, tracers: string[]): Case['sources'] {
  const { conversion, steering, clock } = model
  const [xs, ys] = [steering.numbers('sourceX'), steering.numbers('sourceY')]
  if (xs.length !== ys.length)
    steering.refuse('sourceY', `has ${ys.length} values, for ${xs.length} abscissae`)
  const places =
    xs.length > 0 ? xs.map((x, i) => placed(model, [x, ys[i]])) : pointsOfNodes(model, 'sourceNodes')
  const table = steering.text('sourceFile') ? timeTable(steering.file('sourceFile'), clock) : undefined
  const value = (column: string, key: Keyword, index: number): SeriesInput | undefined =>
    table?.has(column) ? conversion.series(table.get(column)!) : steering.numbers(key)[index]
  if (steering.numbers('sourceDischarges').slice(places.length).some(Boolean))
    conversion.leaveOut(
      'Discharges of sources that have no point',
      steering.where('sourceDischarges'),
      'That water does not enter.',
    )
  return places.map((at, i) => ({
    name: `source ${i + 1}`,
    at,
    discharge:
      value(`Q(${i + 1})`, 'sourceDischarges', i) ??
      steering.refuse('sourceDischarges', `has no value for source ${i + 1}`),
    concentration:
      tracers.length > 0
        ? Object.fromEntries(
            tracers.map((name, k) => [
              name,
              value(`TR(${i + 1},${k + 1})`, 'sourceTracers', i * tracers.length + k) ?? 0,
            ]),
          )
        : undefined,
  }))
}

export function sectionsOf(model: TelemacModel): Case['sections'] {
  const ends = pointsOfNodes(model, 'sections')
  return Array.from({ length: ends.length >> 1 }, (_, i) => ({
    name: `section ${i + 1}`,
    line: ends.slice(2 * i, 2 * i + 2),
  }))
}

export function rainOf({ steering, clock }: TelemacModel, tracers: string[], duration: number): Case['rain'] {
  const rate = tidy(steering.number('rain', 0) / 24)
  const end = 3600 * steering.number('rainHours', Infinity) - clock.start
  if (!steering.flag('rains') || rate === 0 || end <= 0) return undefined
  const values = steering.numbers('rainTracers').slice(0, tracers.length)
  const stopping: Point[] = [
    [end - 0.5, rate],
    [end + 0.5, 0],
  ]
  return [
    {
      name: rate > 0 ? 'rain' : 'evaporation',
      intensity: end < duration ? stopping : rate,
      concentration:
        rate > 0 && values.length > 0
          ? Object.fromEntries(values.map((value, k) => [tracers[k], value]))
          : undefined,
    },
  ]
}

/** Each as its time and its components along x and y. */
function windVectors({ conversion, steering, clock }: TelemacModel): number[][] {
  const option = steering.number('windOption', 1)
  if (option === 2 && steering.text('weatherFile')) {
    const table = timeTable(steering.file('weatherFile'), clock)
    const [x, y, speed, from] = ['WINDX', 'WINDY', 'WINDS', 'WINDD'].map((name) => table.get(name))
    if (x && y) return x.map(([time, along], i) => [time, along, y[i][1]])
    if (speed && from)
      return speed.map(([time, size], i) => [
        time,
        ...[Math.sin, Math.cos].map((part) => -size * part(from[i][1] / DEGREES)),
      ])
  }
  if (option > 1) {
    conversion.leaveOut(
      'The wind’s file',
      steering.where('windOption'),
      'There is no wind. Give its speed and direction as series.',
    )
    return []
  }
  const [speed = 0, angle = 0] = steering.numbers('windPolar')
  const components = [steering.number('windX', 0), steering.number('windY', 0)]
  return [
    [0, ...(speed > 0 ? [speed * Math.cos(angle / DEGREES), speed * Math.sin(angle / DEGREES)] : components)],
  ]
}

export function windOf(model: TelemacModel): Case['wind'] {
  const vectors = model.steering.flag('blows') ? windVectors(model) : []
  if (!vectors.some(([, x, y]) => x || y)) return undefined
  return {
    speed: model.conversion.series(vectors.map(([time, x, y]) => [time, Math.hypot(x, y)])),
    from: model.conversion.series(
      vectors.map(([time, x, y]) => [time, (Math.atan2(-x, -y) * DEGREES + 360) % 360]),
    ),
  }
}
