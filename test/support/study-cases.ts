// Small rivers for studies.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Papa from 'papaparse'
import { root, scratchFolder } from './cli.ts'

/** Writes each value as a file of a new folder, and gives the path of any name in it. */
export function folderWith(files) {
  const folder = scratchFolder()
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content))
  return (name) => join(folder, name)
}

export const FLOW = '/boundaries/upstream/discharge'
export const LOAD = '/sources/tanker/mass/dye'
export const PEAK = '/gauges/intake/substances/dye/peak'

/** A kilometre of channel at normal depth, with a spill. */
export const reach = () => ({
  name: 'Reach',
  duration: 4000,
  saveEvery: 1000,
  mesh: { line: { from: 0, to: 1000, cells: 40, width: 10 } },
  bed: {
    profile: [
      [0, 1],
      [1000, 0],
    ],
  },
  friction: { manning: [0.03, { in: { x: [500, 1000] }, value: 0.03 }] },
  initial: { depth: 1 },
  boundaries: [
    { name: 'upstream', on: 'west', discharge: 10 },
    { name: 'downstream', on: 'east', slope: 0.001 },
  ],
  substances: [{ name: 'dye', threshold: 2 }],
  sources: [{ name: 'tanker', at: [110, 0], mass: { dye: 10 } }],
  gauges: [{ name: 'intake', at: [810, 0] }],
  flow: { steady: true },
  transport: { dispersion: 20 },
})

export const twelve = (given) => ({
  name: 'Permit',
  case: given,
  vary: { [FLOW]: { values: [5, 10, 20] }, [LOAD]: { scale: [0.25, 0.5, 1, 2] } },
})

/** Without the wall times, which no two runs share. */
export const timeless = (json) =>
  JSON.parse(JSON.stringify(json, (key, value) => (key === 'seconds' ? undefined : value)))

/**
 * The dye test in Antietam Creek down to the given station, with no guess at its answer: each reach's friction, the
 * dispersion at each station and the dye's loss are left to a calibration between wide bounds.
 */
export function antietamStudy(stations, cellLength) {
  const table = (name) =>
    Papa.parse(readFileSync(join(root, '..', 'shared', 'data', 'antietam-creek', name), 'utf8').trim(), {
      header: true,
      dynamicTyping: true,
    }).data
  const [reaches, curves] = [table('reaches.csv').slice(0, stations), table('curves.csv')]
  const ends = [-1000, ...reaches.map(({ station_m }, k) => station_m + (k === stations - 1 ? 1500 : 0))]
  let level = 120
  const bed = ends.map((x, k) => [x, (level -= k && reaches[k - 1].slope * (x - ends[k - 1]))])
  const observations = reaches.map(({ station }) => ({
    ...{ name: station, gauge: station, quantity: 'dye' },
    series: curves
      .filter((row) => row.station === station && row.observed_mgL !== null)
      .map((row) => [row.time_s, row.observed_mgL]),
  }))
  const duration = 1.3 * observations.at(-1).series.at(-1)[0]
  return {
    name: 'Antietam',
    case: {
      ...{ name: 'Antietam Creek', duration, saveEvery: duration, observations },
      mesh: {
        line: {
          from: ends[0],
          to: ends.at(-1),
          cells: Math.round((ends.at(-1) - ends[0]) / cellLength),
          width: 24,
        },
      },
      bed: { profile: bed },
      friction: {
        manning: [0.035, ...reaches.map((_, k) => ({ in: { x: [ends[k], ends[k + 1]] }, value: 0.035 }))],
      },
      initial: { depth: 0.5 },
      boundaries: [
        { name: 'in', on: 'west', discharge: reaches[0].discharge_m3s },
        { name: 'out', on: 'east', slope: reaches.at(-1).slope },
      ],
      substances: [{ name: 'dye', halfLife: 1e6 }],
      sources: [
        { name: 'slug', at: [0, 0], mass: { dye: 2.47 } },
        ...reaches.slice(1).map(({ station, discharge_m3s }, k) => ({
          name: `gain above ${station}`,
          at: [(ends[k + 1] + ends[k + 2]) / 2, 0],
          discharge: discharge_m3s - reaches[k].discharge_m3s,
        })),
      ],
      gauges: reaches.map(({ station, station_m }) => ({ name: station, at: [station_m, 0] })),
      flow: { steady: true },
      transport: { dispersion: 10 },
    },
    calibrate: {
      ...Object.fromEntries(reaches.map((_, k) => [`/friction/manning/${k + 1}/value`, [0.02, 0.3]])),
      '/transport/dispersion': [1, 200],
      '/substances/dye/halfLife': [2e4, 1e7],
    },
  }
}
