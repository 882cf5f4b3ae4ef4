import { app } from 'electron'
import { STOP_SIGNALS } from '../system/exit'
import { blockFor } from '../threads/wakeup'
import type { AudioExport } from './audio-export'
import { bringToFront, putAway } from './main-window'
import type { AppServices } from './services'
import { mayCloseSet } from './saving'

/** Enough for the engine to release its notes and the store to flush. Windows allows about five seconds. */
const SESSION_END_SECONDS = 1

/** Every way out releases the notes and closes the ports. Only the user's own answer throws work away. */
export function handleQuitting(services: AppServices, audioExport: AudioExport): void {
  const { window, engine, store, settings } = services
  let state: 'running' | 'asking' | 'closing' | 'closed' = 'running'

  async function close(journal: 'discard' | 'flush'): Promise<void> {
    if (state === 'closing' || state === 'closed') return
    state = 'closing'
    await engine.flush()
    await Promise.allSettled([engine.close(), audioExport.cancel(), settings.flush()])
    // Last, because a late update from the engine would start the journal again.
    await Promise.allSettled([store.call(journal)])
    state = 'closed'
    app.quit()
  }

  function askFirst(event: Electron.Event): void {
    if (state !== 'closed') event.preventDefault()
    if (state !== 'running') return
    state = 'asking'
    // The questions hang from the window.
    if (!window.isVisible()) bringToFront(window)
    void services.inTurn(async () => {
      try {
        if ((await mayEndExport(services, audioExport)) && (await mayCloseSet(services)))
          await close('discard')
      } finally {
        if (state === 'asking') state = 'running'
      }
    })
  }

  app.on('before-quit', askFirst)
  window.on('close', (event) => {
    if (process.platform !== 'darwin' || state === 'closed') return askFirst(event)
    // A Mac app outlives its window, and Cmd+W is a slip away from the piano's W. The page carries the sound, so it stays.
    event.preventDefault()
    putAway(window)
  })
  app.on('activate', () => window.isDestroyed() || bringToFront(window))

  // Nobody is there to answer a signal or a log-out, so the work stays in the journal for the next start.
  for (const signal of STOP_SIGNALS) process.on(signal, () => void close('flush'))
  // Another program may yet call the log-out off, so this only gets the work to the disk.
  window.on('query-session-end', () => {
    void Promise.allSettled([settings.flush(), engine.flush().then(() => store.call('flush'))])
  })
  window.on('session-end', () => {
    // The process is ended as soon as this returns, so it stands still while the other threads finish.
    void Promise.allSettled([engine.close(), store.call('flush')])
    blockFor(SESSION_END_SECONDS)
    state = 'closed'
    app.quit()
  })
}

async function mayEndExport({ dialogs }: AppServices, { progress }: AudioExport): Promise<boolean> {
  if (progress === null) return true
  const answer = await dialogs.ask({
    message: 'Quit before the export is done?',
    detail: 'Its file will not be written.',
    buttons: ['Keep exporting', 'Discard the export'],
    safe: 'Keep exporting',
  })
  return answer === 'Discard the export'
}
