import { closeSync, fsyncSync, openSync, readdirSync, realpathSync, renameSync, rmSync } from 'node:fs'
import { accessSync, chmodSync, constants, statSync } from 'node:fs'
import { basename, dirname, extname, join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { threadId } from 'node:worker_threads'
import { InputError, RunError } from '../../solver/index.ts'
import { explainFileError, IN_USE } from './file-errors.ts'

const TEMPORARY = /^\.thalweg-part-(\d+)-/
let made = 0
let announce: (path: string) => void = () => {}

/** A thread that may be ended without warning tells its parent what would be left behind. */
export function announceTemporaryFiles(listener: (path: string) => void): void {
  announce = listener
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH'
  }
}

const swept = new Set<string>()

/** Removes what a killed process left half written. The hour allows for a folder that other machines write to. */
function sweep(folder: string): void {
  if (swept.has(folder)) return
  swept.add(folder)
  for (const name of readdirSync(folder)) {
    const owner = TEMPORARY.exec(name)
    if (!owner || isRunning(Number(owner[1]))) continue
    const written = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity
    if (Date.now() - written > 3_600_000) rmSync(join(folder, name), { force: true })
  }
}

/** The one name of a file that links may lead to, whether or not it exists yet. */
export function realPath(path: string): string {
  const absolute = resolve(path)
  try {
    return realpathSync.native(absolute)
  } catch {
    return dirname(absolute) === absolute ? absolute : join(realPath(dirname(absolute)), basename(absolute))
  }
}

const RETRY_AFTER_MS = [20, 50, 100, 200, 400, 800]

/** Windows refuses to replace a file that is open elsewhere, which a virus scanner or an indexer does for a moment. */
async function replaceFile(temporary: string, target: string): Promise<void> {
  for (const wait of [0, ...RETRY_AFTER_MS]) {
    if (wait > 0) await sleep(wait)
    try {
      return renameSync(temporary, target)
    } catch (error) {
      const held = /^(EPERM|EACCES|EBUSY)$/.test(String((error as NodeJS.ErrnoException).code))
      if (process.platform !== 'win32' || !held) throw error
      accessSync(target, constants.W_OK)
    }
  }
  throw new RunError({ file: target, ...IN_USE })
}

/** Has `write` fill a temporary file with the same extension, which takes the place of `path` only once it is whole. */
export async function writeWhole(
  path: string,
  write: (temporaryPath: string) => Promise<unknown> | unknown,
): Promise<void> {
  const target = realPath(path)
  const temporary = join(
    dirname(target),
    `.thalweg-part-${process.pid}-${threadId}-${made++}${extname(path)}`,
  )
  try {
    const old = statSync(target, { throwIfNoEntry: false })
    if (old && !old.isFile())
      throw new InputError({ file: path, cause: 'This is not a file.', remedy: 'Give a file name.' })
    sweep(dirname(target))
    announce(temporary)
    // Finds a missing or read-only folder before the work is done, and whatever library does the writing.
    closeSync(openSync(temporary, 'w'))
    rmSync(temporary)
    await write(temporary)
    const descriptor = openSync(temporary, 'r+')
    try {
      fsyncSync(descriptor)
    } finally {
      closeSync(descriptor)
    }
    if (old) chmodSync(temporary, old.mode)
    await replaceFile(temporary, target)
  } catch (error) {
    discard(temporary)
    throw explainFileError(error, path)
  }
}

function discard(path: string): void {
  try {
    rmSync(path, { force: true })
  } catch {
    // The error that led here says more than this one.
  }
}
