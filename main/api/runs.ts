// The runs that the window has asked for, by scenario.
import { Cancelled } from '../base/failures.ts'
import type { Pool } from '../workers/pool.ts'
import type { RunProgress } from '../tasks/news.ts'
import { Runner } from '../workers/runner.ts'
import type { PreparedRun } from '../tasks/build.ts'

export interface RunListener {
  progress(scenario: number, progress: RunProgress): void
  /** A run has stored its first frame, or has ended. */
  changed(): void
}

interface Going {
  controller: AbortController
  ended: Promise<void>
  /** Until its run is stored, an unfinished run that the scenario has is an older one. */
  prepared: boolean
}

/** Waits for all, and then throws the first failure. To be cancelled is none. */
async function allEnded(work: Promise<unknown>[]): Promise<void> {
  for (const outcome of await Promise.allSettled(work))
    if (outcome.status === 'rejected' && !(outcome.reason instanceof Cancelled)) throw outcome.reason
}

export class Runs {
  readonly #pool: Pool
  readonly #project: string
  readonly #runner: Runner
  readonly #listener: RunListener
  readonly #going = new Map<number, Going>()

  constructor(pool: Pool, project: string, listener: RunListener) {
    this.#pool = pool
    this.#project = project
    this.#runner = new Runner(pool, project)
    this.#listener = listener
  }

  get busy(): boolean {
    return this.#going.size > 0
  }

  get scenarios(): number[] {
    return [...this.#going.keys()]
  }

  has(scenario: number): boolean {
    return this.#going.get(scenario)?.prepared ?? false
  }

  /** A scenario that is running already is stopped, and run as it is now. One that fails does not stop the others. */
  async run(scenarios: number[], coarseFirst = false): Promise<void> {
    const stopped = this.cancel(scenarios)
    const preparing = new AbortController()
    this.#pool.warm(['run'])
    const prepared = stopped.then(() =>
      this.#pool.do(
        'build.prepareRuns',
        { project: this.#project, scenarios },
        { lane: 'draft', signal: preparing.signal },
      ),
    )
    const all = scenarios.map((scenario, i) => {
      const going: Going = { controller: new AbortController(), ended: Promise.resolve(), prepared: false }
      going.controller.signal.onabort = () => {
        if (all.every(({ controller }) => controller.signal.aborted)) preparing.abort()
      }
      going.ended = prepared
        .then((runs) => this.#follow({ ...runs[i], coarseFirst }, going))
        .finally(() => {
          if (this.#going.get(scenario) === going) this.#going.delete(scenario)
          this.#listener.changed()
        })
      this.#going.set(scenario, going)
      return going
    })
    await allEnded([prepared, ...all.map(({ ended }) => ended)])
    // A large run's thread has been ended, and the next "what if" should not wait for another.
    this.#pool.warm(['run'])
  }

  ended(): Promise<void> {
    return allEnded([...this.#going.values()].map(({ ended }) => ended))
  }

  async #follow(run: PreparedRun, going: Going): Promise<void> {
    going.prepared = true
    let hasFrames = false
    const onProgress = (progress: RunProgress): void => {
      if (!hasFrames && progress.frames > 0) this.#listener.changed()
      hasFrames ||= progress.frames > 0
      this.#listener.progress(run.scenario, progress)
    }
    await this.#runner.run(run, onProgress, going.controller.signal)
  }

  /** Resolves when they have stored their checkpoints. */
  async cancel(scenarios = this.scenarios): Promise<void> {
    const going = scenarios.flatMap((scenario) => this.#going.get(scenario) ?? [])
    for (const { controller } of going) controller.abort()
    await Promise.allSettled(going.map(({ ended }) => ended))
  }
}
