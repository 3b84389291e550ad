// Cases whose answers are known exactly, each at any size of cell, for judging the ranges of the mesh check.
import { checkMesh } from '../../solver/analysis/check/mesh-check.ts'
import { rectangleSides } from '../../solver/mesh/rectangle.ts'
import { buildModel } from '../../solver/model/build.ts'
import { quietHost, runInMemory } from '../../solver/run/in-memory.ts'
import { root } from '../../solver/verification/exact.ts'
import { kernels } from './kernels.ts'
import { inputsOf, randomMesh } from './models.ts'

const [DEPTH, SPEED] = [2, 0.5]

/** The peak, the arrival and the time above of a curve with one crest. */
function passage(gauge, concentration, threshold, duration) {
  const times = Array.from({ length: 20_000 }, (_, k) => ((k + 1) * duration) / 20_000)
  const crest = times.reduce((best, time) => (concentration(time) > concentration(best) ? time : best))
  const over = (time) => concentration(time) - threshold
  const [arrival, end] = [root(over, 1e-6, crest), root(over, crest, duration)]
  const at = `/gauges/${gauge}/substances/dye`
  return {
    [`${at}/peak`]: concentration(crest),
    [`${at}/arrival`]: arrival,
    [`${at}/timeAbove`]: end - arrival,
  }
}

const stream = (width, ends = ['west', 'east']) => ({
  name: 'Exact',
  initial: { level: DEPTH, velocity: [SPEED, 0] },
  boundaries: [
    { name: 'in', on: ends[0], discharge: width * DEPTH * SPEED },
    { name: 'out', on: ends[1], level: DEPTH },
  ],
  flow: { steady: true },
})

/** A rectangle as the mesher fills it, or as an irregular mesh from a file. */
function reach(kind, length, width, size) {
  if (kind === 'imported') {
    const shape = { length, width, nx: Math.round(length / size), ny: Math.round(width / size) }
    const mesh = { ...randomMesh(7, shape), boundaries: rectangleSides(shape), materials: [] }
    return { keys: { ...stream(width), mesh: { file: 'mesh' } }, files: { mesh } }
  }
  const outline = [
    [0, 0],
    [length, 0],
    [length, width],
    [0, width],
  ]
  const ends = [
    [outline[0], outline[3]],
    [outline[1], outline[2]],
  ]
  return { keys: { ...stream(width, ends), mesh: { outline, size } } }
}

/** Taylor's solution for a sudden spill in a channel. */
export function channelSpill(size) {
  const [width, dispersion, grams, source, duration] = [10, 2, 20_000, 203, 5000]
  const gauges = [
    { name: 'near', at: [611, 0] },
    { name: 'far', at: [1707, 0] },
  ]
  const at = (x) => (t) =>
    (grams / (width * DEPTH * Math.sqrt(4 * Math.PI * dispersion * t))) *
    Math.exp(-((x - source - SPEED * t) ** 2) / (4 * dispersion * t))
  return {
    input: {
      ...{ ...stream(width), duration, gauges, transport: { dispersion } },
      mesh: { line: { from: 0, to: 2400, cells: Math.round(2400 / size), width } },
      substances: [{ name: 'dye', threshold: 1 }],
      sources: [{ name: 'spill', at: [source, 0], mass: { dye: grams / 1000 } }],
    },
    exact: Object.assign({}, ...gauges.map(({ name, at: [x] }) => passage(name, at(x), 1, duration))),
  }
}

/** The Gaussian cloud in a uniform current, with its images in the banks. */
export function cloud(size, kind = 'generated') {
  const [width, dispersion, grams, [x0, y0], duration] = [60, 0.15, 10_000, [41, 27], 900]
  const { keys, files } = reach(kind, 400, width, size)
  const gauges = [
    { name: 'axis', at: [303, 27] },
    { name: 'aside', at: [243, 39] },
  ]
  const at =
    ([x, y]) =>
    (t) =>
      [y0, -y0, 2 * width - y0].reduce(
        (sum, image) =>
          sum + Math.exp(-((x - x0 - SPEED * t) ** 2 + (y - image) ** 2) / (4 * dispersion * t)),
        0,
      ) *
      (grams / (DEPTH * 4 * Math.PI * dispersion * t))
  return {
    files,
    input: {
      ...{ ...keys, duration, gauges, transport: { dispersion } },
      substances: [{ name: 'dye', threshold: 0.5 }],
      sources: [{ name: 'spill', at: [x0, y0], mass: { dye: grams / 1000 } }],
    },
    exact: Object.assign({}, ...gauges.map((gauge) => passage(gauge.name, at(gauge.at), 0.5, duration))),
  }
}

/** The steady Gaussian plume. Its isoline has the half-width √(2 D s ln(L/s) / u). */
export function plume(size, kind = 'generated') {
  const [rate, dispersion, threshold, duration] = [8, 0.05, 0.5, 1200]
  const { keys, files } = reach(kind, 360, 48, size)
  const length = (rate / (DEPTH * threshold)) ** 2 / (4 * Math.PI * dispersion * SPEED)
  const zone = '/mixingZones/outfall/dye'
  return {
    files,
    input: {
      ...{ ...keys, duration, transport: { dispersion } },
      gauges: [{ name: 'below', at: [331, 23] }],
      substances: [{ name: 'dye', threshold }],
      sources: [{ name: 'outfall', at: [31, 23], end: duration, mass: { dye: (rate * duration) / 1000 } }],
    },
    exact: {
      '/gauges/below/substances/dye/peak': threshold * Math.sqrt(length / 300),
      [`${zone}/length`]: length,
      [`${zone}/width`]: 2 * Math.sqrt((2 * dispersion * length) / (SPEED * Math.E)),
      [`${zone}/area`]: Math.sqrt((2 * Math.PI * dispersion) / SPEED) * ((2 * length) / 3) ** 1.5,
    },
  }
}

/** Ritter's dam break onto a dry bed, where the level below the dam rises to the end. */
export function ritter(size, kind = 'channel') {
  const duration = 12
  const gauges = [112, 140].map((x) => ({ name: `at ${x}`, at: [x, kind === 'channel' ? 0 : 5] }))
  const count = Math.round(100 / size) * 2
  const depth = (x) => (2 * Math.sqrt(9.81) - (x - 100) / duration) ** 2 / (9 * 9.81)
  return {
    input: {
      ...{ name: 'Exact', duration, gauges },
      mesh:
        kind === 'channel'
          ? { line: { from: 0, to: 200, cells: count } }
          : {
              outline: [
                [0, 0],
                [200, 0],
                [200, 10],
                [0, 10],
              ],
              size,
            },
      initial: {
        depth: {
          profile: [
            [99.999, 1],
            [100.001, 0],
          ],
        },
      },
    },
    exact: Object.fromEntries(gauges.map(({ name, at: [x] }) => [`/gauges/${name}/maxLevel`, depth(x)])),
  }
}

/** Runs a case and checks its mesh, with the processor's time for each. */
export async function checked({ input, files = {} }) {
  const build = (each) => buildModel(each, inputsOf(files))
  const began = process.cpuUsage()
  const results = runInMemory(await build(input), kernels)
  const run = process.cpuUsage(began).user
  const setup = { input, results, flow: results.store.flow, build, host: quietHost(kernels), progress() {} }
  const check = await checkMesh(setup)
  return { results, check, cost: process.cpuUsage(began).user / run - 1 }
}
