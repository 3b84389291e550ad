// The way into the library. On a Node that is too old for SQLite's library, each call is made by Thalweg's own Node.
import { fork } from 'node:child_process'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { newEnoughNode, nodeIsNewEnough } from './node-runtime.js'

const CALLER = fileURLToPath(new URL('library-caller.js', import.meta.url))

/** Functions and signals cannot cross between processes, so they stay here. */
function callAcross(name, args, path) {
  const { onProgress, signal } = args.findLast((arg) => typeof arg === 'object') ?? {}
  const plain = (arg) =>
    arg?.onProgress || arg?.signal ? { ...arg, onProgress: undefined, signal: undefined } : arg
  return new Promise((resolve, reject) => {
    const child = fork(CALLER, { execPath: newEnoughNode(), execArgv: [], serialization: 'advanced' })
    const abort = () => child.connected && child.send('abort')
    let settle = () => reject(new Error('Thalweg stopped unexpectedly. What was saved is unharmed.'))
    child.on('message', ({ progress, value, failure }) => {
      if (progress) return onProgress?.(progress)
      settle = () => (failure ? reject(Object.assign(new Error(), failure)) : resolve(value))
    })
    child.on('error', reject).on('close', () => {
      signal?.removeEventListener('abort', abort)
      settle()
    })
    child.send({ name, path, args: args.map(plain), aborted: signal?.aborted })
    signal?.addEventListener('abort', abort)
  })
}

const across = {
  runCase: (...args) => callAcross('runCase', args),
  async openProject(given) {
    const { path, methods } = await callAcross('openProject', [given])
    const calls = methods.map((name) => [name, (...args) => callAcross(name, args, path)])
    return { path, ...Object.fromEntries(calls) }
  },
}

export const { runCase, openProject } = nodeIsNewEnough
  ? createRequire(import.meta.url)('../out/main/library.cjs')
  : across
