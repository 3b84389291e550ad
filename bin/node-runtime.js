// Thalweg needs a newer Node than many machines have: on Node 20 its SQLite library crashes the process as it loads.
// So the `node` package comes with it, and commands start again on that. This file must run on Node 20.
const { existsSync } = require('node:fs')
const { dirname, join } = require('node:path')

const nodeIsNewEnough = Number.parseInt(process.versions.node) >= 24

/** @type {() => string | undefined} */
function bundledNode() {
  try {
    const folder = dirname(require('node:module').createRequire(__filename).resolve('node/package.json'))
    const program = join(folder, 'bin', process.platform === 'win32' ? 'node.exe' : 'node')
    return existsSync(program) ? program : undefined
  } catch {
    return undefined
  }
}

/** @type {() => string} */
function newEnoughNode() {
  const program = nodeIsNewEnough ? process.execPath : bundledNode()
  if (program) return program
  console.error(
    `Thalweg needs Node 24 or later, and this is Node ${process.versions.node}. Its own copy is missing: ` +
      'install scripts are turned off, or there is none for this processor. Install Node 24, or install Thalweg again with scripts allowed.',
  )
  process.exit(1)
}

/**
 * Runs a script on a new enough Node, passes signals on to it, and ends as it ends. With `tied`, the child gets a
 * channel that closes if this process is killed, so that it can stop too.
 * @type {(args: string[], tied?: boolean) => void}
 */
function handOver(args, tied = false) {
  const child = require('node:child_process').spawn(newEnoughNode(), args, {
    stdio: tied ? [0, 1, 2, 'ipc'] : 'inherit',
    env: tied ? { ...process.env, THALWEG_LAUNCHED: '1' } : process.env,
  })
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP']))
    // On Windows the console has told the child already, and passing a signal on would end it with no checkpoint.
    process.on(signal, () => process.platform === 'win32' || child.kill(signal))
  child.on('error', (error) => {
    console.error(`Thalweg could not start Node: ${error.message}`)
    process.exit(1)
  })
  child.on('exit', (status, signal) => {
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal)
    process.exit(status ?? 1)
  })
}

module.exports = { handOver, newEnoughNode, nodeIsNewEnough }
