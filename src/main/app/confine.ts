import type { WebContents } from 'electron'
import { mayOpenInput } from './hardware/input-permission'
import { isOwnPage } from './page-server'

/** Keeps the page where it is, and grants it nothing but an audio output, and the audio input that the user chooses. */
export function confine(contents: WebContents): void {
  contents.on('will-frame-navigate', (event) => event.preventDefault())
  contents.on('will-attach-webview', (event) => event.preventDefault())
  contents.setWindowOpenHandler(() => ({ action: 'deny' }))

  const { session } = contents
  session.on('will-download', (event) => event.preventDefault())
  // Otherwise Chromium fetches dictionaries from the network.
  session.setSpellCheckerLanguages([])
  session.setPermissionRequestHandler((asker, permission, grant, details) => {
    if (!isOwnPage(details.requestingUrl)) grant(false)
    else if (permission !== 'media' || !('mediaTypes' in details)) grant(permission === 'speaker-selection')
    else mayOpenInput(asker, details.mediaTypes).then(grant, () => grant(false))
  })
  // Devices are listed by name only while the check for audio passes. Opening an input needs a request as well.
  session.setPermissionCheckHandler((asker, permission: string, _origin, { mediaType }) => {
    const choosesOutput =
      permission === 'speaker-selection' || (permission === 'media' && mediaType === 'audio')
    return choosesOutput && asker === contents
  })
}
