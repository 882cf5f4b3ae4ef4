import type { OpenedDocument } from '../../core/formats/document'
import { asPlayableSet } from '../../core/formats/playable'
import { emptySet, type KnobSet } from '../../core/set/set'
import { UserError } from '../../core/util/user-error'
import { previousVersionPath } from '../files/atomic-write'
import { showNotes, type Desk } from './desk'
import { FILE_TYPES } from './dialogs'
import { freeSlot, placePattern } from './patterns'
import { RESOURCES } from './resources'
import { mayCloseSet, rememberSetFile } from './saving'
import type { Settings } from './settings'

/** Opens a set that has no file, on the given ports and mappings. It does not ask about unsaved work. */
export async function beginUntitled(desk: Desk, set: KnobSet, rig: Settings['rig']): Promise<void> {
  const mappings = rig?.mappings.length ? rig.mappings : set.mappings
  await desk.openSet.replace(
    { ...set, midi: rig?.midi ?? set.midi, mappings },
    { path: null, unsaved: false },
  )
  desk.settings.update({ lastSet: 'new', rig })
}

export async function beginDemo(desk: Desk, rig: Settings['rig']): Promise<void> {
  await beginUntitled(desk, asPlayableSet(await desk.files.call('read', RESOURCES.demo)), rig)
  desk.settings.update({ lastSet: 'demo' })
}

export async function newSet(desk: Desk): Promise<void> {
  if (await mayCloseSet(desk)) await beginUntitled(desk, emptySet(), currentRig(desk))
}

export async function openDemo(desk: Desk): Promise<void> {
  if (await mayCloseSet(desk)) await beginDemo(desk, currentRig(desk))
}

/** An example is a set of its own, so it never takes the place of the user's script. */
export async function openExample(desk: Desk, path: string, name: string): Promise<void> {
  const set = asPlayableSet(await desk.files.call('read', path))
  if (!(await mayCloseSet(desk))) return
  await beginUntitled(desk, { ...set, name }, currentRig(desk))
  desk.page.send({ type: 'menu', action: 'script' })
}

export async function chooseAndOpen(desk: Desk): Promise<void> {
  const { set, pattern, midi, norns, script, tuning } = FILE_TYPES
  const path = await desk.dialogs.fileToOpen('Open', [set, pattern, midi, norns, script, tuning])
  if (path) await openFile(desk, path)
}

export async function chooseTuning(desk: Desk): Promise<void> {
  const path = await desk.dialogs.fileToOpen('Open tuning', [FILE_TYPES.tuning])
  if (!path) return
  const document = await desk.files.call('read', path)
  if (document.kind !== 'tuning')
    throw new UserError(`${path}: It is a ${document.kind}, not a Scala tuning.`)
  await useDocument(desk, document, path)
}

/** The file is read before anything else happens, so a bad one leaves the open set untouched. */
export async function openFile(desk: Desk, path: string, slot?: number): Promise<void> {
  await useDocument(desk, await desk.files.call('read', path), path, slot)
}

/** A set takes the place of the open one. Anything else is brought into it. */
export async function useDocument(
  desk: Desk,
  document: OpenedDocument,
  path: string,
  slot?: number,
): Promise<void> {
  if (document.kind === 'set') await openSetFile(desk, document.set, path)
  else if (document.kind === 'pattern') placePattern(desk, document, slot ?? freeSlot(desk.engine.set))
  else if (document.kind === 'script') await importScript(desk, document.source)
  else desk.engine.command({ type: 'set.update', fields: { tuning: document.tuning } })
  showNotes(desk, document.notes)
}

async function openSetFile(desk: Desk, set: KnobSet, path: string): Promise<void> {
  const { openSet } = desk
  const before = openSet.standing
  if (!(await mayCloseSet(desk))) return
  // The answer may just have saved to this very file.
  const isStale = openSet.standing !== before && openSet.standing.path === path
  const fresh = isStale ? asPlayableSet(await desk.files.call('read', path)) : set
  // Saving into a previous version would lose the work at the next save of the file that it belongs to.
  const isPreviousVersion = path.endsWith(previousVersionPath(''))
  await openSet.replace(fresh, { path: isPreviousVersion ? null : path, unsaved: false })
  rememberSetFile(desk, path)
}

async function importScript(desk: Desk, source: string): Promise<void> {
  await desk.engine.flush()
  const { script } = desk.engine.set
  if (script.trim() && script !== source) {
    const answer = await desk.dialogs.ask({
      message: 'Replace the script of this set?',
      detail: 'A set has one script.',
      buttons: ['Replace', 'Cancel'],
      safe: 'Cancel',
    })
    if (answer === 'Cancel') return
  }
  desk.engine.command({ type: 'script.edit', source })
  desk.page.send({ type: 'menu', action: 'script' })
}

function currentRig({ engine }: Desk): Settings['rig'] {
  return { midi: engine.set.midi, mappings: engine.set.mappings }
}
