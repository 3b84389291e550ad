// One launch of the built host, from the double click on a case to quitting in the middle of a run.
import { existsSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it, vi } from 'vitest'
import { desktopBridge } from '../../preload/desktop.ts'
import { createService } from '../../main/api/service.ts'
import { scratchFolder } from '../support/cli.ts'
import { app, becomeReady, exited, prevented, state } from './double.ts'
import { loadMain, loadPreload, ROOT } from './launch.ts'

const folder = scratchFolder()
const casePath = join(folder, 'wave.json')
const projectPath = join(folder, 'R&D.thalweg')
const WAVE = {
  name: 'Wave',
  duration: 10,
  saveEvery: 5,
  mesh: { rectangle: { length: 100, width: 20, nx: 50, ny: 10 } },
  initial: { level: [1, { in: { x: [0, 50] }, value: 2 }] },
  substances: [{ name: '__proto__', initial: 1 }],
}
const SAVE = {
  title: 'Save',
  filters: [{ name: 'Project', extensions: ['thalweg'] }],
  suggestedName: 'a.thalweg',
}

let window, bridge, scenario
const events = []

async function call(name, ...args) {
  const reply = await bridge.call(name, args)
  expect(reply.failure).toBeUndefined()
  return reply.value
}

const menuItem = (...labels) =>
  labels.reduce((menu, label) => menu.submenu.find((item) => item.label === label), { submenu: state.menu })

beforeAll(async () => {
  writeFileSync(casePath, JSON.stringify(WAVE))
  loadMain(join(folder, 'data'), join(folder, 'not this one.json'))
  // As macOS does: before the app is ready.
  expect(prevented(app, 'open-file', {}, casePath)).toBe(true)
  becomeReady()
  await vi.waitFor(() => expect(state.windows[0].contents.url).not.toBe(''), 30_000)
  window = state.windows[0]
  bridge = desktopBridge(loadPreload(window))
  bridge.listen((event) => events.push(event))
})

describe('the window', () => {
  const fetched = (path) => state.pageHandler({ url: new URL(window.contents.url).protocol + path })

  it('is isolated and sandboxed, and fits a small screen', () => {
    const { webPreferences, icon, width, height } = window.options
    expect(webPreferences).toMatchObject({ contextIsolation: true, sandbox: true, nodeIntegration: false })
    expect([existsSync(icon), width, height]).toEqual([true, 1280, 680])
    expect(state.messages).toEqual([])
  })

  it('gets the page and its scripts from a secure origin, under the policy', async () => {
    const response = await fetched('//app/index.html')
    const files = [...(await response.text()).matchAll(/(?:src|href)="\.\/([^"]+)"/g)]
    expect(response.headers.get('content-security-policy')).toContain("default-src 'none'")
    expect(state.schemes[0].privileges).toMatchObject({ standard: true, secure: true })
    expect(response.headers.get('content-type')).toMatch(/^text\/html/)
    expect(files.length).toBeGreaterThan(0)
    for (const [, file] of files) expect((await fetched(`//app/${file}`)).status).toBe(200)
  })

  it.each(['//app/../main/cli.cjs', '//app/..%2Fmain%2Fcli.cjs', '//other/index.html', '//app/absent.js'])(
    'gets nothing at %s',
    async (path) => expect((await fetched(path)).status).toBe(404),
  )

  it('goes nowhere, opens nothing, and cannot refuse to close', () => {
    const { contents } = window
    expect(prevented(contents, 'will-navigate', { url: 'file:///dropped.csv' })).toBe(true)
    expect(contents.openHandler({ url: 'about:blank' })).toEqual({ action: 'deny' })
    expect(prevented(contents, 'will-prevent-unload')).toBe(true)
    expect(state.blocked).toContain('https://*/*')
    expect(state.permissionCheck(null, 'geolocation')).toBe(false)
  })

  it('is not answered once it shows another page', async () => {
    const { url } = window.contents
    window.contents.url = 'about:blank'
    await expect(bridge.call('start', [])).rejects.toThrow('not from the page')
    window.contents.url = url
  })
})

