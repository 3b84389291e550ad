// Loaded into a measured process, to report its peak resident set in bytes as it ends.
import { existsSync, readFileSync, writeSync } from 'node:fs'
import { isMainThread } from 'node:worker_threads'

// On Linux, maxRSS starts from the size of the parent process.
const kibibytes = () =>
  existsSync('/proc/self/status')
    ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1])
    : process.resourceUsage().maxRSS

if (isMainThread) process.on('exit', () => writeSync(2, `\npeak memory ${1024 * kibibytes()}\n`))
