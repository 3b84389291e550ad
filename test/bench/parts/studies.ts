import { statSync } from 'node:fs'
import { join } from 'node:path'
import { EXAMPLES } from '../../../solver/index.ts'
import { root } from '../../support/cli.ts'
import { antietamStudy } from '../../support/study-cases.ts'
import {
  figure,
  lastJson,
  median,
  megabytes,
  printTable,
  remove,
  scratchFile,
  timedNode,
} from '../measure.ts'
import { caseFile, runInto } from '../thalweg.ts'

function runStudy(study, project, threads) {
  const args = ['study', caseFile(study), '-o', project, '--threads', `${threads}`, '--json']
  const { seconds, stdout } = timedNode(join(root, 'bin', 'thalweg.js'), args)
  return { seconds, ...lastJson(stdout) }
}

/** Samples of the example's spill on its stored flow, against the transport of a single run. */
export function samples(settings) {
  const example = EXAMPLES.find(({ id }) => id === 'bending-reach').case()
  const count = settings.smoke ? 4 : 200
  const of = {
    '/sources/Spill/mass/Solvent': { logNormal: [150, 2] },
    '/sources/Spill/start': { uniform: [60, 180] },
  }
  const project = scratchFile('.thalweg')
  runInto(project, example, 1)
  const one = median([1, 2, 3].map(() => runInto(project, example, 1).summary.transport.seconds))
  const rows = settings.threads.map((threads) => {
    const before = statSync(project).size
    const { seconds, runs } = runStudy(
      { name: `On ${threads}`, case: example, sample: { count, of } },
      project,
      threads,
    )
    if (!runs.every(({ summary }) => summary.flow.reused)) throw new Error('A sample ran a flow of its own.')
    const [each, inside] = [
      (seconds * threads) / count,
      median(runs.map(({ summary }) => summary.transport.seconds)),
    ]
    return [
      threads,
      ...[seconds, each, each / one, each / inside].map(figure),
      megabytes(statSync(project).size - before),
    ]
  })
  remove(project)
  console.log(
    `${count} samples of the example. A single run's transport takes ${figure(one)} s on one core.\n`,
  )
  printTable(
    ['threads', 'whole (s)', 'core-seconds a sample', '÷ one transport', '÷ its own transport', 'added MB'],
    rows,
  )
}

export function antietam(settings) {
  const project = scratchFile('.thalweg')
  const { seconds, runs, best, observations } = runStudy(
    antietamStudy(settings.smoke ? 2 : 8, 150),
    project,
    settings.threads.at(-1),
  )
  remove(project)
  console.log(`Antietam Creek, calibrated in ${runs.length} runs and ${figure(seconds)} s.\n`)
  printTable(
    ['input', 'fitted'],
    Object.entries(best).map(([path, value]) => [path, figure(value)]),
  )
  printTable(
    ['station', 'efficiency before', 'after'],
    observations.map(({ name, before, after }) => [name, figure(before.nse), figure(after.nse)]),
  )
}
