import { instrumentAt } from '../../core/model/destination'
import type { NoteLane } from '../../core/model/pattern/pattern'
import type { SlotSettings } from '../../core/model/set/slot'
import { findInstrument, type Instruments } from '../../core/model/sound/instruments'
import { soundName } from '../../core/model/sound/sound-files'
import { playsDrums, transposed, transposeOf } from '../../core/model/transpose'
import { pitchName } from '../ui/control-text'

const FIRST_DRUM = 35
/** General MIDI's percussion, which the kit follows. */
const DRUMS =
  `Low kick, Kick, Side stick, Snare, Clap, Snare 2, Floor tom 2, Closed hat, Floor tom, Pedal hat, Low tom,
  Open hat, Mid tom 2, Mid tom, Crash, High tom, Ride, China, Ride bell, Tambourine, Splash, Cowbell, Crash 2, Vibraslap,
  Ride 2, High bongo, Low bongo, Mute conga, High conga, Low conga, High timbale, Low timbale, High agogo, Low agogo,
  Cabasa, Maracas, Whistle, Long whistle, Güiro, Long güiro, Claves, High block, Low block, Mute cuíca, Cuíca,
  Mute triangle, Triangle`.split(/,\s+/)

/** What a lane's pitches are heard as. */
export interface PitchNames {
  readonly drums: boolean
  readonly transpose: number
  name(pitch: number): string
}

export function pitchNames(
  slot: Pick<SlotSettings, 'destination' | 'transpose'>,
  lane: NoteLane,
  instruments: Instruments,
): PitchNames {
  const drums = playsDrums(slot.destination, lane, instruments)
  const transpose = transposeOf(slot, lane, instruments)
  const id = lane.instrument ?? instrumentAt(slot.destination)
  const instrument = findInstrument(instruments, id)
  const isKit = instrument?.type === 'drums'
  const name = (pitch: number): string => {
    const key = Math.round(pitch)
    if (drums && instrument?.type === 'sampler') {
      const hit = instrument.zones.find(({ low }) => low === key)
      if (hit || !instrument.rest) return hit ? soundName(hit.file) : pitchName(key)
    }
    // The kit plays a key outside the map as the same note in the kick's octave.
    const drum = drums && (DRUMS[key - FIRST_DRUM] ?? (isKit && DRUMS[1 + (key % 12)]))
    return drum || pitchName(transposed(key, transpose))
  }
  return { drums, transpose, name }
}

export function isBlackKey(pitch: number): boolean {
  return [1, 3, 6, 8, 10].includes((pitch + 120) % 12)
}
