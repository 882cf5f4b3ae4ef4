import { mount } from 'svelte'
import App from './App.svelte'
import { startAudio } from './audio/audio.svelte'
import { reportLatency } from './midi/latency'
import { scriptLog } from './script/script-log.svelte'
import { session } from './state/session.svelte'
import './ui/theme.css'
import './ui/controls.css'

/** A window that is hidden or covered may get no frame at all, as on Wayland. */
const FIRST_FRAME_MS = 500

function afterFirstFrame(): Promise<unknown> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(resolve)))
    setTimeout(resolve, FIRST_FRAME_MS)
  })
}

// The font is loaded first, or the whole page would be laid out again when it arrives.
const font = document.fonts.load('1em "Inter Variable"').catch(() => [])

void Promise.all([session.connect(), font]).then(() => {
  mount(App, { target: document.body })
  scriptLog.start()
  reportLatency()
  // Opening the device blocks the page for a moment, so the first frame goes ahead of it.
  void afterFirstFrame().then(startAudio)
})
