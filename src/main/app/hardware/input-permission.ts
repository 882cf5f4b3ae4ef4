import { systemPreferences, type WebContents } from 'electron'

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
