import { instrumentAt } from '../../core/model/destination'
import type { NoteLane } from '../../core/model/pattern/pattern'
import type { SlotSettings } from '../../core/model/set/slot'
import { findInstrument, type Instruments } from '../../core/model/sound/instruments'
import { playsDrums, transposed, transposeOf } from '../../core/model/transpose'
import { pitchName } from '../ui/control-text'
import { kitOf, type Kit } from './kit'

/** What a lane's pitches are heard as. */
export interface PitchNames {
  /** Only where they choose drums. */
  readonly kit: Kit | undefined
  readonly transpose: number
  name(pitch: number): string
}

export function pitchNames(
  slot: Pick<SlotSettings, 'destination' | 'transpose'>,
  lane: NoteLane,
  instruments: Instruments,
): PitchNames {
  const instrument = findInstrument(instruments, lane.instrument ?? instrumentAt(slot.destination))
  const kit = playsDrums(slot.destination, lane, instruments) ? kitOf(instrument) : undefined
  const transpose = transposeOf(slot, lane, instruments)
  const name = (pitch: number): string =>
    kit?.names[Math.round(pitch)] ?? pitchName(transposed(Math.round(pitch), transpose))
  return { kit, transpose, name }
}

export function isBlackKey(pitch: number): boolean {
  return [1, 3, 6, 8, 10].includes((pitch + 120) % 12)
}
