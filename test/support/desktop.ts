// The desktop app with its native parts in the test's hands. It is real Electron where that is installed and has a
// screen. Elsewhere the built main and preload bundles run against the typed double, and the built page in Chromium.
import { existsSync } from 'node:fs'
import { join, sep } from 'node:path'
import { vi } from 'vitest'
import * as double from '../electron/double.ts'
import { loadMain, loadPreload } from '../electron/launch.ts'
import { inElectron, launchBrowser, scratchFolder, startApp } from './app.ts'
import { root } from './cli.ts'

const hasScreen = process.platform !== 'linux' || Boolean(process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY)
export const hasElectron =
  inElectron || (hasScreen && existsSync(join(root, 'node_modules', 'electron', 'path.txt')))

async function real() {
  const { page, electron, errors, close } = await startApp({ electron: true })
  await electron.evaluate(({ dialog }) => {
    const state = (globalThis.dialogs = { answers: [], asked: [] })
    const answer = (options) => (state.asked.push(options), [state.answers.shift() ?? []].flat())
    dialog.showOpenDialog = async (_, options) => {
      const filePaths = answer(options)
      return { canceled: filePaths.length === 0, filePaths }
    }
    dialog.showSaveDialog = async (_, options) => {
      const [filePath = ''] = answer(options)
      return { canceled: !filePath, filePath }
    }
  })
  return {
    page,
    errors,
    close,
    answer: (paths) => electron.evaluate((_, next) => void globalThis.dialogs.answers.push(next), paths),
    lastDialog: () => electron.evaluate(() => globalThis.dialogs.asked.at(-1)),
    menu: (...labels) =>
      electron.evaluate(({ Menu }, path) => {
        let item = { submenu: Menu.getApplicationMenu() }
        for (const label of path) item = item.submenu.items.find((each) => each.label.includes(label))
        item.click()
      }, labels),
  }
}

async function doubled(folder) {
  const { state } = double
  loadMain(scratchFolder())
  double.becomeReady()
  await vi.waitUntil(() => state.windows[0]?.contents.url, 30_000)
  const [window] = state.windows
  const host = loadPreload(window)
  const browser = await launchBrowser()
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } })
  const errors = []
  page.on('pageerror', (error) => errors.push(error.stack))
  // No server is behind this address: the host's own handler gives each file.
  await page.route('**/*', async (route) => {
    const url = new URL(new URL(route.request().url()).pathname, window.contents.url).href
    const response = await state.pageHandler({ url })
    const body = Buffer.from(await response.arrayBuffer())
    await route.fulfill({ status: response.status, headers: Object.fromEntries(response.headers), body })
  })
  await page.exposeFunction('invoke', (method, ...args) => host[method](...args))
  await page.addInitScript((dropped) => {
    const method =
      (name) =>
      (...args) =>
        globalThis.invoke(name, ...args)
    globalThis.thalweg = {
      ...Object.fromEntries(['call', 'chooseFile', 'chooseFiles'].map((name) => [name, method(name)])),
      listen: (listener) => (globalThis.hear = listener),
      pathOf: (file) => dropped + file.name,
    }
  }, folder + sep)
  host.listen((event) => page.evaluate((bytes) => globalThis.hear(bytes), event).catch(() => {}))
  await page.goto('http://localhost/index.html')
  return {
    page,
    errors,
    answer: (paths) => void state.answers.push(paths),
    lastDialog: () => state.dialogs.at(-1),
    menu: (...labels) =>
      labels
        .reduce(({ submenu }, label) => submenu.find((each) => each.label?.includes(label)), {
          submenu: state.menu,
        })
        .click(),
    async close() {
      await browser.close()
      window.close()
      await double.exited
    },
  }
}

/** Files that are dropped must lie in `folder`. */
export const startDesktop = (folder) => (hasElectron ? real() : doubled(folder))
