// Does tasks on worker threads, and keeps some warm so that the next task starts at once.
import { Cancelled } from '../base/failures.ts'
import { partsOf, type GroupName, type TaskInput, type TaskName, type TaskOutput } from './protocol.ts'
import type { Tell } from '../tasks/news.ts'
import { Thread } from './thread.ts'

/** Ending a thread frees its memory, but the next task waits for a new one. So it takes a long task and a large process. */
const WORTH_ENDING = { taskMs: 5000, processBytes: 512 * 1024 ** 2 }
const MOST_IDLE = 3

export interface JobOptions {
  /** Tasks of one lane take turns on a thread of their own, which keeps what they have cached. */
  lane?: 'draft' | 'frames'
  /** Ends the thread. The task rejects with the signal's reason if that is ours, else as cancelled. */
  signal?: AbortSignal
  tell?: Tell
}

const reasonOf = ({ reason }: AbortSignal): Error =>
  reason instanceof Error && reason.name !== 'AbortError' ? reason : new Cancelled()

export class Pool {
  readonly #all = new Set<Thread>()
  readonly #lanes = new Map<string, { thread?: Thread; turn: Promise<unknown> }>()
  #idle: Thread[] = []
  #closed = false

  async do<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    { lane: laneName, signal, tell }: JobOptions = {},
  ): Promise<TaskOutput<Name>> {
    const lane = laneName && (this.#lanes.get(laneName) ?? { turn: Promise.resolve() })
    const work = async (): Promise<unknown> => {
      if (this.#closed) throw new Cancelled()
      if (signal?.aborted) throw reasonOf(signal)
      const thread = lane?.thread?.alive ? lane.thread : this.#take(partsOf(name).group)
      if (lane) lane.thread = thread
      const abort = (): void => void thread.end(reasonOf(signal!))
      const started = performance.now()
      signal?.addEventListener('abort', abort)
      try {
        return await thread.do({ name, input }, tell)
      } finally {
        signal?.removeEventListener('abort', abort)
        if (!lane) this.#giveBack(thread, performance.now() - started)
      }
    }
    if (!lane) return work() as Promise<TaskOutput<Name>>
    const outcome = lane.turn.then(work)
    lane.turn = outcome.catch(() => {})
    this.#lanes.set(laneName, lane)
    return outcome as Promise<TaskOutput<Name>>
  }

  /** Where no thread is idle, starts one ahead of its first task, and has it load these groups of tasks. */
  warm(groups: GroupName[]): void {
    if (this.#closed || this.#idle.some((thread) => thread.alive)) return
    const thread = new Thread(groups)
    this.#all.add(thread)
    this.#idle.push(thread)
  }

  /** One that has done such tasks has their code compiled. Other work leaves the thread of the last run for the next. */
  #take(group: GroupName): Thread {
    this.#idle = this.#idle.filter((thread) => thread.alive)
    const thread =
      this.#idle.findLast(({ groups }) => groups.has(group)) ??
      this.#idle.findLast(({ groups }) => !groups.has('run')) ??
      this.#idle.at(-1) ??
      new Thread()
    this.#idle = this.#idle.filter((other) => other !== thread)
    this.#all.add(thread)
    return thread
  }

  #giveBack(thread: Thread, milliseconds: number): void {
    const heavy = milliseconds > WORTH_ENDING.taskMs && process.memoryUsage.rss() > WORTH_ENDING.processBytes
    if (thread.alive && !heavy && this.#idle.length < MOST_IDLE) this.#idle.push(thread)
    else void thread.end().then(() => this.#all.delete(thread))
  }

  /** Ends every thread. Their tasks reject as cancelled. */
  async close(): Promise<void> {
    this.#closed = true
    await Promise.all([...this.#all].map((thread) => thread.end()))
  }
}
