import { afterEach, expect, test, vi } from 'vitest'
import { Pool } from '../../../main/workers/pool.ts'

// Each task takes as many milliseconds as its input says, and gives the number of its thread.
vi.mock('node:worker_threads', async () => {
  const { EventEmitter } = await import('node:events')
  let count = 0
  class Worker extends EventEmitter {
    number = ++count
    postMessage({ input }) {
      setTimeout(() => this.emit('message', { type: 'done', output: this.number }), input)
    }
    terminate() {
      this.emit('exit')
    }
  }
  return { Worker }
})

afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
})

function poolWith(megabytes) {
  vi.useFakeTimers()
  vi.spyOn(process.memoryUsage, 'rss').mockReturnValue(megabytes * 1024 ** 2)
  const pool = new Pool()
  return async (...tasks) => {
    const threads = Promise.all(tasks.map((task) => pool.do(...task)))
    await vi.runAllTimersAsync()
    return threads
  }
}

test.each([
  { megabytes: 200, milliseconds: 60_000, kept: true },
  { megabytes: 2000, milliseconds: 100, kept: true },
  { megabytes: 2000, milliseconds: 60_000, kept: false },
])('after $milliseconds ms in $megabytes MB, a thread is kept: $kept', async (given) => {
  const threadsOf = poolWith(given.megabytes)
  const [first] = await threadsOf(['run.run', given.milliseconds])
  const [second] = await threadsOf(['run.run', 1])
  expect(second === first).toBe(given.kept)
})

test('a lane leaves the thread of the last run for the next', async () => {
  const threadsOf = poolWith(200)
  const [helper, runner] = await threadsOf(['threads.assist', 10], ['run.run', 20])
  expect(await threadsOf(['results.info', 1, { lane: 'frames' }])).toEqual([helper])
  expect(await threadsOf(['run.run', 1])).toEqual([runner])
})
