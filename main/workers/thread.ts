import { rmSync } from 'node:fs'
import { Worker } from 'node:worker_threads'
import { RunError } from '../../solver/index.ts'
import { Cancelled, fromFailure, OUT_OF_MEMORY } from '../base/failures.ts'
import { WORKER_FILE } from '../base/paths.ts'
import { partsOf, type GroupName, type Request, type Response } from './protocol.ts'
import type { Tell } from '../tasks/news.ts'

function crash(error: NodeJS.ErrnoException | undefined): RunError {
  if (error?.code === 'ERR_WORKER_OUT_OF_MEMORY') return new RunError(OUT_OF_MEMORY)
  return new RunError({
    cause: `A worker thread stopped unexpectedly${error ? ` (${error.message})` : ''}.`,
    remedy: 'What was saved is unharmed. Try again: a run goes on from its last checkpoint.',
  })
}

/** A worker, with the one task that it may be doing. */
export class Thread {
  alive = true
  /** The groups of tasks that it has loaded. */
  readonly groups: Set<GroupName>
  readonly #worker: Worker
  readonly #gone: Promise<void>
  #task?: { resolve(output: unknown): void; reject(error: Error): void; tell?: Tell }
  #temporaryFiles: string[] = []
  #ending?: Error

  constructor(preloaded: GroupName[] = []) {
    this.groups = new Set(preloaded)
    this.#worker = new Worker(WORKER_FILE, { execArgv: [], workerData: preloaded })
    this.#worker.on('message', (response: Response) => this.#hear(response))
    this.#worker.on('error', (error: Error) => (this.#ending ??= crash(error)))
    this.#gone = new Promise((resolve) => this.#worker.on('exit', resolve)).then(async () => {
      this.alive = false
      await Promise.allSettled(this.#temporaryFiles.map(async (path) => rmSync(path, { force: true })))
      this.#task?.reject(this.#ending ?? crash(undefined))
    })
  }

  #hear(response: Response): void {
    const task = this.#task
    if (response.type === 'temporary') this.#temporaryFiles.push(response.path)
    else if (response.type !== 'done' && response.type !== 'failed') task?.tell?.(response)
    else {
      this.#task = undefined
      this.#temporaryFiles = []
      if (response.type === 'done') task?.resolve(response.output)
      else task?.reject(fromFailure(response.failure))
    }
  }

  do(request: Request, tell?: Tell): Promise<unknown> {
    this.groups.add(partsOf(request.name).group)
    return new Promise((resolve, reject) => {
      this.#worker.postMessage(request)
      this.#task = { resolve, reject, tell }
    })
  }

  /** Its task rejects with `reason`, once the thread has let go of its files. */
  end(reason: Error = new Cancelled()): Promise<void> {
    this.alive = false
    this.#ending ??= reason
    void this.#worker.terminate()
    return this.#gone
  }
}
