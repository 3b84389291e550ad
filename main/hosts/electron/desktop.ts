// Joins the window, its menu and its dialogs to the service.
import { app, dialog, ipcMain, type IpcMainInvokeEvent } from 'electron'
import type { ApiEvent } from '../../../preload/api.ts'
import { CHANNELS } from '../../../preload/desktop.ts'
import { pack, unpack } from '../../../preload/packing.ts'
import { usualFolder } from '../../api/recent.ts'
import { createService } from '../../api/service.ts'
import { VERSION } from '../../base/paths.ts'
import { fileChooser } from './dialogs.ts'
import { setMenu, type MenuActions } from './menu.ts'
import { isPage, PAGE_URL, servePage } from './page.ts'
import { createWindow } from './window.ts'

const ABOUT = 'River flow and pollutant transport. Free software under the MIT licence.'
const CANNOT_OPEN = 'The file could not be opened.'

export interface Desktop {
  loaded: Promise<void>
  /** Brings the window forward, and opens a file in it. */
  show(path: string | null): void
}

export function startDesktop(firstPath: string | null): Desktop {
  servePage()
  const window = createWindow()
  const contents = window.webContents
  /** A file waits here until the page has started, since the page would miss an event before then. */
  let waiting = firstPath
  let started = false

  function send(event: ApiEvent): void {
    if (!contents.isDestroyed()) contents.send(CHANNELS.event, pack(event))
  }

  function show(path: string | null): void {
    if (window.isDestroyed()) return
    if (window.isMinimized()) window.restore()
    window.focus()
    if (path && started) send({ type: 'open', path })
    else waiting = path ?? waiting
  }

  const actions: MenuActions = {
    command: (command) => send({ type: 'menu', command }),
    open: show,
    about: () => void dialog.showMessageBox(window, { message: `Thalweg ${VERSION}`, detail: ABOUT }),
  }
  const service = createService({
    onEvent: send,
    onRecent(paths) {
      setMenu(paths, actions)
      if (paths.length && process.platform !== 'linux') app.addRecentDocument(paths[0])
    },
  })
  setMenu(service.recent(), actions)

  async function openWaiting(): Promise<void> {
    while (waiting) {
      const path = waiting
      waiting = null
      const reply = await service.call('open', [path])
      if ('failure' in reply && !window.isDestroyed())
        void dialog.showMessageBox(window, {
          type: 'error',
          message: CANNOT_OPEN,
          detail: reply.failure.message,
        })
    }
    started = true
  }

  function handle(channel: string, answer: (...args: unknown[]) => Promise<unknown>): void {
    ipcMain.handle(channel, (event: IpcMainInvokeEvent, ...args: unknown[]) => {
      // The frame is null once the page has gone. Its last calls, sent as it closed, are still edits to save.
      const fromPage = event.sender === contents && (!event.senderFrame || isPage(event.senderFrame.url))
      if (!fromPage) throw new Error('The call is not from the page.')
      return answer(...args)
    })
  }
  handle(CHANNELS.call, async (name, args, project) => {
    if (name === 'start') await openWaiting()
    return pack(await service.call(name, unpack(args as Uint8Array), project))
  })
  const firstFolder = (): string => usualFolder(app.getPath('documents'))
  const choose = fileChooser(window, firstFolder)
  handle(CHANNELS.chooseFile, async (choice) => (await choose(choice, false))[0] ?? null)
  handle(CHANNELS.chooseFiles, (choice) => choose(choice, true))

  // Closing the service checkpoints a run, and leaves the project as one file.
  let closing: Promise<void> | undefined
  function close(): void {
    closing ??= service
      .close()
      .catch((error: unknown) => console.error(error))
      .then(() => app.exit(0))
  }
  app.on('will-quit', (event) => {
    event.preventDefault()
    close()
  })
  // Windows sends no will-quit when the user logs off.
  window.on('session-end', close)

  // Closing the window while it loads rejects too, and is no failure.
  const loaded = window.loadURL(PAGE_URL).catch((error: unknown) => {
    if (!window.isDestroyed() && (error as { code?: string }).code !== 'ERR_ABORTED') throw error
  })
  return { loaded, show }
}
