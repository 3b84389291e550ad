// How often the mesh check's range holds the exact answer, and how wide it is: `node test/bench/error-bars.ts [NAME…]`.
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { channelSpill, checked, cloud, plume, ritter } from '../support/exact-answers.ts'

const SHEAR_SPILL = join(import.meta.dirname, '../../../shared/cases/shear-spill.json')

/** The public spill in a parabolic channel, against a solution in strips across and Fourier modes along. */
function shearSpill(size) {
  const input = JSON.parse(readFileSync(SHEAR_SPILL, 'utf8'))
  const reference = { near: [39.84, 690, 855], far: [11.32, 1770, 1645], across: [7.49, 1795, 815] }
  const exact = Object.entries(reference).flatMap(([gauge, values]) =>
    ['peak', 'arrival', 'timeAbove'].map((figure, k) => [
      `/gauges/${gauge}/substances/dye/${figure}`,
      values[k],
    ]),
  )
  return { input: { ...input, mesh: { ...input.mesh, size } }, exact: Object.fromEntries(exact) }
}

const inPlan = (kind, sizes) => [cloud, plume].map((make, k) => [make, sizes[k], kind])

const STUDY = [
  ...[80, 30, 10].map((size) => [channelSpill, size]),
  ...[10, 2].map((size) => [ritter, size]),
  ...[5, 2].map((size) => [ritter, size, 'generated']),
  ...['generated', 'imported'].flatMap((kind) => inPlan(kind, [15, 12])),
  ...['generated', 'imported'].flatMap((kind) => inPlan(kind, [8, 6])),
  ...(existsSync(SHEAR_SPILL) ? [13, 8].map((size) => [shearSpill, size]) : []),
]

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]
const percent = (share) => `${(100 * share).toFixed(1)}%`
const say = (text) => process.stdout.write(`${text}\n`)

const names = process.argv.slice(2)
const isWanted = ([{ name }, ...settings]) =>
  !names.length || names.some((each) => [name, ...settings].join('-').startsWith(each))
const [rows, costs] = [[], []]
for (const [make, ...settings] of STUDY.filter(isWanted)) {
  const example = make(...settings)
  const { check, cost } = await checked(example)
  costs.push(cost)
  say(
    `${make.name} ${settings.join(' ')}: ${cost.toFixed(1)} times the run, refine ${check.runs.at(-1).refine}`,
  )
  for (const [path, exact] of Object.entries(example.exact)) {
    const { value, low, high, trend, values } = check.answers.find((answer) => answer.path === path) ?? {
      values: [],
    }
    const row = {
      holds: low <= exact && exact <= high,
      error: Math.abs(value / exact - 1),
      width: (high - low) / exact,
    }
    rows.push(row)
    const errors = values.map((each) => percent(each / exact - 1)).join(' ')
    say(
      `  ${row.holds ? '    ' : 'MISS'} ${path}: ${errors}; ${percent(low / exact - 1)} to ${percent(high / exact - 1)}, ${trend}`,
    )
  }
}
say(`${rows.filter(({ holds }) => holds).length} of ${rows.length} ranges hold the exact value.`)
say(
  `Median error ${percent(median(rows.map(({ error }) => error)))}, median width ${percent(median(rows.map(({ width }) => width)))}.`,
)
say(
  `The check takes ${median(costs).toFixed(1)} times the run at the median, and ${Math.max(...costs).toFixed(1)} at most.`,
)
