// What a slot does of its own accord: when the line comes that it waits for, and when a one-shot has played out.
import { JUST_EARLY } from '../../model/pattern/touch'
import type { LoopId } from '../../model/set/history'
import { SAME_TIME, type Timer } from '../../time/timer-queue'
import { cueLeadInBeats, playCueLeadIn } from './cues'
import { editSlot } from './edits'
import { cueAgain, endFill } from './fills'
import { entryAt, launch, leaveClip, motionFrom, plan, startPlayer } from './placement'
import { Slot, type SlotEnvironment } from './slot'
import { IDLE, isLeadingIn, playingState, type Cue } from './slot-state'
import { endTake, playTakeLeadIn } from './takes'
import { cutTake, loadNow, setOverdub, stop, switchClip } from './transitions'

export function createSlot(id: LoopId, environment: SlotEnvironment): Slot {
  return new Slot(id, environment, {
    startTimers,
    ended: playedOut,
    overdubbed: (slot, pattern, step) =>
      step ? editSlot(slot, 'Overdub', { pattern }, step) : slot.update({ pattern }),
  })
}

/** For a cue or a take that ends on `line`: one timer for the line, and one ahead of it if there is a lead-in. */
function startTimers(slot: Slot, line: number): Timer[] {
  const { state, cue, take, settings } = slot
  const { clock } = slot.environment
  const timers = (leadInBeats: number, onLeadIn: () => void, onLine: () => void): Timer[] => [
    ...(leadInBeats > 0 && line > clock.beat + SAME_TIME ? [clock.atBeat(line - leadInBeats, onLeadIn)] : []),
    clock.atBeat(line, onLine),
  ]
  if (cue)
    return timers(
      cueLeadInBeats(slot, cue),
      () => playCueLeadIn(slot, cue),
      () => carryOut(slot, cue),
    )
  const afterwards = state.name === 'closing' ? state.afterwards : 'play'
  const leadsIn = afterwards !== 'stop' && typeof afterwards === 'string' && settings.direction === 'forward'
  return timers(
    leadsIn ? take!.earliness / settings.speed : 0,
    () => playTakeLeadIn(slot, take!, line),
    () => cutTake(slot, afterwards),
  )
}

/** Carries out at once the cue that `change` gives a slot which is armed for another clip, and leaves it armed. */
export function whileArmed(slot: Slot, change: () => void): void {
  const { state } = slot
  endTake(slot)
  change()
  if (slot.cue) carryOut(slot, slot.cue)
  slot.enter(state)
}

function carryOut(slot: Slot, cue: Cue): void {
  const { beat, clip, plays, travel, overdub, load, since } = cue
  if (clip && plays) swap(slot, clip, cue)
  else if (clip) switchClip(slot, clip)
  else if (load) {
    const start = (): void => startPlayer(slot, motionFrom(slot, beat), undefined, entryAt(slot, 0))
    loadNow(slot, load, plays ? start : undefined)
    setOverdub(slot, overdub)
  } else if (!plays) stop(slot)
  else if (isLeadingIn(slot.state)) slot.enter(playingState(overdub))
  else launch(slot, motionFrom(slot, beat, travel), overdub, cue.rank, entryAt(slot, travel, since))
  if (cue.following) cueAgain(slot, cue.following)
}

function swap(slot: Slot, clip: number, { beat, travel, rank, overdub, load, since }: Cue): void {
  const { fill } = slot
  const { alignment, clock } = slot.environment
  const deck = slot.nextDeck
  alignment.onLine(() => {
    if (load) loadNow(slot, load)
    leaveClip(slot, deck)
    slot.enter(IDLE)
    slot.fill = fill?.clip === clip ? fill : null
    slot.update({ clip, playing: true })
    if (slot.looper.playing) {
      slot.enter(playingState(overdub))
      return plan(slot, slot.looper.player.motion!, rank)
    }
    launch(slot, motionFrom(slot, beat, travel), overdub, rank, entryAt(slot, travel, since))
    const isLate = clock.beat > beat + SAME_TIME
    slot.deck.skipDrumsSince(clock.timeOfBeat(beat - (isLate ? JUST_EARLY.beats : SAME_TIME)))
  })
}

function playedOut(slot: Slot): void {
  if (slot.fill?.clip === slot.settings.clip) endFill(slot)
  else if (slot.nextClip) slot.update({ playing: false })
  else if (slot.cue?.plays) slot.looper.stop()
  else stop(slot)
}
