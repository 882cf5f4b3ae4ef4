// A slot's take against the grid: where it begins and ends, and what the set holds of it meanwhile.
import type { Gesture } from '../../model/pattern/gesture'
import { justAfter } from '../../model/pattern/instants'
import { countEvents, type Pattern } from '../../model/pattern/pattern'
import { beatsPerBar } from '../../model/set/set'
import type { InstrumentSettings } from '../../model/sound/instruments'
import { earlyAllowance, lateAllowance, lineAtOrAfter } from '../../time/grid'
import { SAME_TIME } from '../../time/timer-queue'
import { clamp } from '../../util/numbers'
import { Take } from '../looper/take'
import { hasBeat, hasSomethingToPlay, joinsBeat } from './beat'
import { fixFreeGrid, storeNewPattern } from './edits'
import { followSet, updateLooper } from './follow-set'
import { entryAt, leaveClip, motionFrom, place, plan } from './placement'
import { atClip } from './resting-clip'
import type { Slot } from './slot'
import { IDLE, playingState, type TakeEnd } from './slot-state'

/** A key and the Record button that are pressed together would otherwise make a buzz of thousands of notes a second. */
const LEAST_SECONDS_BY_HAND = 0.1

/** Makes a take that waits for its first gesture, after the set's count-in if that is wanted. */
export function newTake(slot: Slot, clip: number, countsIn = true): Take {
  const { environment } = slot
  const { clock, store } = environment
  const sync = syncOfTake(slot, clip)
  const bar = beatsPerBar(store.set.signature)
  const countIn = countsIn && sync > 0 ? store.set.countInBars * bar : 0
  // With nothing to hear, the transport waits for the first note.
  const isHeard = countIn > 0 || hasBeat(environment) || hasSomethingToPlay(environment)
  if (sync > 0 && !clock.running && (isHeard || slot.withScript)) clock.start()
  const notBeforeBeat = countIn > 0 ? lineAtOrAfter(clock.beat, bar) + countIn : -Infinity
  if (clip === slot.settings.clip) slot.looper.load(null)
  return new Take(clock, { sync, notBeforeBeat, valueNow: (target) => slot.startingValue(target) })
}

/** The slot's own sync has to suit its present clip, so a take for another one asks for itself whether there is a beat. */
function syncOfTake(slot: Slot, clip: number): number {
  if (clip === slot.settings.clip) return slot.settings.sync
  const coming = atClip(slot, clip)
  return coming.settings.sync || (joinsBeat(coming) ? beatsPerBar(slot.environment.store.set.signature) : 0)
}

/** The first gesture takes the slot from armed to recording, and only then is the old pattern replaced. */
export function addToTake(slot: Slot, take: Take, gesture: Gesture, time: number): void {
  const { state } = slot
  take.add(gesture, time)
  if (state.name !== 'armed' || take.origin === null) return
  for (const pedal of slot.environment.heldPedals(slot.route)) take.hold(pedal)
  const [{ sync }, { fixedLength }, { next, step }] = [take.options, slot.settings, state]
  const endBeat = sync > 0 && fixedLength > 0 ? take.origin + fixedLength : null
  take.step = step
  const replaced = next ? slot.playhead : step.replaced
  slot.environment.alignment.together(() => {
    if (next) leaveClip(slot, next.deck)
    slot.enter({ name: 'recording', take, endBeat })
    const pattern = patternSoFar(slot, take, endBeat, false)
    storeNewPattern(
      slot,
      'Record',
      { ...(next && { clip: next.clip, sync }), pattern, playing: true },
      replaced,
      step,
    )
    publishTake(slot)
  })
}

/**
 * Call it after the edit that sent the slot to another instrument. The take becomes the latest step again, so that undo
 * never leaves its gestures on an instrument that has gone.
 */
export function moveTake(slot: Slot, from: InstrumentSettings, to: InstrumentSettings): void {
  const { state } = slot
  if (!('endBeat' in state)) return
  state.take.moveGestures(from, to)
  const pattern = patternSoFar(slot, state.take, state.endBeat, false)
  slot.environment.store.edit('Record', slot.change({ pattern }), { transaction: state.take.step })
}

/** The set has changed. A take that has not begun is armed again if the slot has another grid. */
export function followSetInTake(slot: Slot): void {
  const { state } = slot
  const clip = slot.nextClip ?? slot.settings.clip
  if (state.name === 'armed' && state.take.options.sync !== syncOfTake(slot, clip))
    slot.enter({
      ...state,
      take: newTake(slot, clip, state.take.isCountingIn || state.take.unit === 'seconds'),
    })
  if (slot.inTake) updateLooper(slot, null)
}

