import { MidiDecoder, VALUES_AFTER_RESET } from '../model/midi/decode'
import {
  CC,
  channelOf,
  isChannelMessage,
  isModeMessage,
  isValidMessage,
  type MidiBytes,
} from '../model/midi/message'
import { PatternBuilder } from '../model/pattern/build'
import type { Gesture } from '../model/pattern/gesture'
import { countEvents, type Pattern } from '../model/pattern/pattern'
import { targetKey } from '../model/pattern/target'
import { counted } from '../util/text'
import { leftOut, type Noted } from './document'
import { checkEventCount, checkLaneCount, checkLoopLength } from './limits'

/** How far before the end a control that lies on it is put, so that it belongs to this pass and not to the next. */
const BEFORE_THE_END = 1e-6

export interface PlacedMessage {
  readonly position: number
  readonly bytes: MidiBytes
}

/** Makes a pattern of MIDI messages in order of time. Only releases may lie past the end. */
export function patternOfMessages(
  messages: Iterable<PlacedMessage>,
  unit: Pattern['unit'],
  length: number,
): { pattern: Pattern } & Noted {
  checkLoopLength(length, unit)
  const decoder = new MidiDecoder()
  const resetChannels = new Set<number>()
  // A reset ahead of a control's first value has to act on every pass, though there was nothing to reset on the first.
  const builder = new PatternBuilder((target) =>
    target.kind === 'cc' && resetChannels.has(target.midiChannel)
      ? VALUES_AFTER_RESET.get(target.number)
      : undefined,
  )
  const targets = new Set<string>()
  const lateReleases: [number, Gesture][] = []
  let [system, modes, events] = [0, 0, 0]
  for (const { position, bytes } of messages) {
    if (!isValidMessage(bytes) || !isChannelMessage(bytes)) system++
    else if (isModeMessage(bytes)) {
      modes++
      if (bytes[1] === CC.resetControllers) resetChannels.add(channelOf(bytes))
    }
    for (const gesture of decoder.decode(bytes)) {
      if (gesture.type === 'control') checkLaneCount(targets.add(targetKey(gesture.target)).size)
      if (gesture.type !== 'noteOff') checkEventCount(++events)
      if (position < length) builder.add(position, gesture)
      else if (gesture.type === 'noteOff') lateReleases.push([position, gesture])
      else builder.add(length - BEFORE_THE_END, gesture)
    }
  }
  for (const [position, gesture] of lateReleases) builder.add(position, gesture)

  const unended = builder.openNotes().length
  const pattern = builder.finish(unit, length)
  const notes = leftOut([[system, 'system or malformed message']])
  if (modes > 0)
    notes.push(`${counted(modes, 'channel mode message')} (CC 120 to 127) became plain releases and resets.`)
  if (unended > 0) notes.push(`${counted(unended, 'note')} with no release will end with the loop.`)
  if (countEvents(pattern) === 0) notes.push('It holds no notes or controls.')
  return { pattern, notes }
}
