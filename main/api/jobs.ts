// A group of the window's long jobs, which are cancelled together.
import { setMaxListeners } from 'node:events'
import type { JobOptions, Pool } from '../workers/pool.ts'
import type { TaskInput, TaskName, TaskOutput } from '../workers/protocol.ts'

export class Jobs {
  readonly #pool: Pool
  readonly #going = new Set<Promise<unknown>>()
  #controller = new AbortController()

  constructor(pool: Pool) {
    this.#pool = pool
  }

  get busy(): boolean {
    return this.#going.size > 0
  }

  track<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    setMaxListeners(0, this.#controller.signal)
    const job = work(this.#controller.signal).finally(() => this.#going.delete(job))
    this.#going.add(job)
    return job
  }

  do<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    lane?: JobOptions['lane'],
  ): Promise<TaskOutput<Name>> {
    return this.track((signal) => this.#pool.do(name, input, { lane, signal }))
  }

  async finished(): Promise<void> {
    await Promise.allSettled(this.#going)
  }

  cancel(): Promise<void> {
    this.#controller.abort()
    this.#controller = new AbortController()
    return this.finished()
  }
}
