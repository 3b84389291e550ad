import { existsSync, readFileSync } from 'node:fs'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { startThalweg, thalweg, thalwegJson } from '../../support/cli.ts'
import { canStartSlurm, startSlurm, until } from '../../support/slurm.ts'
import { FLOW, folderWith, LOAD, reach, timeless } from '../../support/study-cases.ts'

describe.skipIf(!canStartSlurm && process.env.CI !== 'true')(
  'a study through Slurm',
  { timeout: 300_000 },
  () => {
    let slurm
    beforeAll(async () => void (slurm = await startSlurm()), 120_000)
    afterAll(() => slurm?.stop(), 60_000)

    const at = folderWith({
      // One task of the second array hangs, so that it is still there to be killed.
      'hang.cjs': `const { SLURM_JOB_NAME: name, SLURM_ARRAY_JOB_ID: job, SLURM_ARRAY_TASK_ID: task } = process.env
      if (name === 'thalweg-runs-2' && task === '0') {
        require('node:fs').writeFileSync(__dirname + '/hanging', job + '_0')
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300000)
      }`,
      'flow.csv': 'time (s),discharge (m3/s)\n0,10\n5000,10\n',
      'vary.json': {
        name: 'Four',
        case: reach(),
        vary: { [FLOW]: { values: [5, 10] }, [LOAD]: { values: [1, 20] } },
      },
      'sample.json': {
        name: 'Some',
        case: { ...reach(), set: { [FLOW]: { file: 'flow.csv' } } },
        sample: { count: 7, of: { [LOAD]: { uniform: [1, 20] } } },
      },
    })
    const onThreads = async (name) =>
      timeless(await thalwegJson(['study', at(name), '-o', at('threads.thalweg')]))
    const queue = (...flags) => slurm.command('squeue', '--noheader', '--array', ...flags).trim()

    test('gives the same numbers as on threads, and runs a killed task again alone', async () => {
      const args = [
        'study',
        at('vary.json'),
        '-o',
        at('slurm.thalweg'),
        '--json',
        '--slurm',
        '--',
        '--partition=other',
      ]
      const env = { ...slurm.env, NODE_OPTIONS: `--require ${JSON.stringify(at('hang.cjs'))}` }
      const child = startThalweg(args, { env })
      const task = await until(
        'a task',
        () => existsSync(at('hanging')) && readFileSync(at('hanging'), 'utf8'),
        280,
      )
      slurm.command('scancel', '--signal=KILL', '--batch', task)
      const { status, stdout, stderr } = await child.ended
      expect(status, stderr).toBe(0)
      expect(stderr).toMatch(
        new RegExp(`Slurm task ${task} \\("Four: .*"\\) did not finish.*submitted again`),
      )
      expect(stderr).toMatch(/submitted again.\nSubmitted Slurm job \d+, with 1 task\./)
      expect(new Set(queue('--states=all', '--format=%P').split('\n'))).toEqual(new Set(['other']))
      expect(timeless(JSON.parse(stdout))).toEqual(await onThreads('vary.json'))
      const { flows, scenarios } = await thalwegJson(['inspect', at('slurm.thalweg')])
      expect(flows).toBe(2)
      expect(scenarios.filter(({ results, frames }) => results === 'complete' && frames === 5)).toHaveLength(
        4,
      )
    })

    test('detaches, and merges samples when it is run again', async () => {
      const args = ['study', at('sample.json'), '-o', at('detached.thalweg'), '--detach']
      expect(await thalwegJson(args, { env: slurm.env })).toMatchObject({ detached: true })
      await until('the jobs to end', () => queue() === '', 200)
      const merged = await thalwegJson(args, { env: slurm.env })
      expect(merged.runs.every(({ summary }) => summary.flow.reused)).toBe(true)
      expect(timeless(merged.percentiles)).toEqual((await onThreads('sample.json')).percentiles)
    })

    test('passes on what sbatch refuses', async () => {
      const args = ['study', at('vary.json'), '-o', at('refused.thalweg'), '--sbatch=--partition=none']
      expect(await thalweg(args, { env: slurm.env })).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/invalid partition/i),
      })
    })
  },
)
