// The desktop host: one window over the same service as `thalweg serve`.
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { app, dialog } from 'electron'
import { fileArgument } from './arguments.ts'
import { startDesktop, type Desktop } from './desktop.ts'
import { registerScheme } from './page.ts'
import { dataFolder } from '../../base/paths.ts'

function launch(): void {
  // Keeps Chromium's caches apart from the user's projects. The single-instance lock belongs to this folder.
  const profile = join(dataFolder(), 'window')
  mkdirSync(profile, { recursive: true })
  app.setPath('userData', profile)
  app.setPath('sessionData', profile)

  let first = fileArgument(process.argv, process.defaultApp === true)
  // A second instance's own argv arrives reordered, so it sends the path as data.
  if (!app.requestSingleInstanceLock({ path: first })) return app.quit()

  let desktop: Desktop | undefined
  function open(path: string | null): void {
    if (desktop) desktop.show(path)
    else first = path ?? first
  }
  app.on('second-instance', (_event, _argv, _folder, data) => {
    const path = (data as { path?: unknown } | null)?.path
    open(typeof path === 'string' ? path : null)
  })
  // macOS sends this in place of an argument, and may do so before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault()
    open(path)
  })
  app.on('window-all-closed', () => app.quit())

  registerScheme()
  // Without a graphics card, as over a remote desktop, the map needs software WebGL. Only our own page can use it.
  app.commandLine.appendSwitch('enable-unsafe-swiftshader')
  if (process.platform === 'win32') app.setAppUserModelId('org.thalweg.app')

  app
    .whenReady()
    .then(() => {
      desktop = startDesktop(first)
      return desktop.loaded
    })
    .catch(fail)
}

function fail(error: unknown): void {
  dialog.showErrorBox('Thalweg could not start', error instanceof Error ? error.message : String(error))
  app.exit(1)
}

try {
  launch()
} catch (error) {
  fail(error)
}
