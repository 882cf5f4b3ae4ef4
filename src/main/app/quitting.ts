import { app } from 'electron'
import { STOP_SIGNALS } from '../stop-signals'
import type { AudioExport } from './audio-export'
import type { AppServices } from './services'
import { mayCloseSet } from './saving'

/** Every way out releases the notes and closes the ports. Only the user's own answer throws work away. */
export function handleQuitting(services: AppServices, audioExport: AudioExport): void {
  let state: 'running' | 'asking' | 'closing' | 'closed' = 'running'

  async function close(journal: 'discard' | 'flush'): Promise<void> {
    if (state === 'closing' || state === 'closed') return
    state = 'closing'
    const { engine, store, settings } = services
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
  services.window.on('close', askFirst)
  // Nobody is there to answer a signal or a log-out, so the work stays in the journal for the next start.
  const closeUnasked = (): void => void close('flush')
  for (const signal of STOP_SIGNALS) process.on(signal, closeUnasked)
  services.window.on('session-end', closeUnasked)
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
