import { setImmediate as tick } from 'node:timers/promises'
import { describe, expect, it } from 'vitest'
import { progressReporter } from '../../../main/tasks/progress.ts'
import { Runner } from '../../../main/workers/runner.ts'

/** A runner whose tasks end when the test says so. */
function runnerOf(threads) {
  const tasks = []
  const pool = {
    do: (name, input, { signal, tell } = {}) =>
      new Promise((resolve, reject) => {
        if (name === 'log.drain') return resolve()
        tasks.push({ name, input, tell, resolve, reject })
        signal.addEventListener('abort', () => reject(signal.reason))
      }),
  }
  const runner = new Runner(pool, 'project', threads)
  const add = (run, newFlow, signal = new AbortController().signal) =>
    runner.run({ run, newFlow }, () => {}, signal)
  const started = async () => (
    await tick(),
    tasks.map(({ name, input }) => (name === 'run.run' ? input.run : 'helper'))
  )
  return { tasks, add, started }
}

describe('the runner', () => {
  it('runs independent scenarios side by side, as far as there are cores', async () => {
    const { tasks, add, started } = runnerOf(2)
    for (const run of [1, 2, 3]) add(run, `flow ${run}`)
    expect(await started()).toEqual([1, 2])
    tasks[1].resolve({})
    expect(await started()).toEqual([1, 2, 3])
  })

  it('computes a shared flow once, and then runs its other scenarios together', async () => {
    const { tasks, add, started } = runnerOf(4)
    for (const run of [1, 2, 3]) add(run, 'flow')
    expect(await started()).toEqual([1])
    tasks[0].resolve({})
    expect(await started()).toEqual([1, 2, 3])
  })

  it('gives a helper the core that another run leaves', async () => {
    const { tasks, add, started } = runnerOf(2)
    for (const run of [1, 2]) add(run, `flow ${run}`)
    await tick()
    tasks[0].tell({ type: 'helper', assignment: {} })
    expect(await started()).toEqual([1, 2])
    tasks[1].resolve({})
    expect(await started()).toEqual([1, 2, 'helper'])
  })

  it('ends a run whose helper has crashed', async () => {
    const { tasks, add } = runnerOf(2)
    const run = add(1, 'flow')
    await tick()
    tasks[0].tell({ type: 'helper', assignment: {} })
    tasks[1].reject(new Error('crashed'))
    await expect(run).rejects.toThrow('crashed')
  })

  it('asks a run to stop, and drops one that is waiting', async () => {
    const { tasks, add, started } = runnerOf(1)
    const cancel = new AbortController()
    const runs = [1, 2].map((run) => add(run, null, cancel.signal))
    await tick()
    cancel.abort()
    expect(tasks[0].input.stop[0]).toBe(1)
    tasks[0].resolve(null)
    expect([await Promise.all(runs), await started()]).toEqual([[null, null], [1]])
  })
})

it('tells the time left from the pace, also for a resumed run', () => {
  let now = 0
  const reports = []
  const reporter = progressReporter(
    3,
    (report) => reports.push(report),
    () => now,
  )
  for (; now <= 2000; now += 10) reporter.progress({ phase: 'flow', time: now, fraction: 0.5 + now / 20_000 })
  expect(reports).toHaveLength(21)
  expect(reports[0]).toMatchObject({ frames: 3, secondsLeft: null })
  expect(reports[20].secondsLeft).toBeCloseTo(8, 9)
})
