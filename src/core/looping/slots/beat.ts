// Whether there is a beat to keep to. Takes, Capture and knob loops all ask here.
import { beatsPerBar } from '../../model/set/set'
import { lineAtOrAfter } from '../../time/grid'
import { SAME_TIME } from '../../time/timer-queue'
import type { Slot, SlotEnvironment } from './slot'

/**
 * Whether the musician has a beat from a synced loop, the click, the script or a shared clock, or would have as soon as
 * the transport started. Of the script and of a leader, that is known only once they play.
 */
export function hasBeat({ clock, store, alignment }: SlotEnvironment): boolean {
  const { slots, metronome, midi, followsSong } = store.set
  const sharesClock = clock.placeStart !== undefined || midi.outputs.some(({ sendClock }) => sendClock)
  const isLed = clock.running && (alignment.scriptKeepsTime || clock.hasLeader || followsSong)
  return metronome || sharesClock || isLed || slots.some(({ sync, playing }) => sync > 0 && playing)
}

/** Whether a new loop in this slot keeps to the beat: there is one, and Free has not been chosen. */
export function joinsBeat({ settings, environment }: Slot): boolean {
  return (settings.sync > 0 || !settings.staysFree) && hasBeat(environment)
}

/** Whether starting the transport would set a loop or the script going. */
export function hasSomethingToPlay({ store: { set } }: SlotEnvironment): boolean {
  return set.followsSong || set.slots.some(({ playing }) => playing) || set.script.trim() !== ''
}

/** Call it as a hand begins a take. With no beat or count-in to hear, that moment becomes the first beat of a bar. */
export function giveFirstBeat(
  { take, withScript, settings: { sync }, environment }: Slot,
  time: number,
): void {
  const { clock, store } = environment
  if (sync === 0 || !take || take.options.notBeforeBeat > -Infinity) return
  const played = clock.beatAt(time)
  const since = clock.beat - played
  if (!clock.running) return clock.start(since)
  if (withScript || hasBeat(environment)) return
  const bar = beatsPerBar(store.set.signature)
  const line = lineAtOrAfter(played, bar % sync === 0 ? bar : sync)
  if (line - played > SAME_TIME) clock.jumpTo(line + since)
}
