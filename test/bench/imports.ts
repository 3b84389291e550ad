// node test/bench/imports.ts [PATTERN]: runs each public TELEMAC-2D and HEC-RAS model as imported, against its own results.
import { existsSync, globSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { caseInputs } from '../../main/formats/case-inputs.ts'
import { importModel } from '../../main/import/index.ts'
import { compareObservation } from '../../solver/analysis/observations.ts'
import { buildModel } from '../../solver/model/build.ts'
import { scattered } from '../../solver/model/sampling.ts'
import { runInMemory } from '../../solver/run/in-memory.ts'
import { kernels } from '../support/kernels.ts'

const data = join(import.meta.dirname, '..', '..', '..', 'shared', 'data')
const MODELS = ['**/t2d_*.cas', 'hecras-*/*.p0?.hdf', 'hecras-*/feet/*.g01.hdf']
const wanted = new RegExp(process.argv[2] ?? '.')

function measuredLevels(path, time) {
  const file = join(data, dirname(path), 'observed_levels.csv')
  if (!existsSync(file)) return []
  const rows = readFileSync(file, 'utf8').trim().split('\n').slice(1)
  return [
    {
      kind: 'marks',
      name: 'measured levels',
      time,
      marks: scattered(rows.map((row) => row.split(',').slice(1, 4).map(Number))),
    },
  ]
}

for (const path of globSync(MODELS, { cwd: data }).filter((name) => wanted.test(name))) {
  const started = process.cpuUsage()
  const { case: made, files } = await importModel(join(data, path))
  const model = await buildModel(made, caseInputs(made, { open: (name) => files.get(name) }))
  const results = runInMemory(model, kernels)
  const last = results.times.length - 1
  const wet = results.flow(last).depth.filter((depth) => depth > 0.05)
  const depth = wet.reduce((sum, value) => sum + value, 0) / wet.length
  const seconds = process.cpuUsage(started).user / 1e6
  console.log(
    `${path}: ${model.mesh.x.length} nodes, mean depth ${depth.toFixed(2)} m, ${seconds.toFixed(0)} s of CPU`,
  )
  for (const observation of [...model.observations, ...measuredLevels(path, model.duration)]) {
    const { rms, bias, count } = compareObservation(results, observation).fit
    const share = ((100 * rms) / depth).toFixed(2)
    console.log(
      `  ${observation.name} (${count}): RMS ${rms?.toFixed(4)} m, ${share}% of the depth; bias ${bias?.toFixed(4)} m`,
    )
  }
  for (const [s, { name }] of model.substances.entries())
    console.log(`  ${name} at the first node: ${results.concentration(last, s)[0].toPrecision(4)}`)
  for (const { cause } of results.warnings) console.log(`  Warning: ${cause}`)
}
