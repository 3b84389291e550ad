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
  const { keys } = reachChannel(reaches, gradedFaces(-300, 15_000, 15, 0.01), 60)
  return {
    ...keys,
    duration: 30_000,
    substances: [{ name: 'dye' }],
    sources: [...keys.sources, { name: 'release', at: [0, 0], mass: { dye: 1 } }],
    gauges: reaches.map(({ to }) => ({ name: `${to} m`, at: [to, 0] })),
    transport: { dispersion: 'predicted' },
  }
}

/** Each station's times and concentrations. */
export const antietamCurves = () =>
  [...Map.groupBy(records('antietam-creek', 'curves.csv'), (row) => row.station_m).values()].map((rows) =>
    rows.map((row) => [row.time_s, row.observed_mgL]),
  )

/** m, as at the three sections that were surveyed. A reach's fitted area sets its depth. */
const ANTIETAM_WIDTH = 25

/** The mass (kg) and its loss (a day); and each reach's area (m²), dispersion (m²/s), and dead zones' share and exchange (1/s). */
const ANTIETAM = {
  mass: 2.809,
  loss: 0.4379,
  reaches: [
    [10.15, 8.485, 0.03911, 0.00002091],
    [10.2, 4, 0.06706, 0.0001827],
    [22.52, 4, 0.01891, 0.00001188],
    [26.25, 5.493, 0.1096, 0.0000131],
    [21.31, 4, 0.104, 0.00008286],
    [24.71, 13.42, 0.5337, 0.000006893],
    [22.47, 9.225, 0.08524, 0.0000804],
    [20.43, 17.34, 0.134, 0.0001304],
  ],
}

export function antietam({ mass, loss, reaches: fitted } = ANTIETAM) {
  const faces = gradedFaces(-500, 69_000, 60, 0.004)
  const reaches = records('antietam-creek', 'reaches.csv').map((row, k) => ({
    ...{ to: row.station_m, discharge: row.discharge_m3s, slope: row.slope, width: ANTIETAM_WIDTH },
    ...{ depth: fitted[k][0] / ANTIETAM_WIDTH, fitted: fitted[k] },
  }))
  const { keys, stepped } = reachChannel(reaches, faces, 200)
  const [dispersion, share, exchange] = [1, 2, 3].map((k) => stepped((reach) => reach.fitted[k]))
  return {
    ...keys,
    duration: 230_000,
    substances: [{ name: 'dye' }],
    reactions: [{ name: 'Loss', dieOff: { substance: 'dye', rate: loss } }],
    sources: [...keys.sources, { name: 'release', at: [0, 0], mass: { dye: mass } }],
    gauges: reaches.map(({ to }, k) => ({ name: `S${k + 1}`, at: [to, 0] })),
    transport: { dispersion, storage: { share, exchange } },
  }
}
