// The command's standard streams, its signals and its workers.
import { setMaxListeners } from 'node:events'
import { Pool } from '../../workers/pool.ts'
import type { TaskInput, TaskName, TaskOutput } from '../../workers/protocol.ts'
import type { Tell } from '../../tasks/news.ts'

/** A launcher passes on the Ctrl+C that this process gets too. Only a later signal means "at once". */
const ECHO_MS = 1000

const controller = new AbortController()
export const interrupted = controller.signal
export const pool = new Pool()

/** A task that Ctrl+C ends. */
export function work<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
  const tell: Tell = (news) =>
    news.type === 'percent' && process.stderr.isTTY && showStatus(`${news.percent}%`)
  return pool.do(name, input, { signal: interrupted, tell }).finally(() => showStatus(''))
}

/** Names come from users' files, and must not steer the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD')

export const print = (text: string): void => void process.stdout.write(`${printable(text)}\n`)

/** Typed arrays become lists, and NaN and Infinity become null. */
export function printJson(value: unknown, indent = 2): void {
  const listed = (_: string, item: unknown): unknown =>
    ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item
  process.stdout.write(`${JSON.stringify(value, listed, indent)}\n`)
}

let statusShown = false

/** One line of a terminal, which the next status or message replaces. */
export function showStatus(text: string): void {
  if (statusShown || text)
    process.stderr.write(`\r${printable(text).slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`)
  statusShown = text !== ''
}

export function say(text: string): void {
  showStatus('')
  process.stderr.write(`${printable(text)}\n`)
}

export const warn = (warnings: string[]): void => warnings.forEach((warning) => say(`Warning: ${warning}`))

const die = (): void => void process.kill(process.pid, 'SIGKILL')

export function watchProcess(): void {
  setMaxListeners(0, interrupted)
  let first: number | undefined
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(signal, () => {
      if (performance.now() - (first ??= performance.now()) > ECHO_MS) die()
      controller.abort()
    })
  // A reader that has seen enough, such as `head`, is no reason to drop a run.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {})
  // The launcher's channel closes only if it was killed. The project is safe at any moment, and its lock must be freed.
  if (process.env.THALWEG_LAUNCHED && process.channel) {
    process.on('disconnect', die).channel!.unref()
    if (!process.connected) die()
  }
  delete process.env.THALWEG_LAUNCHED
}
