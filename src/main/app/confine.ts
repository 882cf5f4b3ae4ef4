import type { WebContents } from 'electron'
import { isOwnPage } from './page-server'

/** Keeps the page where it is, and grants it nothing but the choice of an audio output. */
export function confine(contents: WebContents): void {
  contents.on('will-frame-navigate', (event) => event.preventDefault())
  contents.on('will-attach-webview', (event) => event.preventDefault())
  contents.setWindowOpenHandler(() => ({ action: 'deny' }))

  const { session } = contents
  session.on('will-download', (event) => event.preventDefault())
  // Otherwise Chromium fetches dictionaries from the network.
  session.setSpellCheckerLanguages([])
  session.setPermissionRequestHandler((_contents, permission, grant, { requestingUrl }) =>
    grant(permission === 'speaker-selection' && isOwnPage(requestingUrl)),
  )
  // Outputs are listed by name only while the check for audio passes. The microphone needs a request, which is refused.
  session.setPermissionCheckHandler((asker, permission: string, _origin, { mediaType }) => {
    const choosesOutput =
      permission === 'speaker-selection' || (permission === 'media' && mediaType === 'audio')
    return choosesOutput && asker === contents
  })
}
