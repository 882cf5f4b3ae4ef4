import { systemPreferences, type WebContents } from 'electron'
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
  session.setPermissionRequestHandler((requester, permission, grant, details) => {
    if (!isOwnPage(details.requestingUrl)) grant(false)
    else if (permission !== 'media' || !('mediaTypes' in details)) grant(permission === 'speaker-selection')
    else mayOpenInput(requester, details.mediaTypes).then(grant, () => grant(false))
  })
  // Devices are listed by name only while the check for audio passes. Opening an input needs a request as well.
  session.setPermissionCheckHandler((requester, permission: string, _origin, { mediaType }) => {
    const choosesOutput =
      permission === 'speaker-selection' || (permission === 'media' && mediaType === 'audio')
    return choosesOutput && requester === contents
  })
}

const allowed = new WeakSet<WebContents>()

/** The page calls it as the user chooses an input, or none. A page that is loaded again starts with none. */
export function allowInput(contents: WebContents, on: boolean): void {
  if (on && !allowed.has(contents)) contents.once('did-navigate', () => allowed.delete(contents))
  if (on) allowed.add(contents)
  else allowed.delete(contents)
}

/** The answer to a request for devices: yes only for audio alone, once the user has chosen an input. */
export async function mayOpenInput(
  contents: WebContents,
  mediaTypes: readonly string[] = [],
): Promise<boolean> {
  if (!allowed.has(contents) || mediaTypes.join() !== 'audio') return false
  return process.platform !== 'darwin' || systemPreferences.askForMediaAccess('microphone')
}
