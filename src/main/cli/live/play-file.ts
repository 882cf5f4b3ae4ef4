import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { writeSet } from '../../../core/formats/native/set-file'
import { emptySet, type KnobSet } from '../../../core/model/set/set'
import { messageOf, UserError } from '../../../core/util/user-error'
import { writeAtomically } from '../../files/atomic-write'
import { convert } from '../convert'
import { loadToPlay } from '../load'
import { listPortNames } from './choose-port'
import { play } from './play'
import { planPlay, type PlayOptions } from './play-plan'

const OTHER_FORMATS = /\.(knobpattern|midi?|data|lua)$/i

export async function playFile(file: string | undefined, options: PlayOptions): Promise<void> {
  if (options.song && file === undefined) throw new UserError('--song needs the set whose song to play.')
  const original = file === undefined ? emptySet() : (await loadToPlay(file, { song: options.song })).set
  const record = file === undefined && options.save !== undefined
  const plan = planPlay(original, options, listPortNames(), record)
  const { set, error } = await play(plan, options.seconds ?? Infinity, file ?? original.name)
  if (options.save !== undefined) {
    const slots = set.slots.map((slot) => (record && slot.pattern ? { ...slot, playing: true } : slot))
    // The ports and clock of this one run are not part of the set.
    const { midi, mappings, followsSong } = original
    await save({ ...set, slots, midi, mappings, followsSong }, options.save)
  }
  if (error) throw error
}

/** The set goes to a temporary folder first, and stays there if `out` cannot be written. */
async function save(set: KnobSet, out: string): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'knobloop-'))
  const copy = join(folder, 'played.knobloop')
  await writeAtomically(copy, writeSet(set))
  try {
    await convert(copy, out, OTHER_FORMATS.test(out) ? {} : { to: 'set' })
  } catch (error) {
    throw new UserError(`${messageOf(error)}\nNothing is lost: the set is in ${copy}`)
  }
  await rm(folder, { recursive: true })
}
