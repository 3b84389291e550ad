// The answers that take further runs, spread over the machine's cores.
import { availableParallelism } from 'node:os'
import { LIMITS, type LargestLoad, type LoadQuestion, type MeshCheck } from '../../solver/index.ts'
import type { Target } from '../project/shown.ts'
import type { Tell } from '../tasks/news.ts'
import type { Pool } from './pool.ts'

export interface JobSetting {
  pool: Pool
  signal?: AbortSignal
  onPercent(percent: number): void
  threads?: number
}

const cores = (): number => Math.min(availableParallelism(), LIMITS.threads)

/** Each question is one source's release of one substance, and has a thread to itself. */
export async function findLoads(
  target: Target,
  questions: Partial<LoadQuestion>[],
  { pool, signal, onPercent, threads = cores() }: JobSetting,
): Promise<{ run: number; loads: LargestLoad[] }> {
  const done = questions.map(() => 0)
  const found: LargestLoad[] = []
  const waiting = [...questions.entries()]
  let run = 0
  const advance = (k: number, percent: number): void => {
    done[k] = percent
    onPercent(Math.floor(done.reduce((sum, each) => sum + each) / done.length))
  }
  async function work(): Promise<void> {
    for (let next; (next = waiting.shift());) {
      const [k, filter] = next
      const tell: Tell = (news) => news.type === 'percent' && advance(k, news.percent)
      const answer = await pool.do('answers.loads', { target, filter }, { signal, tell })
      run = answer.run
      found.push(...answer.loads)
      advance(k, 100)
    }
  }
  await Promise.all(Array.from({ length: Math.min(threads, questions.length) }, work))
  return { run, loads: found }
}

/** The check's flows have helper threads, as a run's has. It would wait for ever for one that died, so it ends with it. */
export async function runCheck(
  target: Target,
  { pool, signal, onPercent, threads = cores() }: JobSetting,
): Promise<{ run: number; check: MeshCheck }> {
  const together = new AbortController()
  const options = { signal: AbortSignal.any([together.signal, ...(signal ? [signal] : [])]) }
  const tell: Tell = (news) => {
    if (news.type === 'percent') onPercent(news.percent)
    if (news.type === 'helper')
      pool.do('threads.assist', news.assignment, options).catch((error: unknown) => together.abort(error))
  }
  try {
    return await pool.do('answers.check', { target, threads }, { ...options, tell })
  } finally {
    together.abort()
  }
}
