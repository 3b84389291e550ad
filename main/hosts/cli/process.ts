// The command's standard streams, its signals and its workers.
import { setMaxListeners } from 'node:events'
import { shownMessage, type UnitSystem } from '../../../solver/index.ts'
import { Session } from '../../library/session.ts'
import { Pool } from '../../workers/pool.ts'

/** A launcher passes on the Ctrl+C that this process gets too. Only a later signal means "at once". */
const ECHO_MS = 1000

const controller = new AbortController()
export const interrupted = controller.signal
export const pool = new Pool()

export const session = new Session({
  pool,
  signal: interrupted,
  notice: say,
  watch: (news) => showStatus(news?.type === 'percent' && process.stderr.isTTY ? `${news.percent}%` : ''),
})

/** A task that Ctrl+C ends. */
export const work = session.work.bind(session)

let units: UnitSystem | undefined

export const askedUnits = (): UnitSystem | undefined => units
export const askForUnits = (system: UnitSystem | undefined): void => void (units = system)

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

export const warn = (warnings: string[]): void =>
  warnings.forEach((warning) => say(`Warning: ${shownMessage(warning)}`))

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
