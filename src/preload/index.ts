import { contextBridge, ipcRenderer, webUtils } from 'electron'
import { messageOf, UserError } from '../core/util/user-error'
import { AUDIO_PORT_MESSAGE, type AppMessage, type KnobloopApi } from './api'
import { CHANNELS } from './channels'

let connections = 0

/** A refusal reaches the page in the main process's own words, without Electron's preamble. */
async function invoke<Result>(channel: string, message?: unknown): Promise<Result> {
  try {
    return await ipcRenderer.invoke(channel, message)
  } catch (error) {
    throw new UserError(messageOf(error).replace(/^Error invoking remote method '.*?': (\w*Error: )?/, ''))
  }
}

const api: KnobloopApi = {
  connect(listener, options) {
    const connection = ++connections
    let hasSnapshot = false
    // A snapshot that answers `connect` names its connection, so that it does not disturb the other listeners.
    const receive = (_event: unknown, message: AppMessage, onlyFor?: number): void => {
      if (onlyFor !== undefined && onlyFor !== connection) return
      hasSnapshot ||= message.type === 'snapshot'
      if (hasSnapshot) listener(message)
    }
    ipcRenderer.on(CHANNELS.message, receive)
    void invoke(CHANNELS.connect, [connection, options?.knowsClips === true])
    return () => void ipcRenderer.off(CHANNELS.message, receive)
  },
  command: (command) => invoke(CHANNELS.command, command),
  request: (request) => invoke(CHANNELS.request, request),
  library: () => invoke(CHANNELS.library),
  // Only a file that the user handed over has a path: one that the page made up has ''.
  openDropped: async (file, slot, clip) =>
    invoke(CHANNELS.dropped, { path: webUtils.getPathForFile(file), slot, clip }),
  openDroppedSamples: async (files, place) =>
    invoke(CHANNELS.droppedSamples, { paths: files.map((file) => webUtils.getPathForFile(file)), place }),
  loadSound: (request) => invoke(CHANNELS.loadSound, request),
  banks: (place) => invoke(CHANNELS.banks, place),
  requestAudioPort: () => void invoke(CHANNELS.audioPort),
  sendInput: (message) => void invoke(CHANNELS.input, message),
  measure: (port) => invoke(CHANNELS.measure, port),
}

// A port cannot cross the context bridge, but it can be posted to the page.
ipcRenderer.on(CHANNELS.audioPort, ({ ports }) => window.postMessage(AUDIO_PORT_MESSAGE, '/', ports))

contextBridge.exposeInMainWorld('knobloop', api)
