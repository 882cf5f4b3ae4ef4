import type { LoopEnvironment } from './environment'
import type { Loop } from './loop'

/** Whether any of these loops is heard in time with the clock, or is about to be. */
export function keepBeat(loops: readonly Loop[], { clock }: LoopEnvironment): boolean {
  return clock.running && loops.some(({ settings }) => settings.sync > 0 && settings.playing)
}

/** Whether anything gives the musician a beat: a loop, the click, the script, or a clock that is shared. */
export function hasBeat(loops: readonly Loop[], environment: LoopEnvironment): boolean {
  const { clock, store, timeline } = environment
  const { metronome, midi } = store.set
  const sharesClock =
    midi.clockSource !== 'internal' ||
    clock.placeStart !== undefined ||
    midi.outputs.some(({ sendClock }) => sendClock)
  return (
    keepBeat(loops, environment) || (clock.running && (metronome || timeline.scriptKeepsTime || sharesClock))
  )
}
