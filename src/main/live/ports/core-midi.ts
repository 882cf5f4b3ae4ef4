import { loadLibrary, type LoadLibrary } from '../../system/native'

const FRAMEWORKS = '/System/Library/Frameworks'
const UTF_8 = 0x08000100
const LISTEN_MS = 250

let hasClient = false
let listener: unknown

/**
 * If macOS's MIDI service fails, the addon ends the process as it makes its first client. So one is made here first,
 * where a failure can be reported. It is never disposed of, since the service may stop with its last client.
 */
export function checkCoreMidi(load: LoadLibrary = loadLibrary): void {
  if (hasClient) return
  let status: number
  try {
    const newString = load(`${FRAMEWORKS}/CoreFoundation.framework/CoreFoundation`)(
      'void *CFStringCreateWithCString(void *, const char *, uint32_t)',
    )
    const newClient = load(`${FRAMEWORKS}/CoreMIDI.framework/CoreMIDI`)(
      'int32_t MIDIClientCreate(void *, void *, void *, void *)',
    )
    status = Number(newClient(newString(null, 'Knobloop', UTF_8), null, null, new Uint32Array(1)))
  } catch {
    // Without koffi there is no way to look first.
    return
  }
  if (status !== 0) throw new Error(`CoreMIDI error ${status}`)
  hasClient = true
}

/**
 * CoreMIDI tells only the thread that made the process's first client about devices that come and go, and only while
 * that runs its run loop, as counting ports does. So a thread that has listed the ports never stops counting them.
 */
export function keepListening(newHandle: () => { getPortCount(): number }): void {
  if (listener) return
  const handle = (listener = newHandle())
  setInterval(() => handle.getPortCount(), LISTEN_MS).unref()
}
