import { contextBridge, ipcRenderer, webUtils } from 'electron'
import { AUDIO_PORT_MESSAGE, type AppMessage, type KnobloopApi } from './api'
import { CHANNELS } from './channels'

let connections = 0

const api: KnobloopApi = {
  connect(listener) {
    const connection = ++connections
    let hasSnapshot = false
    // A snapshot that answers `connect` names its connection, so that it does not disturb the other listeners.
    const receive = (_event: unknown, message: AppMessage, onlyFor?: number): void => {
      if (onlyFor !== undefined && onlyFor !== connection) return
      hasSnapshot ||= message.type === 'snapshot'
      if (hasSnapshot) listener(message)
    }
    ipcRenderer.on(CHANNELS.message, receive)
    void ipcRenderer.invoke(CHANNELS.connect, connection)
    return () => void ipcRenderer.off(CHANNELS.message, receive)
  },
  command: (command) => ipcRenderer.invoke(CHANNELS.command, command),
  request: (request) => ipcRenderer.invoke(CHANNELS.request, request),
  library: () => ipcRenderer.invoke(CHANNELS.library),
  // Only a file that the user handed over has a path: one that the page made up has ''.
  openDropped: async (file, slot) =>
    ipcRenderer.invoke(CHANNELS.dropped, { path: webUtils.getPathForFile(file), slot }),
  requestAudioPort: () => void ipcRenderer.invoke(CHANNELS.audioPort),
}

// A port cannot cross the context bridge, but it can be posted to the page.
ipcRenderer.on(CHANNELS.audioPort, ({ ports }) => window.postMessage(AUDIO_PORT_MESSAGE, '/', ports))

contextBridge.exposeInMainWorld('knobloop', api)