describe('a session', () => {
  it('starts with the file that the system gave', async () => {
    const { project } = await call('start')
    scenario = project.scenarios[0]
    expect(scenario.draft).toMatchObject(WAVE)
  })

  it("runs on the built worker, and the page gets progress, arrays and a user's odd names", async () => {
    await call('run', [scenario.id])
    const depth = await call('map', scenario.id, { kind: 'depth', frame: 0 })
    expect([depth.constructor, depth.length, depth[0]]).toEqual([Float32Array, 51 * 11, 2])
    const { result } = await call('results', scenario.id)
    expect(Object.keys(result.summary.substances)).toEqual(['__proto__'])
    expect(events.map(({ type }) => type)).toContain('progress')
  })

  it("keeps an error's fields, and refuses what Electron could not copy", async () => {
    const { failure } = await bridge.call('open', [join(folder, 'absent.json')])
    expect(failure).toMatchObject({
      kind: 'input',
      problem: { file: expect.stringContaining('absent.json') },
    })
    await expect(bridge.call('putView', [new Proxy({}, {})])).rejects.toThrow(/clone/)
  })

  it('adds the extension that a dialog left out, and then lists the project as recent', async () => {
    state.answers = [join(folder, 'R&D')]
    expect(await bridge.chooseFile(SAVE)).toBe(projectPath)
    await call('saveAs', projectPath)
    const [recent] = menuItem('&File', 'Open &Recent').submenu
    expect(recent.label).toContain('R&&D.thalweg')
    recent.click()
    expect(events.at(-1)).toEqual({ type: 'open', path: expect.stringContaining('R&D.thalweg') })
  })

  it('asks again where the added extension would replace a file unasked', async () => {
    state.answers = [join(folder, 'R&D')]
    expect(await bridge.chooseFile(SAVE)).toBeNull()
    expect(state.dialogs.slice(-2).map((options) => options.defaultPath)).toEqual([
      join(folder, 'a.thalweg'),
      projectPath,
    ])
  })

  it('gives the paths of chosen and dropped files', async () => {
    state.answers = [casePath]
    expect(await bridge.chooseFile({ title: 'Open', filters: [] })).toBe(casePath)
    expect(bridge.pathOf(new File([], 'bed.tif'))).toBe(join(ROOT, 'bed.tif'))
  })

  it("passes on the menu's commands and a second instance's file", () => {
    menuItem('&Edit', '&Undo').click()
    expect(events.at(-1)).toEqual({ type: 'menu', command: 'undo' })
    window.minimized = true
    app.emit('second-instance', {}, [], folder, { path: casePath })
    expect([window.minimized, events.at(-1)]).toEqual([false, { type: 'open', path: casePath }])
  })

  it('offers to reload a page that has crashed', async () => {
    const reloaded = new Promise((resolve) => window.contents.once('did-finish-load', resolve))
    window.contents.emit('render-process-gone', {}, { reason: 'oom' })
    await reloaded
    expect(state.messages.at(-1).message).toContain('oom')
  })

  it('closed during a run, quits with the project as one file whose run can be resumed', async () => {
    const long = await call('putScenario', null, { ...WAVE, name: 'Long', duration: 1e6, saveEvery: 1e3 })
    void bridge.call('run', [[long.id]])
    const isUnderWay = (event) => event.scenario === long.id && event.time > 0
    await vi.waitFor(() => expect(events.some(isUnderWay)).toBe(true), 120_000)
    window.close()
    expect(await exited).toBe(0)
    expect(readdirSync(folder).sort()).toEqual(['R&D.thalweg', 'data', 'wave.json'])

    const service = createService({ onEvent() {} })
    const { value } = await service.call('open', [projectPath])
    await service.close()
    expect(value.scenarios).toMatchObject([{ results: 'complete' }, { resumable: true }])
  })
})
