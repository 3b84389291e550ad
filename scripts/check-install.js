// npm run check:install [-- tarball git global]: installs Thalweg as a user would, outside the checkout, and uses it.
// It uses the Node that runs npm, so on Node 20 it also shows that the command finds its own newer Node.
import assert from 'node:assert/strict'
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { delimiter, dirname, join } from 'node:path'
import { createInterface } from 'node:readline'
import { pathToFileURL } from 'node:url'
import { root } from './stamps.js'

const npmProgram = process.env.npm_execpath
// npm puts the checkout's own Node 24 first on a script's PATH. This is the one that the user has.
const usersNode = process.env.npm_node_execpath ?? process.execPath
const scratch = mkdtempSync(join(tmpdir(), 'thalweg-install-'))

/** The user's environment, with nothing in it that leads back to the checkout. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(path$|node$|init_cwd$|npm_(?!config_)|npm_config_local)/i.test(name),
    ),
  ),
  PATH: [
    dirname(usersNode),
    ...(process.env.PATH ?? '').split(delimiter).filter((path) => !path.startsWith(root)),
  ].join(delimiter),
  THALWEG_DATA: join(scratch, 'données'),
}

/** @type {(program: string, args: string[], cwd: string) => string} */
const run = (program, args, cwd) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] })

/** @type {(args: string[], cwd: string) => string} */
const npm = (args, cwd) => run(usersNode, [String(npmProgram), ...args, '--loglevel=error'], cwd)

/** What to give `npm install`. @type {Record<string, () => string>} */
const SOURCES = {
  tarball() {
    npm(['pack', '--pack-destination', scratch], root)
    return join(scratch, String(readdirSync(scratch).find((name) => name.endsWith('.tgz'))))
  },
  // This installs the last commit, without the edits that have not been committed.
  git: () => `git+${pathToFileURL(root).href}`,
  global: () => SOURCES.tarball(),
}

/** There the folder stands for npm's own. @type {(folder: string) => boolean} */
const isGlobal = (folder) => folder.endsWith('(global)')
const onWindows = process.platform === 'win32'

/** @type {(folder: string) => string} */
const installedPackage = (folder) =>
  join(folder, isGlobal(folder) && !onWindows ? 'lib' : '', 'node_modules', 'thalweg')

/** Windows has no way to start npm's .cmd file without a shell. @type {(folder: string) => [string, ...string[]]} */
const installedCommand = (folder) =>
  onWindows
    ? [usersNode, join(installedPackage(folder), 'bin', 'thalweg.js')]
    : [join(folder, ...(isGlobal(folder) ? ['bin'] : ['node_modules', '.bin']), 'thalweg')]

/** @type {(folder: string, project: string) => Promise<void>} */
async function checkServing(folder, project) {
  const [program, ...first] = installedCommand(folder)
  const server = spawn(program, [...first, 'serve', project], {
    cwd: folder,
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  const ended = once(server, 'close')
  try {
    const { value: address = '' } = await createInterface({ input: server.stdout })
      [Symbol.asyncIterator]()
      .next()
    assert.match(address, /^http:\/\/127\.0\.0\.1:/, 'serve printed no address')
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text())
    assert.ok(script, 'the page has no script')
    assert.match(
      await (await fetch(new URL(script[1], address))).text(),
      /Thalweg/,
      "the page's script is missing",
    )
  } finally {
    server.kill()
    await ended
  }
}

/** Runs the script of docs/library.md, and checks it against the declarations. @type {(folder: string) => void} */
function checkLibrary(folder) {
  const [, script] = /```js\n(.*?)```/s.exec(readFileSync(join(root, 'docs', 'library.md'), 'utf8')) ?? []
  for (const name of ['spill.mjs', 'typed.mts']) writeFileSync(join(folder, name), script)
  assert.match(run(usersNode, ['spill.mjs'], folder), /^Peak: \d/, 'the library gave no peak')
  const compiler = join(root, 'node_modules', 'typescript', 'bin', 'tsc')
  run(usersNode, [compiler, '--noEmit', '--strict', '--module', 'nodenext', 'typed.mts'], folder)
}

/** @type {(source: string) => Promise<void>} */
async function check(source) {
  const folder = join(scratch, `Études de rivière (${source})`)
  mkdirSync(folder)
  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n')
  npm(
    [
      'install',
      '--no-audit',
      '--no-fund',
      ...(isGlobal(folder) ? ['--global', '--prefix', folder] : []),
      SOURCES[source](),
    ],
    folder,
  )
  const [program, ...first] = installedCommand(folder)
  /** @type {(...args: string[]) => string} */
  const thalweg = (...args) => run(program, [...first, ...args], folder)

  const project = 'déversement 1.thalweg'
  const [example] = JSON.parse(thalweg('examples', '--json'))
  const summary = JSON.parse(thalweg('run', '--example', example.id, '-o', project, '--json'))
  assert.ok(summary.flow.steps > 0 && summary.transport.steps > 0, 'the example took no steps')
  await checkServing(folder, project)
  for (const [command, name, start] of [
    ['report', 'rapport é.pdf', '%PDF'],
    ['report', 'rapport é.docx', 'PK'],
    ['export', 'résultats.nc', 'CDF'],
  ]) {
    thalweg(command, project, '-o', name)
    assert.ok(
      readFileSync(join(folder, name), 'latin1').startsWith(start),
      `${name} is not what its name says`,
    )
  }
  if (!isGlobal(folder)) checkLibrary(folder)
  // The window cannot open without this package.
  createRequire(join(installedPackage(folder), 'package.json')).resolve('electron/package.json')
  console.log(
    `${source}: ran "${summary.scenario}", served it, and wrote two reports and an export${isGlobal(folder) ? '' : '. The library works'}.`,
  )
}

try {
  const named = process.argv.slice(2)
  assert.ok(npmProgram, 'Start this with: npm run check:install')
  assert.ok(
    named.every((name) => Object.hasOwn(SOURCES, name)),
    'The choices are tarball, git and global.',
  )
  console.log(`Installing with Node ${run(usersNode, ['--version'], scratch).trim()}.`)
  for (const source of named.length > 0 ? named : Object.keys(SOURCES)) await check(source)
} finally {
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 })
}
