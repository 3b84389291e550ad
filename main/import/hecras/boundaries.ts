// The boundary condition lines, and rain on the areas.
import { between, distance, quoted, segmentDistance, type Case, type Point } from '../../../solver/index.ts'
import { tidy } from '../conversion.ts'
import type { Area, Face } from './areas.ts'
import type { Condition } from './conditions.ts'
import { polylines, rowOf } from './hdf.ts'
import type { RasModel } from './model.ts'
import { AREAS } from './project.ts'

const LINES = 'Geometry/Boundary Condition Lines'
const INCH = 25.4

export interface Forcing extends Required<Pick<Case, 'boundaries' | 'sources' | 'rain'>> {
  /** The faces that each boundary opens. */
  faces: Map<string, { area: Area; faces: Face[] }>
}

/** For a geometry that does not list them: the perimeter's faces that lie alongside the line. */
function facesAlong(area: Area, line: Point[]): Face[] {
  const rim = area.faces.filter(({ cells }) => cells.some((cell) => cell >= area.cells.length))
  const nearest = (point: Point): Face => {
    const gaps = rim.map(({ ends }) => segmentDistance(point, area.points[ends[0]], area.points[ends[1]]))
    return rim[gaps.reduce((best, gap, i) => (gap < gaps[best] ? i : best), 0)]
  }
  const samples = line
    .slice(1)
    .flatMap((to, k) => Array.from({ length: 200 }, (_, i) => between(line[k], to, (i + 0.5) / 200)))
  return rim.length > 0 ? [...new Set(samples.map(nearest))] : []
}

/** Each depth fell evenly over the interval before its time. */
function intensities(depths: Point[], millimetres: number): Point[] {
  const steps = depths.slice(1).flatMap(([end, depth], i): Point[] => {
    const [from] = depths[i]
    const rate = (3600 * depth * millimetres) / (end - from)
    const ramp = (end - from) / 1000
    return [
      [from + ramp, rate],
      [end - ramp, rate],
    ]
  })
  const [last] = depths.at(-1)!
  return steps.length > 0 ? [...steps, [2 * last - steps.at(-1)![0], 0]] : [[0, 0]]
}

function rainOn(
  { conversion, site, areas, hdf }: RasModel,
  { area, pairs }: Condition,
): Forcing['rain'][number] {
  const perimeter = areas.length > 1 ? hdf.needed(`${AREAS}/${area}/Perimeter`, 2) : undefined
  return {
    name: `rain on ${area}`,
    intensity: conversion.series(intensities(pairs, site.isUs ? INCH : 1)),
    in:
      perimeter && Array.from({ length: perimeter.rows }, (_, i) => site.place(rowOf(perimeter, i) as Point)),
  }
}

export function forcingOf(model: RasModel, conditions: Condition[]): Forcing {
  const { conversion, hdf, site, areas } = model
  const forcing: Forcing = { boundaries: [], sources: [], rain: [], faces: new Map() }
  const [lines, drawn] = [hdf.table(`${LINES}/Attributes`), polylines(hdf, `${LINES}/Polyline`)]
  const external = hdf.table(`${LINES}/External Faces`)
  const taken = new Set<Face>()
  const [length, volume] = [site.length, site.length ** 3]
  for (const condition of conditions) {
    const { line: name, kind, pairs, where } = condition
    const area = areas.find((each) => each.name === condition.area)!
    if (kind === 'rain') {
      forcing.rain.push(rainOn(model, condition))
      continue
    }
    const id = lines.findIndex(
      (line) => line.Name === name && [area.name, undefined].includes(line['SA-2D'] as string),
    )
    const series = (factor: number): ReturnType<typeof conversion.series> =>
      conversion.series(pairs.map(([time, value]) => [time, value * factor]))
    if (lines[id]?.Type === 'Internal' && kind === 'discharge' && drawn[id]?.length > 1) {
      forcing.sources.push({ name, line: drawn[id].map(site.place), discharge: series(volume) })
      continue
    }
    const listed = external
      .filter((row) => row['BC Line ID'] === id)
      .flatMap((row) => area.faces[Number(row['Face Index'])] ?? [])
    const all =
      id < 0 || lines[id].Type === 'Internal'
        ? []
        : listed.length > 0
          ? listed
          : facesAlong(area, drawn[id] ?? [])
    // Two lines may share the face on which they meet.
    const faces = all.filter(
      (face) => !taken.has(face) && distance(area.points[face.ends[0]], area.points[face.ends[1]]) > 0,
    )
    if (faces.length === 0) {
      conversion.leaveOut(
        `The condition on ${quoted(name || area.name)}`,
        where,
        'The geometry has no such line on its perimeter, so no water passes there.',
      )
      continue
    }
    for (const face of faces) taken.add(face)
    // The name goes in the mesh file too, where a number or a quotation mark would be misread.
    const on = `line ${forcing.faces.size + 1}`
    forcing.faces.set(on, { area, faces })
    forcing.boundaries.push({
      name: forcing.boundaries.some((other) => other.name === name) ? `${name} (${area.name})` : name,
      on,
      discharge: kind === 'discharge' ? series(volume) : undefined,
      level: kind === 'level' ? series(length) : undefined,
      slope: kind === 'slope' ? pairs[0][1] : undefined,
      rating:
        kind === 'rating'
          ? pairs.map(([level, flow]) => [tidy(level * length), tidy(flow * volume)])
          : undefined,
    })
  }
  for (const { Name } of lines.filter(
    (line) => !conditions.some((condition) => condition.line === line.Name),
  ))
    conversion.leaveOut(
      `The boundary line ${quoted(String(Name))}`,
      hdf.where(LINES),
      'No values were found for it, so it is a wall.',
    )
  return forcing
}
