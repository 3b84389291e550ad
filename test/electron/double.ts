// Stands in for Electron's main-process modules. It is typed by Electron's declarations, and throws where they
// say that Electron would: a module used too early or too late, a missing folder, a destroyed window.
import { EventEmitter } from 'node:events'
import { existsSync } from 'node:fs'
import { tmpdir } from 'node:os'
import type * as E from 'electron'

type Later<Method extends (...args: never[]) => unknown, At extends number> =
  Parameters<Method>[At] | undefined

/** What the app has done, and what the user will answer. */
export const state = {
  ready: false,
  hasLock: true,
  lockData: undefined as unknown,
  paths: new Map<string, string>(),
  schemes: [] as E.CustomScheme[],
  pageHandler: undefined as Later<E.Protocol['handle'], 1>,
  blocked: [] as string[],
  permissionCheck: undefined as Later<E.Session['setPermissionCheckHandler'], 0>,
  handlers: new Map<string, Parameters<E.IpcMain['handle']>[1]>(),
  windows: [] as BrowserWindow[],
  menu: [] as E.MenuItemConstructorOptions[],
  messages: [] as E.MessageBoxOptions[],
  dialogs: [] as (E.OpenDialogOptions | E.SaveDialogOptions)[],
  /** The paths that the next dialogs give. With none left, they are cancelled. */
  answers: [] as (string | string[])[],
}

const readiness = Promise.withResolvers<void>()
const exit = Promise.withResolvers<number>()
export const exited = exit.promise

export function becomeReady(): void {
  state.ready = true
  readiness.resolve()
}

function need(ready: boolean, what: string): void {
  if (state.ready !== ready)
    throw new Error(`${what} must be used ${ready ? 'after' : 'before'} the app is ready`)
}

/** Emits an event, and says whether its default was prevented. */
export function prevented(emitter: EventEmitter, name: string, fields = {}, ...args: unknown[]): boolean {
  let wasPrevented = false
  emitter.emit(name, { ...fields, preventDefault: () => (wasPrevented = true) }, ...args)
  return wasPrevented
}

export const app: EventEmitter = Object.assign(new EventEmitter(), {
  whenReady: () => readiness.promise,
  getPath: (name) => state.paths.get(name) ?? tmpdir(),
  setPath(name, path) {
    need(false, 'setPath')
    if (!existsSync(path)) throw new Error(`${path} does not exist`)
    state.paths.set(name, path)
  },
  requestSingleInstanceLock(data) {
    state.lockData = JSON.parse(JSON.stringify(data))
    return state.hasLock
  },
  addRecentDocument() {},
  setAppUserModelId() {},
  commandLine: { appendSwitch: () => need(false, 'appendSwitch') } as Partial<E.CommandLine> as E.CommandLine,
  quit() {
    for (const window of state.windows) window.destroy()
    if (!prevented(app, 'will-quit')) exit.resolve(0)
  },
  exit: (code = 0) => exit.resolve(code),
} satisfies Partial<E.App>)

class WebContents extends EventEmitter implements Pick<E.WebContents, 'send' | 'setWindowOpenHandler'> {
  /** The page's end of the channels. */
  readonly renderer = new EventEmitter()
  openHandler: Later<E.WebContents['setWindowOpenHandler'], 0>
  url = ''
  destroyed = false
  isDestroyed = (): boolean => this.destroyed
  reload = (): boolean => this.emit('did-finish-load')

  send(channel: string, ...args: unknown[]): void {
    if (this.destroyed) throw new TypeError('Object has been destroyed')
    this.renderer.emit(channel, { sender: this.renderer }, ...structuredClone(args))
  }

  setWindowOpenHandler(handler: NonNullable<WebContents['openHandler']>): void {
    this.openHandler = handler
  }
}

type WindowMethods = 'loadURL' | 'close' | 'destroy' | 'isDestroyed' | 'isMinimized' | 'restore' | 'focus'

export class BrowserWindow extends EventEmitter implements Pick<E.BrowserWindow, WindowMethods> {
  readonly contents = new WebContents()
  readonly options: E.BrowserWindowConstructorOptions
  minimized = false
  isDestroyed = (): boolean => this.contents.destroyed
  isMinimized = (): boolean => this.minimized
  restore = (): void => void (this.minimized = false)
  destroy = (): void => void (this.contents.destroyed = true)
  focus = (): void => void this.webContents

  constructor(options: E.BrowserWindowConstructorOptions) {
    super()
    need(true, 'BrowserWindow')
    this.options = options
    state.windows.push(this)
  }

  get webContents(): WebContents {
    if (this.isDestroyed()) throw new TypeError('Object has been destroyed')
    return this.contents
  }

  async loadURL(url: string): Promise<void> {
    const response = await state.pageHandler?.(new Request(url))
    if (!response?.ok) throw new Error(`ERR_FAILED loading ${url}`)
    this.webContents.url = url
  }

  close(): void {
    this.destroy()
    app.emit('window-all-closed')
  }
}

export const protocol = {
  registerSchemesAsPrivileged(schemes) {
    need(false, 'registerSchemesAsPrivileged')
    state.schemes = schemes
  },
  handle(_, handler) {
    need(true, 'protocol.handle')
    state.pageHandler = handler
  },
} satisfies Partial<E.Protocol>

export const session = {
  get defaultSession() {
    need(true, 'session')
    const onBeforeRequest = ({ urls }: E.WebRequestFilter): void => void state.blocked.push(...urls)
    return {
      webRequest: { onBeforeRequest } as unknown as E.WebRequest,
      setPermissionCheckHandler: (handler) => void (state.permissionCheck = handler),
      setPermissionRequestHandler() {},
      setSpellCheckerEnabled() {},
      setSpellCheckerLanguages() {},
    } satisfies Partial<E.Session>
  },
}

export const screen = {
  getPrimaryDisplay() {
    need(true, 'screen')
    return { workAreaSize: { width: 1280, height: 680 } } as E.Display
  },
} satisfies Partial<E.Screen>

export const nativeTheme = { shouldUseDarkColors: false } satisfies Partial<E.NativeTheme>

export const ipcMain = {
  handle(channel, handler) {
    if (state.handlers.has(channel))
      throw new Error(`Attempted to register a second handler for '${channel}'`)
    state.handlers.set(channel, handler)
  },
} satisfies Partial<E.IpcMain>

export const Menu = {
  buildFromTemplate: (template) => ({ items: template, popup() {} }) as unknown as E.Menu,
  setApplicationMenu: (menu) => void (state.menu = menu?.items as unknown as E.MenuItemConstructorOptions[]),
} satisfies Partial<typeof E.Menu>

function answer(options: unknown): string[] {
  need(true, 'dialog')
  state.dialogs.push(options as E.OpenDialogOptions)
  return [state.answers.shift() ?? []].flat()
}

export const dialog = {
  async showOpenDialog(_: unknown, options?: E.OpenDialogOptions) {
    const filePaths = answer(options)
    return { canceled: filePaths.length === 0, filePaths }
  },
  async showSaveDialog(_: unknown, options?: E.SaveDialogOptions) {
    const [filePath = ''] = answer(options)
    return { canceled: !filePath, filePath }
  },
  async showMessageBox(_: unknown, options?: E.MessageBoxOptions) {
    state.messages.push(options!)
    return { response: 0, checkboxChecked: false }
  },
  showErrorBox: (message, detail) => void state.messages.push({ message, detail }),
} satisfies Partial<E.Dialog>
