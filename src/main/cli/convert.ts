import { splitFileName } from '../../core/util/text'
import type { LonePattern } from '../../core/formats/document'
import { writeNorns } from '../../core/formats/norns/write'
import { writePattern } from '../../core/formats/native/pattern-file'
import { writeSet } from '../../core/formats/native/set-file'
import { hasOtherClips } from '../../core/model/set/clips'
import { filesOfSet } from '../../core/model/set/sounds-in-use'
import { UserError } from '../../core/util/user-error'
import { writeAtomically } from '../files/atomic-write'
import { gatherSounds } from '../sounds/gather'
import { folderOfSet, placesOfSet } from '../sounds/places'
import { chooseClip, filledSlots, listChoices } from './choose-source'
import { load, loadToPlay, naturalLength, workingOn, type Loaded, type LoadOptions } from './load'
import { tell, tellNotes } from './report'

type Format = 'set' | 'pattern' | 'midi' | 'norns'

interface ConvertOptions extends LoadOptions {
  readonly to?: Format
  readonly seconds?: number
}

const FORMAT_OF_EXTENSION: ReadonlyMap<string, Format> = new Map([
  ['knobloop', 'set'],
  ['knobpattern', 'pattern'],
  ['mid', 'midi'],
  ['midi', 'midi'],
  ['data', 'norns'],
  ['lua', 'norns'],
])

export async function convert(file: string, out: string, options: ConvertOptions): Promise<void> {
  const format = options.to ?? formatOf(out)
  if (
    format !== 'midi' &&
    (options.seconds ?? options.scene ?? options.song ?? options.performance) !== undefined
  )
    throw new UserError('--seconds, --scene, --song and --performance apply only when writing a MIDI file.')
  if (format === 'set' && options.slot !== undefined)
    throw new UserError('A set is written whole. To take one slot out of it, write a .knobpattern.')
  // Only a MIDI file is made by playing. The other formats keep stopped slots as they are.
  const loaded = await (format === 'midi' ? loadToPlay : load)(file, options)
  await workingOn(file, async () => {
    if (format === 'midi') {
      const { writeMidiFile } = await import('../../core/engine/export/midi-file')
      const seconds = options.seconds ?? (await naturalLength(loaded))
      const { chunks, notes } = await writeMidiFile(loaded.set, loaded.source, seconds)
      await writeAtomically(out, chunks)
      tellNotes(out, notes)
    } else if (format === 'norns') await writeAtomically(out, writeNorns(patternOf(loaded)))
    else {
      if (format === 'set')
        await gatherSounds(filesOfSet(loaded.set), await placesOfSet(file), await folderOfSet(out))
      const text = format === 'set' ? writeSet(loaded.set) : writePattern(patternOf(loaded))
      await writeAtomically(out, text, { keepPrevious: true })
    }
    tell(`Wrote ${out}.`)
  })
}

function formatOf(out: string): Format {
  const { extension } = splitFileName(out)
  const format = FORMAT_OF_EXTENSION.get(extension)
  if (format) return format
  if (extension === 'wav') throw new UserError(`${out}: For audio, use "knobloop render".`)
  throw new UserError(
    `${out}: The name does not say which format to write. End it in .knobloop, .knobpattern, .mid or .data (norns), or add --to.`,
  )
}

function patternOf({ document, set, source }: Loaded): LonePattern {
  if (document.kind === 'pattern' && source.kind !== 'slot' && !document.song?.parts.length) return document
  const slots = filledSlots(set)
  if (slots.length === 0) throw new UserError('It has no pattern to write: every slot is empty.')
  if (source.kind !== 'slot' && slots.length > 1)
    throw new UserError(`That format holds one pattern. Choose it with --slot: ${listChoices(slots)}.`)
  const slot = source.kind === 'slot' ? source.slot : slots[0]!.number
  const chosen = chooseClip(set, { kind: 'slot', slot }, undefined).slots[slot - 1]!
  const { pattern, speed } = chosen
  const name = (hasOtherClips(chosen) && chosen.clipName) || chosen.name
  return { pattern: pattern!, name: name || set.name, speed, tempo: set.tempo, signature: set.signature }
}
