// node test/verification/fit-antietam.ts: fits the values that dye-tests.ts holds for Antietam Creek.
// It fits the exact solution for uniform reaches in a row. The areas then take up what backwater at the joints adds.
import { levenbergMarquardt } from 'ml-levenberg-marquardt'
import { valueAt } from '../../solver/base/series.ts'
import { buildModel } from '../../solver/model/build.ts'
import { runInMemory } from '../../solver/run/in-memory.ts'
import { kernels } from '../support/kernels.ts'
import { antietam, antietamCurves, records } from './dye-tests.ts'

const [PERIOD, TERMS] = [260_000, 220]
const reaches = records('antietam-creek', 'reaches.csv')
const curves = antietamCurves()
const peaks = curves.map((curve) => Math.max(...curve.map(([, value]) => value)))

/** Each station's Fourier terms: the logarithm of their size, and their lag. */
function spectra([mass, loss, ...rest]) {
  const terms = Array.from({ length: TERMS }, () => [Math.log((2000 * mass) / PERIOD), 0])
  return reaches.map(({ station_m, discharge_m3s }, k) => {
    const [area, dispersion, share, exchange] = rest.slice(4 * k)
    const [speed, length, decay] = [
      discharge_m3s / area,
      station_m - (reaches[k - 1]?.station_m ?? 0),
      loss / 86_400,
    ]
    return terms.map((term, n) => {
      const [frequency, back] = [(2 * Math.PI * n) / PERIOD, exchange / share]
      const held = (exchange * back) / (frequency ** 2 + (back + decay) ** 2)
      const re = speed ** 2 + 4 * dispersion * (decay + exchange - held * (back + decay))
      const im = 4 * dispersion * frequency * (1 + held)
      const [size, angle] = [Math.sqrt(Math.hypot(re, im)), Math.atan2(im, re) / 2]
      term[0] +=
        (length * (speed - size * Math.cos(angle))) / (2 * dispersion) +
        (k === 0 ? Math.log(speed / size) : 0)
      term[1] += (length * size * Math.sin(angle)) / (2 * dispersion) + (k === 0 ? angle : 0)
      return [Math.exp(term[0]) / discharge_m3s / (n === 0 ? 2 : 1), term[1], frequency]
    })
  })
}

const samples = curves.flatMap((curve, k) =>
  curve.map(([time, value]) => ({ k, time, value: value / peaks[k] })),
)
const times = records('antietam-creek', 'peaks.csv').map((row) => row.centroid_s)
const areas = reaches.map(
  (row, k) =>
    (row.discharge_m3s * (times[k] - (times[k - 1] ?? 0))) /
    (row.station_m - (reaches[k - 1]?.station_m ?? 0)),
)
const logs = (mass, loss, each) => [mass, loss, ...areas.flatMap(each)].map(Math.log)
const { parameterValues } = levenbergMarquardt(
  { x: samples.map((_, i) => i), y: samples.map(({ value }) => value) },
  (values) => {
    const all = spectra(values.map(Math.exp))
    return (i) =>
      all[samples[i].k].reduce(
        (sum, [size, lag, frequency]) => sum + size * Math.cos(frequency * samples[i].time - lag),
        0,
      ) / peaks[samples[i].k]
  },
  {
    initialValues: logs(2.8, 0.48, (area) => [area / 1.1, 10, 0.1, 1e-4]),
    minValues: logs(2, 0.1, (area) => [area / 2, 4, 0.01, 1e-6]),
    maxValues: logs(4, 2, (area) => [area * 1.2, 60, 0.6, 1e-3]),
    ...{ damping: 1, gradientDifference: 1e-5, maxIterations: 40 },
  },
)
const [mass, loss, ...rest] = parameterValues.map((value) => Number(Math.exp(value).toPrecision(4)))
const fitted = { mass, loss, reaches: areas.map((_, k) => rest.slice(4 * k, 4 * k + 4)) }

/** How much later than measured the dye passes each station. */
async function delays() {
  const { gauges } = runInMemory(await buildModel({ name: 'Antietam', ...antietam(fitted) }), kernels).curves
  const shifts = Array.from({ length: 601 }, (_, i) => 10 * i - 3000)
  return curves.map((curve, k) => {
    const misfits = shifts.map((shift) =>
      curve.reduce(
        (sum, [time, value]) => sum + (valueAt(gauges[k].substances[0], time + shift) - value) ** 2,
        0,
      ),
    )
    return shifts[misfits.indexOf(Math.min(...misfits))]
  })
}

for (let pass = 0; pass < 2; pass++) {
  const late = await delays()
  fitted.reaches.forEach((reach, k) => {
    const share = (late[k] - (late[k - 1] ?? 0)) / (times[k] - (times[k - 1] ?? 0))
    reach[0] = Number((reach[0] * (1 - share)).toPrecision(4))
  })
}
console.log(JSON.stringify(fitted))
