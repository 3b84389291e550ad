// The built command, and the ways in which it is started.
import { execFile, execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { beforeAll, describe, expect, it } from 'vitest'
import { root, scratchFolder, startThalweg, thalweg } from '../support/cli.ts'
import { endless, reach, until, writeCase } from '../support/projects.ts'

beforeAll(
  () => void execFileSync(process.execPath, [join(root, 'scripts', 'build.ts')], { stdio: ['ignore', 2, 2] }),
)

it('takes paths from where "npm run -s thalweg" was typed, and prints only results', async () => {
  const folder = scratchFolder()
  writeCase(folder, reach())
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [join(root, 'scripts', 'thalweg.js'), 'run', 'case.json', '-o', 'a.thalweg', '--json'],
    { cwd: root, env: { ...process.env, npm_lifecycle_event: 'thalweg', INIT_CWD: folder } },
  )
  expect([JSON.parse(stdout).scenario, existsSync(join(folder, 'a.thalweg'))]).toEqual(['Spill', true])
})

describe.skipIf(process.platform === 'win32')('the launcher, on a Node that is too old', () => {
  const launcher = pathToFileURL(join(root, 'bin', 'thalweg.js'))
  const asNode20 = join(scratchFolder(), 'old.mjs')
  writeFileSync(
    asNode20,
    `Object.defineProperty(process.versions, 'node', { value: '20.0.0' }); await import("${launcher}")`,
  )
  const launch = (...args) => spawn(process.execPath, [asNode20, ...args])

  async function running() {
    const project = join(scratchFolder(), 'a.thalweg')
    const child = launch('run', writeCase(scratchFolder(), endless()), '-o', project)
    await until(() => existsSync(`${project}-wal`))
    return { child, project }
  }

  it('passes on the exit status', async () => {
    expect(await once(launch('inspect', 'absent.slf'), 'exit')).toEqual([2, null])
  })

  it('passes on a signal, and waits for the project to close', async () => {
    const { child, project } = await running()
    child.kill('SIGTERM')
    expect(await once(child, 'exit')).toEqual([1, null])
    expect(['-wal', '-lock'].filter((ending) => existsSync(project + ending))).toEqual([])
  })

  it('leaves no run going when it is killed', async () => {
    const { child, project } = await running()
    child.kill('SIGKILL')
    // The run shares the launcher's output, which closes only when both have gone.
    await once(child, 'close')
    expect((await thalweg(['run', writeCase(scratchFolder(), reach()), '-o', project])).status).toBe(0)
  })
})

describe.skipIf(process.platform !== 'linux')('with no command', () => {
  /** A program in Electron's place. */
  function electronThat(script) {
    const folder = scratchFolder()
    writeFileSync(join(folder, 'electron'), `#!/bin/sh\n${script}\n`, { mode: 0o755 })
    return { DISPLAY: ':9', ELECTRON_OVERRIDE_DIST_PATH: folder }
  }

  it('opens the window on the given file', async () => {
    const cwd = scratchFolder()
    const env = electronThat('printf "%s\\n" "$@" > arguments')
    writeCase(cwd, reach())
    expect((await thalweg(['case.json'], { cwd, env, built: true })).status).toBe(0)
    expect(readFileSync(join(cwd, 'arguments'), 'utf8')).toBe(`${root}\n${join(cwd, 'case.json')}\n`)
  })

  it.each([
    ['There is no display', { DISPLAY: '', WAYLAND_DISPLAY: '' }],
    ['Electron could not start', electronThat('exit 127')],
  ])('says "%s", and serves the app', async (reason, env) => {
    const child = startThalweg([], { env, built: true })
    await until(() => child.output.stdout.includes('\n'))
    const address = child.output.stdout.trim()
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text())
    expect((await fetch(new URL(script, address))).headers.get('content-type')).toMatch(/javascript/)
    child.kill()
    expect(await child.ended).toMatchObject({ status: 0, stderr: expect.stringContaining(reason) })
  })

  const downloaded = existsSync(join(root, 'node_modules', 'electron', 'path.txt'))

  it.skipIf(downloaded)('serves the app where Electron cannot be downloaded', async () => {
    const mirror = createServer((_, response) => response.writeHead(404).end())
    await once(mirror.listen(0, '127.0.0.1'), 'listening')
    const address = `http://127.0.0.1:${mirror.address().port}/`
    // npm's own setting would take the place of the plain one.
    const env = {
      DISPLAY: ':9',
      ELECTRON_MIRROR: address,
      npm_config_electron_mirror: address,
      electron_config_cache: scratchFolder(),
    }
    const asked = once(mirror, 'request')
    const child = startThalweg([], { env, built: true })
    await until(() => child.output.stdout.includes('\n'))
    child.kill()
    mirror.close()
    expect((await asked)[0].url).toMatch(/electron-v45/)
    expect(await child.ended).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('could not be downloaded'),
    })
  })
})
