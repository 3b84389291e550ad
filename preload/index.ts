// Runs sandboxed, so it is built into one CommonJS file and can require nothing but Electron's renderer modules.
import { contextBridge, ipcRenderer, webUtils } from 'electron'
import { CHANNELS, type DesktopHost } from './desktop.ts'

const host: DesktopHost = {
  call: (name, args, project) => ipcRenderer.invoke(CHANNELS.call, name, args, project),
  listen(listener) {
    // Electron's own event object would hand the page the whole of ipcRenderer.
    ipcRenderer.on(CHANNELS.event, (_, event: Uint8Array) => listener(event))
  },
  chooseFile: (choice) => ipcRenderer.invoke(CHANNELS.chooseFile, choice),
  chooseFiles: (choice) => ipcRenderer.invoke(CHANNELS.chooseFiles, choice),
  pathOf: (file) => webUtils.getPathForFile(file as File),
}

contextBridge.exposeInMainWorld('thalweg', host)
