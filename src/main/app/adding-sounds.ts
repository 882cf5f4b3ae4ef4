import { basename, dirname } from 'node:path'
import { kindByName, soundKindOf } from '../../core/formats/audio/signatures'
import { instrumentAt } from '../../core/model/destination'
import { filesOfSet } from '../../core/model/set/sounds-in-use'
import { findInstrument, isKit, type InstrumentSettings } from '../../core/model/sound/instruments'
import { checkKitSize, kitWithHit, kitZones } from '../../core/model/sound/kit-keys'
import type { Sound } from '../../core/model/sound/sound'
import { soundName, type SoundFile } from '../../core/model/sound/sound-files'
import { excerpt } from '../../core/util/text'
import { UserError } from '../../core/util/user-error'
import type { DropPlace } from '../../preload/api'
import { readHead } from '../files/plain-file'
import type { AddedSound } from '../sounds/add-sound'
import { FILE_TYPES } from './dialogs'
import { usualSlot } from './placement'
import type { AppServices } from './services'

// Brings the user's audio files and banks into the set. Each of these is one step to undo.

export async function isSoundFile(path: string): Promise<boolean> {
  return readHead(path).then(
    (head) => soundKindOf(head, path) !== undefined,
    () => false,
  )
}

/** A bank gives the slot its first preset, and an audio file plays across the keys. */
export async function openSoundFile(services: AppServices, path: string, slot?: number): Promise<void> {
  const { engine } = services
  await engine.flush()
  await openSoundFiles(services, [path], { slot: slot ?? usualSlot(engine.set, engine.freeSlots) })
}

/** Several make a kit of those that can be read. One that lands on a kit's key replaces that hit. */
export async function openSoundFiles(
  services: AppServices,
  paths: readonly string[],
  place: DropPlace,
): Promise<void> {
  const { engine, page } = services
  if (paths.length > 1) checkKitSize(paths.length)
  const added: AddedSound[] = []
  for (const path of paths) await page.attempt(async () => added.push(await add(services, path)))
  const [first] = added
  if (!first) return
  await engine.flush()
  const { instruments, slots } = engine.set
  const target = findInstrument(
    instruments,
    place.instrument ?? instrumentAt(slots[place.slot - 1]!.destination),
  )
  const { file } = first.source

  if (first.kind === 'bank') {
    const { source, bank, program, name } = first
    give(services, place, { type: 'soundFont', ...source, bank, program, name })
  } else if (paths.length > 1) {
    const zones = kitZones(added.flatMap(({ kind, source }) => (kind === 'audio' ? source.file : [])))
    give(services, place, { type: 'sampler', name: 'Kit', zones })
  } else if (place.key !== undefined && target && isKit(target))
    replaceHit(services, place, target, place.key, file)
  else give(services, place, { type: 'sampler', name: soundName(file), zones: [{ file, low: 0, high: 127 }] })
  await engine.flush()
}

/** Asks where a missing or damaged file is. Other missing ones that lie beside it are taken too. */
export async function locateSound(services: AppServices, file: string): Promise<void> {
  const { dialogs, engine, page, sounds } = services
  await engine.flush()
  if (!filesOfSet(engine.set).some((named) => named.file === file)) return
  const kindOf = (name: string): AddedSound['kind'] => kindByName(name) ?? 'audio'
  const chosen = await dialogs.fileToOpen(`Locate “${excerpt(soundName(file))}”`, [FILE_TYPES[kindOf(file)]])
  if (!chosen) return

  const found = new Map<string, SoundFile>()
  const take = async (name: string, path: string): Promise<void> => {
    const { kind, source } = await add(services, path)
    if (kind !== kindOf(name))
      throw new UserError(
        `${basename(path)}: It is not ${kind === 'bank' ? 'an audio file' : 'a SoundFont'}.`,
      )
    found.set(name, source)
  }
  await take(file, chosen)
  const others = filesOfSet(engine.set).filter((named) => named.file !== file)
  for (const [name, path] of await sounds.thread.call(
    'findNamesakes',
    others,
    sounds.places,
    dirname(chosen),
  ))
    await page.attempt(() => take(name, path))

  await engine.bringIn({ kind: 'files', files: found })
  // The very file that was lost comes back under the name that it had, and only saving puts it in the folder.
  services.openSet.noteChange()
}

function add({ sounds }: AppServices, path: string): Promise<AddedSound> {
  return sounds.thread.call('add', path, sounds.places)
}

/** On an instrument's own page it is for all who play that, if the instrument is of the right type. */
function give({ engine }: AppServices, { slot, instrument }: DropPlace, sound: Sound): void {
  const target = findInstrument(engine.set.instruments, instrument)
  if (target?.type === sound.type) return engine.command({ type: 'instrument.update', id: target.id, sound })
  engine.command({ type: 'instrument.choose', slot, sound })
  engine.command({ type: 'slot.select', slot })
}

function replaceHit(
  services: AppServices,
  place: DropPlace,
  kit: InstrumentSettings,
  key: number,
  file: string,
): void {
  const name = kit.type === 'drums' ? 'Kit' : kit.preset
  give(services, { ...place, instrument: kit.id }, { ...kitWithHit(kit, key, file), name })
  if (kit.type !== 'drums') return
  const text =
    'The built-in drums cannot play a sample, so this slot’s other drums now come from the TR-808 kit.'
  services.page.notify({ level: 'info', text })
}
