// The baseline: ANUGA, or where that cannot be had, the plain TypeScript solver.
import { spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { WET_DEPTH } from '../../solver/base/limits.ts'
import { root } from '../support/cli.ts'
import { modelOf } from './cases.ts'
import { lastJson, remove, scratchFile, timed, timedNode } from './measure.ts'
import { caseFile } from './thalweg.ts'

const ANUGA = 'anuga==4.2.0'
const WINDOWS = process.platform === 'win32'
const environment = process.env.THALWEG_ANUGA ?? join(root, '.cache', 'anuga')
const python = join(environment, ...(WINDOWS ? ['Scripts', 'python.exe'] : ['bin', 'python']))

function anugaVersion() {
  const found = spawnSync(python, ['-c', 'import anuga; print(anuga.__version__)'], { encoding: 'utf8' })
  return found.status === 0 ? found.stdout.trim().split('\n').at(-1) : undefined
}

function installAnuga() {
  if (process.env.THALWEG_ANUGA) return undefined
  console.error(`Installing ${ANUGA} into ${environment}…`)
  const options = { stdio: ['ignore', 2, 2] }
  spawnSync(WINDOWS ? 'python' : 'python3', ['-m', 'venv', environment], options)
  spawnSync(python, ['-m', 'pip', 'install', '--quiet', ANUGA], options)
  return anugaVersion()
}

/** ANUGA's unknowns lie in the triangles. One on the shore takes the level of its wet corners, so a lake is flat. */
function triangleDepth({ bed, initial }, corners) {
  const mean = (nodes, values) => nodes.reduce((sum, node) => sum + values[node], 0) / nodes.length
  const wet = corners.filter((node) => initial.depth[node] > WET_DEPTH)
  const level = mean(wet, initial.level)
  const onShore = wet.length > 0 && corners.every((node) => wet.includes(node) || bed[node] >= level)
  return onShore ? Math.max(0, level - mean(corners, bed)) : mean(corners, initial.depth)
}

/** Writes Thalweg's own model of the case, so that both programs have the same mesh, bed and friction. */
function writeForAnuga(model, depthAt) {
  const folder = scratchFile('')
  const { x, y, triangles } = model.mesh
  const depth = Float64Array.from({ length: triangles.length / 3 }, (_, t) => {
    const corners = [...triangles.subarray(3 * t, 3 * t + 3)]
    return depthAt?.((x[corners[0]] + x[corners[1]] + x[corners[2]]) / 3) ?? triangleDepth(model, corners)
  })
  const manning = model.friction?.values ?? new Float64Array(x.length)
  mkdirSync(folder)
  for (const [name, values] of Object.entries({ x, y, triangles, bed: model.bed, manning, depth }))
    writeFileSync(join(folder, name), values)
  const { duration, gravity, frameTimes, boundaries } = model
  const listed = (_, value) => (ArrayBuffer.isView(value) ? [...value] : value)
  writeFileSync(
    join(folder, 'run.json'),
    JSON.stringify({ duration, gravity, saveEvery: frameTimes[1], boundaries }, listed),
  )
  return folder
}

function readCells(path) {
  const names = ['x', 'y', 'area', 'depth', 'level', 'maxDepth', 'maxLevel']
  const all = new Float64Array(Uint8Array.from(readFileSync(path)).buffer)
  const length = all.length / names.length
  return Object.fromEntries(names.map((name, i) => [name, all.subarray(i * length, (i + 1) * length)]))
}

const anuga = (version) => ({
  isAnuga: true,
  nameOf: (order) => `ANUGA ${version} DE${order - 1}`,
  async prepare(input, { depthAt, looksPerFrame = 1 }) {
    const folder = writeForAnuga(await modelOf(input), depthAt)
    return (threads) => {
      const script = join(import.meta.dirname, 'run_anuga.py')
      const args = [script, folder, `DE${input.flow.order - 1}`, `${looksPerFrame}`]
      const { seconds, stdout } = timed(python, args, { OMP_NUM_THREADS: `${threads}` })
      remove(join(folder, 'results.sww'))
      return { threads, whole: seconds, ...lastJson(stdout), cells: readCells(join(folder, 'cells')) }
    }
  },
})

/** One thread, first order and walls, whatever the case asks for. It writes no results. */
export const plain = {
  isAnuga: false,
  nameOf: () => 'plain TypeScript, order 1',
  async prepare(input) {
    if (input.boundaries) return undefined
    const path = caseFile(input)
    return () => {
      const { seconds, stdout, memory } = timedNode(join(import.meta.dirname, 'child.ts'), ['plain', path])
      return { threads: 1, whole: seconds, memory, ...lastJson(stdout) }
    }
  },
}

/** Gives the function that finds the baseline, which installs ANUGA only when a part first needs it. */
export function choosePeer(flags) {
  let peer
  return () => {
    if (flags['no-peer'] || peer) return peer
    const version = flags['no-anuga'] ? undefined : (anugaVersion() ?? installAnuga())
    const why = flags['no-anuga'] ? 'was left out' : 'cannot be installed here'
    if (!version)
      console.log(
        `ANUGA ${why}. The baseline is the plain TypeScript solver: first order, one thread, no results written.\n`,
      )
    return (peer = version ? anuga(version) : plain)
  }
}
