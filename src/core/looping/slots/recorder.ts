import type { SlotRecorder } from '../../model/contract/context'
import { MAX_SPEED, MIN_SPEED } from '../../model/set/slot'
import { UserError } from '../../util/user-error'
import { editSlot, patternAndSync } from './edits'
import { playLane } from './lane-commands'
import type { Slot } from './slot'
import {
  arm,
  clear,
  closeTake,
  launchClip,
  play,
  record,
  replacePattern,
  setOverdub,
  stop,
} from './transitions'

/** A slot as scripts and MIDI mappings see it. */
export function recorderOf(slot: Slot): SlotRecorder {
  return {
    get recording() {
      return slot.recording
    },
    get playing() {
      return slot.playing
    },
    get overdubbing() {
      return slot.looper.overdubbing
    },
    get pattern() {
      return slot.pattern
    },
    get speed() {
      return slot.settings.speed
    },
    get settings() {
      return slot.settings
    },
    get status() {
      return slot.status
    },
    data: slot.data,
    startRecording: (options) => arm(slot, options?.withScript),
    stopRecording: () => closeTake(slot, 'stop'),
    watch: (gesture) => record(slot, gesture),
    start: () => play(slot, 'fromTop'),
    launch: (clip) => launchClip(slot, clip),
    stop: () => stop(slot),
    setOverdub: (on) => setOverdub(slot, on),
    clear: () => clear(slot),
    load: (pattern) => replacePattern(slot, 'Load pattern', patternAndSync(slot, pattern)),
    setLane: (lane, settings) => playLane(slot, lane, settings),
    setSpeed(speed) {
      if (!(speed >= MIN_SPEED && speed <= MAX_SPEED))
        throw new UserError('A slot plays from an eighth to eight times its speed.')
      if (speed !== slot.settings.speed)
        editSlot(slot, 'Speed', { speed }, { transaction: `script speed ${slot.id}` })
    },
  }
}
