// The page sees a key before the menu does, and a shortcut that it handles goes no further. So none acts twice.
import { Menu, type MenuItemConstructorOptions as Item } from 'electron'
import type { MenuCommand } from '../../../preload/api.ts'

export interface MenuActions {
  command(command: MenuCommand): void
  open(path: string): void
  about(): void
}

const LINE: Item = { type: 'separator' }

export function setMenu(recent: string[], actions: MenuActions): void {
  const mac = process.platform === 'darwin'
  const item = (label: string, command: MenuCommand, accelerator?: string): Item => ({
    label,
    accelerator,
    click: () => actions.command(command),
  })
  // A single & would mark the next letter as the item's key.
  const recentItems = recent.map((path) => ({
    label: path.replaceAll('&', '&&'),
    click: () => actions.open(path),
  }))
  const file: Item[] = [
    item('&New Project', 'new', 'CmdOrCtrl+N'),
    item('&Open…', 'open', 'CmdOrCtrl+O'),
    recent.length
      ? { label: 'Open &Recent', submenu: recentItems }
      : { label: 'Open &Recent', enabled: false },
    LINE,
    item('Save &As…', 'saveAs', 'CmdOrCtrl+Shift+S'),
    LINE,
    item('&Import…', 'import', 'CmdOrCtrl+I'),
    item('&Export…', 'export', 'CmdOrCtrl+E'),
    item('Write Re&port…', 'report'),
    LINE,
    item('&Close Project', 'close', 'CmdOrCtrl+W'),
  ]
  const edit: Item[] = [
    item('&Undo', 'undo', 'CmdOrCtrl+Z'),
    item('&Redo', 'redo', process.platform === 'win32' ? 'Ctrl+Y' : 'CmdOrCtrl+Shift+Z'),
    LINE,
    // On macOS the clipboard's keys work only through these.
    ...(['cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({ role })),
  ]
  const view = (['resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'] as const).map((role) => ({ role }))
  const common = (ending: Item[]): Item[] => [
    { label: '&File', submenu: [...file, ...ending] },
    { label: '&Edit', submenu: edit },
    { label: '&View', submenu: view },
  ]
  const help: Item = { label: '&Help', submenu: [{ label: '&About Thalweg', click: () => actions.about() }] }
  const template: Item[] = mac
    ? [{ role: 'appMenu' }, ...common([]), { role: 'windowMenu' }]
    : [...common([LINE, { role: 'quit' }]), help]
  Menu.setApplicationMenu(Menu.buildFromTemplate(template))
}
