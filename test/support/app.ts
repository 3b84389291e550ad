// The app for end-to-end tests: `thalweg serve` in Chromium, or with THALWEG_E2E=electron, the real window.
import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { _electron, chromium } from 'playwright-core'
import { root, scratchFolder, serve } from './cli.ts'

export { scratchFolder }

export const inElectron = process.env.THALWEG_E2E === 'electron'

const BROWSER_NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'microsoft-edge',
]
const BROWSER_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  join(process.env.ProgramFiles ?? '', 'Google', 'Chrome', 'Application', 'chrome.exe'),
  join(process.env['ProgramFiles(x86)'] ?? '', 'Microsoft', 'Edge', 'Application', 'msedge.exe'),
]
const onPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => BROWSER_NAMES.map((name) => join(folder, name)))
const browserPath =
  process.env.THALWEG_BROWSER ?? [...onPath, ...BROWSER_PLACES].find((path) => existsSync(path))

/** For `describe.skipIf`. Under CI it is false, so that a missing browser fails. */
export const noBrowser = !inElectron && !browserPath && process.env.CI !== 'true'

const FLAGS = [
  ...['--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update'],
  ...['--disable-sync', '--use-angle=swiftshader', '--enable-unsafe-swiftshader'],
  // Only WebGL goes through the software graphics card. The rest of the page is drawn much faster without it.
  ...['--disable-gpu-compositing', '--disable-accelerated-2d-canvas', '--disable-gpu-rasterization'],
]

export async function launchBrowser() {
  if (!browserPath) throw new Error('No Chromium was found. Install it, or name one in THALWEG_BROWSER.')
  return chromium.launch({ executablePath: browserPath, args: FLAGS })
}

async function inBrowser({ project, env, cwd, viewport, colorScheme }) {
  const server = await serve(project ? [project] : [], { env, cwd })
  const browser = await launchBrowser().catch(async (error) => {
    await server.stop()
    throw error
  })
  const page = await browser.newPage({ viewport, colorScheme })
  async function close(signal) {
    await browser.close()
    await server.stop(signal)
  }
  return { page, address: server.address, load: () => page.goto(server.address), close }
}

async function inWindow({ project, env, cwd, viewport, colorScheme }) {
  const args = project ? [root, project] : [root]
  const electron = await _electron.launch({ args, cwd, env: { ...process.env, ...env }, colorScheme })
  const page = await electron.firstWindow()
  await electron.evaluate(
    ({ BrowserWindow }, { width, height }) => BrowserWindow.getAllWindows()[0].setContentSize(width, height),
    viewport,
  )
  /** The system's dialog cannot be clicked, so the next one is answered beforehand. */
  const answerDialog = (path) =>
    electron.evaluate(({ dialog }, chosen) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] })
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: chosen })
    }, path)
  const close = async (signal) => (signal ? void electron.process().kill(signal) : electron.close())
  return { page, electron, answerDialog, load: () => page.waitForLoadState(), close }
}

/**
 * Gives `{page, errors, dataFolder, close(signal?)}`; in a browser also `address`, and in Electron `answerDialog(path)`.
 * `errors` collects the page's uncaught errors and console errors. Pass a `dataFolder` again to be the same user.
 */
export async function startApp({
  project = undefined,
  dataFolder = scratchFolder(),
  cwd = undefined,
  viewport = { width: 1280, height: 720 },
  colorScheme = 'light',
  electron = inElectron,
} = {}) {
  const parts = electron ? [] : ['renderer']
  execFileSync(process.execPath, [join(root, 'scripts', 'build.ts'), ...parts], { stdio: ['ignore', 2, 2] })
  const options = { project, env: { THALWEG_DATA: dataFolder }, cwd, viewport, colorScheme }
  const { load, ...app } = await (electron ? inWindow(options) : inBrowser(options))
  const errors = []
  app.page.on('pageerror', (error) => errors.push(error.stack ?? error.message))
  app.page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
  await load()
  return { ...app, errors, dataFolder }
}
