// npm runs a clone's scripts on the Node in node_modules, which `npm ci` then deletes. Windows refuses to delete a
// program that is running, under any of its names, but lets it be moved.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs'
import { basename, join, sep } from 'node:path'

/**
 * Moves the running Node out of node_modules, if it lies there. Gives a Node to run npm on.
 * @type {(root: string, running: string, usersNode?: string) => string}
 */
export function moveOwnNodeAside(root, running, usersNode) {
  const own = join(root, 'node_modules', 'node')
  const isOwn = (/** @type {string} */ path) => path.toLowerCase().startsWith(own.toLowerCase() + sep)
  if (!isOwn(running)) return running
  const shelf = join(root, '.cache', 'old-node')
  try {
    rmSync(shelf, { recursive: true, force: true })
  } catch {
    // An earlier one is still running.
  }
  mkdirSync(shelf, { recursive: true })
  const name = basename(running)
  const packages = join(own, 'node_modules')
  const names = [
    own,
    ...(existsSync(packages) ? readdirSync(packages) : []).map((part) => join(packages, part)),
  ]
    .map((folder) => join(folder, 'bin', name))
    .filter((path) => existsSync(path))
  const moved = names.map((path) => {
    const target = join(mkdtempSync(shelf + sep), name)
    renameSync(path, target)
    return target
  })
  return usersNode && !isOwn(usersNode) ? usersNode : moved[0]
}
