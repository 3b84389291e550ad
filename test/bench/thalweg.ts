// The built command, run as a user runs it.
import { readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Papa from 'papaparse'
import { root } from '../support/cli.ts'
import { lastJson, remove, scratchFile, timedNode } from './measure.ts'

const commandOf =
  (clone) =>
  (...args) =>
    timedNode(join(clone, 'bin', 'thalweg.js'), args)
const thalweg = commandOf(root)

export function caseFile(input) {
  const path = scratchFile('.json')
  writeFileSync(path, JSON.stringify(input))
  return path
}

export function runInto(project, input, threads, clone = root) {
  const thalweg = commandOf(clone)
  const startUp = thalweg('--version').seconds
  const { seconds, stdout, memory } = thalweg(
    'run',
    caseFile(input),
    '-o',
    project,
    '--threads',
    `${threads}`,
    '--json',
  )
  const summary = lastJson(stdout)
  return {
    threads,
    whole: seconds,
    started: seconds - startUp,
    solver: summary.flow.seconds + summary.transport.seconds,
    flowSeconds: summary.flow.seconds,
    memory,
    steps: summary.flow.steps,
    cellUpdates: summary.flow.cellUpdates,
    bytes: statSync(project).size,
    summary,
  }
}

/** A CSV export, as an array for each column. */
export function exported(project, ...flags) {
  const path = scratchFile('.csv')
  thalweg('export', project, '-o', path, ...flags)
  const [header, ...rows] = Papa.parse(readFileSync(path, 'utf8').trim(), { dynamicTyping: true }).data
  remove(path)
  return Object.fromEntries(header.map((name, i) => [name, rows.map((row) => row[i])]))
}

/** A contender that runs a case into a new project. What `look(project)` gives is added to the first run. */
export const thalwegRun = (name, input, threads, look, clone) => ({
  run(isFirst) {
    const project = scratchFile('.thalweg')
    const result = { name, ...runInto(project, input, threads, clone), ...(isFirst && look?.(project)) }
    remove(project)
    return result
  },
})

/** What an error is computed from, in the form that the baselines give it too. */
export const cellsOf = (project) => ({ ...exported(project), ...exported(project, '--maxima') })
