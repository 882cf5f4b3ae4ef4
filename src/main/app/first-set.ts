import { freshSet } from '../../core/model/set/knobs'
import { isSoundFile } from './adding-sounds'
import type { AppServices } from './services'
import { AS_A_SONG } from './importer'
import { beginDemo, beginUntitled, openFile, useDocument } from './opening'

/** Opens the first set of a run: unsaved work if the user wants it back, else the given file, else the last set. */
export async function openFirstSet(
  services: AppServices,
  file: string | null,
  hasJournal: boolean,
): Promise<void> {
  const { page, settings, openSet } = services
  let recovered = false
  if (hasJournal) await page.attempt(async () => (recovered = await offerRecovery(services)))
  if (recovered) {
    if (file && file !== openSet.saveState.path) await openFile(services, file)
    return
  }
  const before = openSet.saveState
  await page.attempt(() => (file ? beginWithFile(services, file) : resume(services)))
  // The window needs a set even if none could be opened. The last file stays remembered, as its disk may be back next time.
  if (openSet.saveState !== before) return
  const { lastSet } = settings.current
  await beginUntitled(services, freshSet(), settings.current.rig)
  settings.update({ lastSet })
}

/** The work is opened first, so that the user sees what the question is about. */
async function offerRecovery({ store, openSet, dialogs }: AppServices): Promise<boolean> {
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

async function beginWithFile(services: AppServices, path: string): Promise<void> {
  if (await isSoundFile(path)) {
    await beginUntitled(services, freshSet(), services.settings.current.rig)
    return openFile(services, path)
  }
  const document = await services.files.call('read', path, AS_A_SONG)
  if (document.kind !== 'set') {
    const timing = document.kind === 'pattern' ? document : undefined
    const set = freshSet()
    const { tempo = set.tempo, signature = set.signature } = timing ?? {}
    await beginUntitled(services, { ...set, tempo, signature }, services.settings.current.rig)
  }
  await useDocument(services, document, path)
}

async function resume(services: AppServices): Promise<void> {
  const { lastSet, rig } = services.settings.current
  if (lastSet === 'new') return beginUntitled(services, freshSet(), rig)
  if (lastSet !== null && typeof lastSet === 'object') return openFile(services, lastSet.path)
  await beginDemo(services, lastSet ?? 'demo', rig)
  // Only the very first launch plays unasked: no port has been picked yet, so it sounds on the instruments alone.
  if (lastSet !== null || rig !== null) return
  services.engine.command({ type: 'set.update', fields: { keepTurning: true } })
  services.engine.command({ type: 'transport.play' })
}
