import { beatsPerBar } from '../../core/model/set/set'
import { frameBeat } from '../state/frames'
import { session } from '../state/session.svelte'

/** The bars of the song that have gone by, or undefined while it does not play. Reactive, on each frame. */
export function frameSongBars(): number | undefined {
  const { startBeat, following } = session.live.song
  if (startBeat === null || !following) return undefined
  return Math.max(0, (frameBeat() - startBeat) / beatsPerBar(session.set.signature))
}