/** Copies a take that has begun into the set, and goes on doing so, so that the window and the journal have it. */
export function publishTake(slot: Slot, exact = false): void {
  const { state } = slot
  const { clock } = slot.environment
  if (!('endBeat' in state)) return
  const playing = state.name === 'recording' || state.afterwards !== 'stop'
  const pattern = patternSoFar(slot, state.take, state.endBeat, exact)
  slot.update({ pattern, playing, freeGrid: 0 })
  const at = state.take.origin! + pattern.length
  if (playing)
    plan(slot, { unit: pattern.unit, at, travel: 0, speed: slot.settings.speed }, slot.playhead?.rank)
  else place(slot, null)
  // Each copy costs in proportion to the take, so a long one is published less often.
  const interval = clamp(countEvents(pattern) * 2e-6, 0.05, 1)
  slot.publishTimer?.cancel()
  slot.publishTimer = clock.at(clock.now + interval, () => publishTake(slot))
}

/** Leaves the slot idle, with the take as its pattern. Returns whether there was a take in which anything was played. */
export function endTake(slot: Slot): boolean {
  const { state, looper, environment } = slot
  if (state.name === 'armed') {
    slot.enter(slot.playing ? playingState(false) : IDLE)
    followSet(slot)
  }
  if (!('endBeat' in state)) return false
  const { take } = state
  const { clock } = environment
  slot.publishTimer?.cancel()
  const endBeat = take.unit === 'beats' ? earliestEnd(slot, take, state.endBeat) : null
  // A free take ends when the button was pressed, unless something has been recorded since.
  const pressed = Math.max(take.elapsed - clock.inputAge, justAfter(take.lastPosition))
  const length = endBeat === null ? freeLength(slot, Math.min(take.elapsed, pressed)) : endBeat - take.origin!
  looper.loadTake(take, length)
  const playedOn = take.lastNoteAt >= length - earlyAllowance(slot.settings.sync)
  slot.enter({ name: 'idle', takeEnd: { endBeat, playedOn, time: clock.now } })
  slot.update({ pattern: looper.pattern, freeGrid: 0 })
  // Left until later, it could be fixed by undoing a change of tempo made during the take, and so at the wrong tempo.
  fixFreeGrid(slot)
  followSet(slot)
  if (endBeat !== null) environment.alignment.setOrigin(slot.id, slot.settings.clip, endBeat)
  environment.endTouches()
  return true
}

/** Plays on from a synced take that has just ended, with the notes that a late press of the button has missed. */
export function continueTake(slot: Slot, { endBeat, playedOn }: TakeEnd): void {
  const { looper } = slot
  const { clock } = slot.environment
  slot.enter(playingState(false))
  const motion = motionFrom(slot, endBeat!)
  const isInTime = clock.beatAt(clock.inputTime) - endBeat! <= lateAllowance(slot.settings.sync) + SAME_TIME
  const catchesUp = !playedOn && isInTime && clock.beat >= endBeat! - 1e-6
  const entry = looper.playing ? { travel: 0, leadIn: 0 } : entryAt(slot, 0)
  // Without a restart, which would cut off a lead-in that is already sounding.
  looper.playAlong(motion, catchesUp ? entry : undefined)
  plan(slot, motion, slot.playhead?.rank)
  if (slot.settings.direction === 'forward') looper.skipJustPlayed()
}

/** Notes that came ahead of the first beat are due again before the take has ended. */
export function playTakeLeadIn({ looper, settings: { speed } }: Slot, take: Take, endBeat: number): void {
  if (looper.playing) return
  const entry = { travel: 0, leadIn: take.earliness }
  looper.playAlong(
    { unit: 'beats', at: endBeat, travel: 0, speed },
    entry,
    take.leadIn(endBeat - take.origin!),
  )
}

/**
 * The take so far, as long as the loop would be, so that a save or a crash leaves one that keeps to the grid.
 * Only an `exact` one wraps what lies outside it, since that changes all of its lanes.
 */
function patternSoFar(slot: Slot, take: Take, endBeat: number | null, exact: boolean): Pattern {
  const sync = gridOf(slot, take)
  const length = earliestEnd(slot, take, endBeat) - take.origin!
  if (sync === 0) return take.soFar(freeLength(slot, length), exact)!
  if (exact) return take.asClosed(length)
  const last = justAfter(take.lastPosition)
  return take.soFar(last > length ? Math.ceil(last / sync) * sync : length, false)!
}

/** Where the take would end if it were cut short now, in its own unit. */
function earliestEnd(slot: Slot, take: Take, endBeat: number | null): number {
  return endBeat ?? take.origin! + take.shortestLength(gridOf(slot, take))
}

/** The slot's, which follows the time signature. As a take for another clip begins, that is still the old clip's. */
function gridOf({ settings }: Slot, { unit, options }: Take): number {
  return unit === 'seconds' ? 0 : settings.sync || options.sync
}

function freeLength({ withScript }: Slot, played: number): number {
  return withScript ? played : Math.max(played, LEAST_SECONDS_BY_HAND)
}
