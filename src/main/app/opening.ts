import type { OpenedDocument } from '../../core/formats/document'
import { asPlayableSet } from '../../core/formats/playable'
import { freshSet } from '../../core/model/set/knobs'
import type { KnobSet } from '../../core/model/set/set'
import { UserError } from '../../core/util/user-error'
import { previousVersionPath } from '../files/atomic-write'
import { isSoundFile, openSoundFile } from './adding-sounds'
import { showNotes, type AppServices } from './services'
import { FILE_TYPES } from './dialogs'
import { AS_A_SONG } from './importer'
import { RESOURCES } from '../resources'
import { onRig } from './rig'
import { mayCloseSet, rememberSetFile } from './saving'
import type { Settings } from './settings'

type Demo = keyof typeof RESOURCES.sets

/** Opens a set that has no file, on the given ports and mappings. It does not ask about unsaved work. */
export async function beginUntitled(
  services: AppServices,
  set: KnobSet,
  rig: Settings['rig'],
): Promise<void> {
  await services.openSet.replace(onRig(set, rig), { path: null, unsaved: false })
  services.settings.update({ lastSet: 'new', rig })
}

export async function beginDemo(services: AppServices, demo: Demo, rig: Settings['rig']): Promise<void> {
  await beginUntitled(services, asPlayableSet(await services.files.call('read', RESOURCES.sets[demo])), rig)
  services.settings.update({ lastSet: demo })
}

export async function newSet(services: AppServices): Promise<void> {
  if (await mayCloseSet(services)) await beginUntitled(services, freshSet(), currentRig(services))
}

export async function openDemo(services: AppServices, demo: Demo): Promise<void> {
  if (await mayCloseSet(services)) await beginDemo(services, demo, currentRig(services))
}

/** An example is a set of its own, so it never takes the place of the user's script. */
export async function openExample(services: AppServices, path: string, name: string): Promise<void> {
  const set = asPlayableSet(await services.files.call('read', path))
  if (!(await mayCloseSet(services))) return
  await beginUntitled(services, { ...set, name }, currentRig(services))
  services.page.send({ type: 'menu', action: 'script' })
}

export async function chooseAndOpen(services: AppServices): Promise<void> {
  const { set, pattern, midi, norns, script, tuning, audio, bank } = FILE_TYPES
  const path = await services.dialogs.fileToOpen('Open', [
    set,
    pattern,
    midi,
    norns,
    script,
    tuning,
    audio,
    bank,
  ])
  if (path) await openFile(services, path)
}

export async function chooseTuning(services: AppServices): Promise<void> {
  const path = await services.dialogs.fileToOpen('Open tuning', [FILE_TYPES.tuning])
  if (!path) return
  const document = await services.files.call('read', path)
  if (document.kind !== 'tuning')
    throw new UserError(`${path}: It is a ${document.kind}, not a Scala tuning.`)
  await useDocument(services, document, path)
}

/** The file is read before anything else happens, so a bad one leaves the open set untouched. */
export async function openFile(services: AppServices, path: string, slot?: number): Promise<void> {
  if (await isSoundFile(path)) return openSoundFile(services, path, slot)
  await useDocument(services, await services.files.call('read', path, AS_A_SONG), path, slot)
}

/** A set takes the place of the open one. Anything else is brought into it. */
export async function useDocument(
  services: AppServices,
  document: OpenedDocument,
  path: string,
  slot?: number,
): Promise<void> {
  if (document.kind === 'pattern') return services.importer.place(document, path, slot)
  if (document.kind === 'set') await openSetFile(services, document.set, path)
  else if (document.kind === 'script') await importScript(services, document.source)
  else services.engine.command({ type: 'set.update', fields: { tuning: document.tuning } })
  showNotes(services, document.notes)
}

async function openSetFile(services: AppServices, set: KnobSet, path: string): Promise<void> {
  const { openSet } = services
  const before = openSet.saveState
  if (!(await mayCloseSet(services))) return
  // If the user just chose to save, and to this very file, what was read from it before is out of date.
  const isStale = openSet.saveState !== before && openSet.saveState.path === path
  const fresh = isStale ? asPlayableSet(await services.files.call('read', path)) : set
  // A backup opens without a path: work saved into it would be overwritten by the next save of the original.
  const isPreviousVersion = path.endsWith(previousVersionPath(''))
  await openSet.replace(fresh, { path: isPreviousVersion ? null : path, unsaved: false }, path)
  rememberSetFile(services, path)
  if (isPreviousVersion) await services.sounds.keepAsUnsaved(fresh)
}

async function importScript(services: AppServices, source: string): Promise<void> {
  await services.engine.flush()
  const { script } = services.engine.set
  if (script.trim() && script !== source) {
    const answer = await services.dialogs.ask({
      message: 'Replace the script of this set?',
      detail: 'A set has one script.',
      buttons: ['Replace', 'Cancel'],
      safe: 'Cancel',
    })
    if (answer === 'Cancel') return
  }
  services.engine.command({ type: 'script.edit', source })
  services.page.send({ type: 'menu', action: 'script' })
}

function currentRig({ engine }: AppServices): Settings['rig'] {
  return { midi: engine.set.midi, mappings: engine.set.mappings }
}
