// The dye tests of the Severn and of Antietam Creek, as 1D channels.
import { readFileSync } from 'node:fs'
import { shared } from '../support/shared-data.ts'

export function records(...path) {
  const [headings, ...rows] = readFileSync(shared('data', ...path), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.trim().split(','))
  return rows.map((row) =>
    Object.fromEntries(headings.map((heading, k) => [heading, row[k] === '' ? undefined : Number(row[k])])),
  )
}

/**
 * Reaches of `{to, discharge, slope, depth, width}`, each with the roughness that gives its depth. What the discharge gains
 * or loses from one reach to the next enters or leaves at their joint. Steps are eased over `ease` metres.
 */
export function reachChannel(reaches, faces, ease) {
  const [start, end] = [faces[0], faces.at(-1)]
  const froms = [start, ...reaches.map(({ to }) => to)]
  const tos = reaches.map(({ to }, k) => (k < reaches.length - 1 ? to : end))
  const stepped = (value) => ({
    profile: reaches.flatMap((reach, k) => [
      [froms[k] + ease / 2, value(reach)],
      [tos[k] - ease / 2, value(reach)],
    ]),
  })
  const bed = [[start, 500]]
  reaches.forEach(({ slope }, k) => bed.push([tos[k], bed[k][1] - slope * (tos[k] - froms[k])]))
  return {
    stepped,
    keys: {
      mesh: { line: { faces, width: stepped(({ width }) => width) } },
      bed: { profile: bed },
      friction: {
        manning: stepped(
          ({ width, depth, slope, discharge }) => (width * depth ** (5 / 3) * Math.sqrt(slope)) / discharge,
        ),
      },
      initial: {
        depth: stepped(({ depth }) => depth),
        unitDischarge: [stepped(({ discharge, width }) => discharge / width), 0],
      },
      boundaries: [
        { name: 'upstream', on: 'west', discharge: reaches[0].discharge },
        { name: 'downstream', on: 'east', slope: reaches.at(-1).slope },
      ],
      sources: reaches.slice(1).map(({ discharge }, k) => ({
        name: `gain ${k + 1}`,
        at: [faces[faces.findIndex((x) => x > reaches[k].to) + 2] - 1, 0],
        discharge: discharge - reaches[k].discharge,
      })),
      flow: { steady: true },
    },
  }
}

/** A cell of `least` at the release, and longer ones as the cloud grows. */
export function gradedFaces(from, to, least, growth) {
  const outward = (end) => {
    const faces = [least / 2]
    while (faces.at(-1) < end) faces.push(faces.at(-1) * (1 + growth) + least)
    return faces
  }
  return [
    ...outward(-from)
      .map((x) => -x)
      .reverse(),
    ...outward(to),
  ]
}

/** Nothing in it is fitted. */
export function severn() {
  const reaches = records('severn', 'reaches.csv').map((row) => ({
    ...{ to: row.station_m, discharge: row.discharge_m3s, slope: row.slope },
    ...{ depth: row.mean_depth_m, width: row.width_m },
  }))
  const { keys } = reachChannel(reaches, gradedFaces(-300, 15_000, 12, 0.007), 60)
  return {
    ...keys,
    duration: 36_000,
    substances: [{ name: 'dye' }],
    sources: [...keys.sources, { name: 'release', at: [0, 0], mass: { dye: 1 } }],
    gauges: reaches.map(({ to }) => ({ name: `${to} m`, at: [to, 0] })),
    transport: { dispersion: 'predicted' },
  }
}
