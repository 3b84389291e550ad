import { say, showStatus } from './process.ts'

/** Where standard error is a log, progress is a line at the start and then this often. */
const LOG_EVERY_MS = 5000

export function percentDisplay(work: string): (percent: number) => void {
  let logged = -Infinity
  return (percent) => {
    if (process.stderr.isTTY) return showStatus(`${work}: ${percent}%`)
    if (performance.now() - logged < LOG_EVERY_MS) return
    logged = performance.now()
    say(`${work}: ${percent}%`)
  }
}
