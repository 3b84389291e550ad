// Timing processes in turn, and printing their medians as Markdown.
import { spawnSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { scratchFolder } from '../support/cli.ts'

export const scratch = scratchFolder()
let files = 0
export const scratchFile = (extension) => join(scratch, `${files++}${extension}`)
export const remove = (path) => rmSync(path, { force: true, recursive: true })

export function timed(program, args, env = {}) {
  const start = performance.now()
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    env: { ...process.env, THALWEG_DATA: join(scratch, 'data'), NODE_COMPILE_CACHE: undefined, ...env },
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  })
  if (status !== 0) throw error ?? new Error(`${[program, ...args].join(' ')} failed:\n${stderr}`)
  return { seconds: (performance.now() - start) / 1000, stdout, stderr }
}

export function timedNode(script, args) {
  const hook = pathToFileURL(join(import.meta.dirname, 'peak-memory.js')).href
  const run = timed(process.execPath, ['--import', hook, script, ...args])
  return { ...run, memory: Number(/^peak memory (\d+)$/m.exec(run.stderr)?.[1]) }
}

export const lastJson = (text) => JSON.parse(text.trim().split('\n').at(-1))

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

/**
 * Runs each contender, `{run(isFirst), repeats?}`, once in every round, so that a slow spell of the machine slows
 * them all. Gives for each its first run's result, with every number in it replaced by the median.
 */
export async function interleaved(contenders, repeats) {
  const runs = contenders.map(() => [])
  for (let round = 0; round < repeats; round++)
    for (const [i, contender] of contenders.entries())
      if (round < (contender.repeats ?? repeats)) runs[i].push(await contender.run(round === 0))
  return runs.map((all) => {
    const middle = ([key, value]) => {
      const numbers = all.map((run) => run[key]).filter((each) => typeof each === 'number')
      return [key, numbers.length > 0 ? median(numbers) : value]
    }
    return Object.fromEntries(Object.entries(all[0]).map(middle))
  })
}

export const figure = (value) => (Number.isFinite(value) ? String(Number(value.toPrecision(3))) : '')
export const count = (value) => Math.round(value).toLocaleString('en')
export const megabytes = (bytes) => count(bytes / 1e6)

export function printTable(header, rows) {
  const widths = header.map((_, i) => Math.max(...[header, ...rows].map((row) => String(row[i]).length), 3))
  const line = (row) => `| ${row.map((cell, i) => String(cell).padEnd(widths[i])).join(' | ')} |`
  console.log(`${[header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n')}\n`)
}

/** Takes measurements with a `name`, `threads` and perhaps an `error`. */
export function printRuns(runs, errorHeading) {
  const header = ['Program', 'Threads', 'Whole (s)', 'Started (s)', 'Solver (s)', 'Memory (MB)', 'Steps']
  const rows = runs.map((run) => [
    ...[run.name, run.threads, figure(run.whole), figure(run.started), figure(run.solver)],
    ...[megabytes(run.memory), count(run.steps), ...(errorHeading ? [figure(run.error)] : [])],
  ])
  printTable(errorHeading ? [...header, errorHeading] : header, rows)
}

/** Takes [name, the slower run, the faster run, the ratio aimed at]. */
export function printRatios(pairs) {
  if (pairs.length === 0) return
  const ratios = (slow, fast) => ['whole', 'started', 'solver'].map((key) => figure(slow[key] / fast[key]))
  const rows = pairs.map(([name, slow, fast, goal]) => [name, ...ratios(slow, fast), goal ?? ''])
  printTable(['Times as fast', 'Whole', 'Started', 'Solver', 'Goal'], rows)
}
