import type { SlotPhase, SlotStatus } from '../../core/model/contract/state'
import type { Destination } from '../../core/model/destination'
import { loopSpan } from '../../core/model/pattern/pattern'
import { clipNumbers } from '../../core/model/set/clips'
import type { KnobSet, Signature } from '../../core/model/set/set'
import type { SlotData } from '../../core/model/set/slot'
import { findInstrument, instrumentLabel } from '../../core/model/sound/instruments'
import { counted } from '../../core/util/text'
import { formatLength } from '../ui/time-text'

export const PHASE_WORDS: Readonly<Record<SlotPhase, string>> = {
  empty: 'Empty',
  armed: 'Armed: play to begin',
  recording: 'Recording',
  closing: 'Closing',
  starting: 'Starting',
  playing: 'Playing',
  overdubbing: 'Overdubbing',
  stopping: 'Stopping',
  ready: 'Ready',
  stopped: 'Stopped',
}
const COUNTDOWN_WORDS: Partial<Record<SlotPhase, string>> = {
  armed: 'Records',
  recording: 'Recording, ends',
  closing: 'Closes',
  starting: 'Starts',
  stopping: 'Stops',
}
export const STOP_WORDS = { now: 'at once', bar: 'on the bar', loopEnd: 'at the loop’s end' }

export function isTaking(phase: SlotPhase): boolean {
  return phase === 'armed' || phase === 'recording' || phase === 'closing'
}

export function phaseColour({ phase, audible }: SlotStatus): string {
  if (isTaking(phase)) return 'var(--danger)'
  if (phase === 'overdubbing') return 'var(--warning)'
  if (phase === 'starting' || phase === 'stopping') return 'var(--info)'
  return phase === 'playing' && audible ? 'var(--accent)' : 'var(--muted)'
}

export function loopLengthText({ pattern }: SlotData, signature: Signature): string {
  if (!pattern) return ''
  const { start, end } = loopSpan(pattern)
  return formatLength(end - start, pattern.unit, signature) + (pattern.unit === 'seconds' ? ' free' : '')
}

/** Such as "Playing · 4 bars" or "Starts in 2 beats". The beat is read only during a countdown. */
export function describeSlot(
  slot: SlotData,
  status: SlotStatus,
  signature: Signature,
  beatNow: () => number,
): string {
  const { phase, changeAtBeat, audible } = status
  const countdown =
    phase === 'starting' && status.nextClip && status.motion ? 'Changes' : COUNTDOWN_WORDS[phase]
  if (countdown && changeAtBeat !== null) {
    return `${countdown} in ${counted(Math.max(1, Math.ceil(changeAtBeat - beatNow())), 'beat')}`
  }
  if (phase === 'empty' && clipNumbers(slot).length > 0) return PHASE_WORDS.stopped
  if (!slot.pattern || isTaking(phase)) return PHASE_WORDS[phase]
  const silence = slot.muted ? 'Muted' : 'Not in solo'
  return `${phase === 'playing' && !audible ? silence : PHASE_WORDS[phase]} · ${loopLengthText(slot, signature)}`
}

/** Such as "Grand piano" or "Minilogue ch 1". */
export function destinationLabel({ instruments }: KnobSet, destination: Destination): string {
  if (destination.kind === 'port')
    return `${destination.port || 'MIDI'}${destination.midiChannel ? ` ch ${destination.midiChannel}` : ''}`
  const instrument = findInstrument(instruments, destination.instrument)
  return instrument ? instrumentLabel(instrument) : destination.instrument
}

export function formatSpeed(speed: number): string {
  const divisor = 1 / speed
  return speed < 1 && Number.isInteger(divisor) ? `1/${divisor}×` : `${Number(speed.toFixed(2))}×`
}
