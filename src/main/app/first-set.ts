import { emptySet } from '../../core/set/set'
import type { Desk } from './desk'
import { beginDemo, beginUntitled, openFile, useDocument } from './opening'

/** Opens the first set of a run: unsaved work if the user wants it back, else the given file, else the last set. */
export async function openFirstSet(desk: Desk, file: string | null, hasJournal: boolean): Promise<void> {
  const { page, settings, openSet } = desk
  let recovered = false
  if (hasJournal) await page.attempt(async () => (recovered = await offerRecovery(desk)))
  if (recovered) {
    if (file && file !== openSet.standing.path) await openFile(desk, file)
    return
  }
  const before = openSet.standing
  await page.attempt(() => (file ? beginWithFile(desk, file) : resume(desk)))
  // Whatever could not be opened, the window needs a set. The file may be on a disk that is back next time.
  if (openSet.standing !== before) return
  const { lastSet } = settings.current
  await beginUntitled(desk, emptySet(), settings.current.rig)
  settings.update({ lastSet })
}

/** The work is opened first, so that the user sees what the question is about. */
async function offerRecovery({ store, openSet, dialogs }: Desk): Promise<boolean> {
  const work = await store.call('recover')
  if (!work) return false
  await openSet.replace(work.set, { path: work.path, unsaved: true })
  const time = new Date(work.writtenAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })
  const answer = await dialogs.ask({
    message: `Recover the unsaved work in “${work.set.name}”?`,
    detail: `Knobloop ended before it was saved. It was last changed on ${time}.`,
    buttons: ['Recover', 'Discard'],
    safe: 'Recover',
  })
  if (answer === 'Discard') openSet.giveUp()
  return answer === 'Recover'
}

async function beginWithFile(desk: Desk, path: string): Promise<void> {
  const document = await desk.files.call('read', path)
  if (document.kind !== 'set') {
    const timing = document.kind === 'pattern' ? document : undefined
    const set = emptySet()
    const { tempo = set.tempo, signature = set.signature } = timing ?? {}
    await beginUntitled(desk, { ...set, tempo, signature }, desk.settings.current.rig)
  }
  await useDocument(desk, document, path)
}

async function resume(desk: Desk): Promise<void> {
  const { lastSet, rig } = desk.settings.current
  if (lastSet === 'new') return beginUntitled(desk, emptySet(), rig)
  if (lastSet !== null && lastSet !== 'demo') return openFile(desk, lastSet.path)
  await beginDemo(desk, rig)
  // Only the very first launch plays unasked: no port has been picked yet, so it sounds on the instruments alone.
  if (lastSet === null && rig === null) desk.engine.command({ type: 'transport.play' })
}
