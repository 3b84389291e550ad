import { join } from 'node:path'
import { BrowserWindow, dialog, Menu, nativeTheme, screen } from 'electron'
import { PRELOAD_FILE, ROOT } from '../../base/paths.ts'
import { confine } from './page.ts'

async function offerReload(window: BrowserWindow, reason: string): Promise<void> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: `The window stopped working (${reason}).`,
    detail: 'What was being typed is lost. Earlier edits are saved, and a run in progress is going on.',
    buttons: ['Reload', 'Quit'],
    cancelId: 1,
  })
  if (window.isDestroyed()) return
  if (response === 0) window.webContents.reload()
  else window.close()
}

export function createWindow(): BrowserWindow {
  const room = screen.getPrimaryDisplay().workAreaSize
  const window = new BrowserWindow({
    title: 'Thalweg',
    name: 'main',
    windowStatePersistence: true,
    width: Math.min(1440, room.width),
    height: Math.min(900, room.height),
    minWidth: Math.min(960, room.width),
    minHeight: Math.min(600, room.height),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14181d' : '#f4f6f8',
    icon: join(ROOT, 'resources', 'icons', 'icon.png'),
    webPreferences: {
      preload: PRELOAD_FILE,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
      // An animation is still recorded while the window is behind another.
      backgroundThrottling: false,
    },
  })
  const contents = window.webContents
  confine(contents)
  contents.on('context-menu', (_, { isEditable, selectionText }) => {
    if (!isEditable && !selectionText) return
    const roles = isEditable ? (['cut', 'copy', 'paste', 'selectAll'] as const) : (['copy'] as const)
    Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window })
  })
  contents.on('render-process-gone', (_, { reason }) => {
    if (reason !== 'clean-exit' && !window.isDestroyed()) void offerReload(window, reason)
  })
  return window
}
