import type { ExportOptions } from '../../src/core/model/contract/export'
import { PatternBuilder } from '../../src/core/model/pattern/build'
import { emptySet, type KnobSet } from '../../src/core/model/set/set'
import { EMPTY_SLOT, type SlotData } from '../../src/core/model/set/slot'
import type { InstrumentId } from '../../src/core/model/sound/instruments'

type Note = [start: number, duration: number, pitch: number]

export const FLOAT_MIX: ExportOptions = {
  source: { kind: 'set' },
  length: null,
  sampleRate: 48000,
  bitDepth: 32,
  tail: 'cut',
  stems: false,
  normalise: false,
}

export const seconds = (count: number) => ({ unit: 'seconds' as const, count })

/** A playing slot, in seconds unless the settings give it a `sync`. */
export function loop(
  instrument: InstrumentId,
  length: number,
  notes: Note[],
  settings: Partial<SlotData> = {},
): SlotData {
  const builder = new PatternBuilder()
  const keys = notes.flatMap(([start, duration, pitch]) => [
    { at: start, type: 'noteOn' as const, pitch },
    { at: start + duration, type: 'noteOff' as const, pitch },
  ])
  for (const { at, ...key } of keys.sort((a, b) => a.at - b.at))
    builder.add(at, { ...key, midiChannel: 1, velocity: 100 })
  const pattern = builder.finish(settings.sync ? 'beats' : 'seconds', length)
  return {
    ...EMPTY_SLOT,
    destination: { kind: 'instrument', instrument },
    pattern,
    playing: true,
    ...settings,
  }
}

export function setOf(slots: SlotData[], fields: Partial<KnobSet> = {}): KnobSet {
  const set = emptySet()
  return { ...set, slots: set.slots.map((empty, index) => slots[index] ?? empty), ...fields }
}

/** A bar on all four instruments, through the delay and the reverb. */
export function band(fields: Partial<KnobSet> = {}) {
  const eighths = (pitches: number[]) => pitches.map((pitch, step): Note => [step / 2, 0.4, pitch])
  const slots = [
    loop('bass', 4, eighths([36, 36, 48, 39, 36, 43, 46, 48]), { sync: 4, name: '../<b>Low/end' }),
    loop('keys', 4, eighths([72, 75, 79, 82]), { sync: 4 }),
    loop(
      'pad',
      4,
      [
        [0, 3.5, 60],
        [0, 3.5, 67],
      ],
      { sync: 4 },
    ),
    loop('drums', 4, eighths([36, 42, 38, 42, 36, 42, 38, 46]), { sync: 4 }),
  ]
  return setOf(slots, { channels: { 'keys.delay': 30, 'reverb.decay': 600, 'pad.release': 300 }, ...fields })
}
