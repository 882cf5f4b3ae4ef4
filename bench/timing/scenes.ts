import { setTimeout as sleep } from 'node:timers/promises'
import { STATUS } from '../../src/core/model/midi/message'
import { EMPTY_CLIP } from '../../src/core/model/set/clips'
import type { Scene } from '../../src/core/model/set/scene'
import type { KnobSet } from '../../src/core/model/set/set'
import { instrumentIds, instrumentsSchema } from '../../src/core/model/sound/instruments'
import { parametersOf } from '../../src/core/model/sound/parameters'
import { fromFraction } from '../../src/core/util/range'
import { check, lateness, quantile, scheduled, setJackPeriod, spread, startLoggedEngine } from './rig'
import { busySet } from './workload'

const TEMPO = 240
const BARS = 40
const [CHANNELS, CONTROLS] = [184, 16]
const MOST_RATIO = 2

/** On every bar all 16 slots swap their clips, and 200 values change: at once, and in the next bar with a glide. */
function switchingSet(): KnobSet {
  const set = busySet()
  const instruments = instrumentsSchema.parse(
    Array.from({ length: 12 }, (_, index) => ({ id: `bass${index + 2}`, type: 'bass' })),
  )
  const parameters = instrumentIds(instruments)
    .flatMap((id) => parametersOf(id, instruments))
    .filter(({ choices }) => !choices)
    .slice(0, CHANNELS)
  if (parameters.length < CHANNELS) throw new Error(`There are only ${parameters.length} parameters`)
  const scenes = [1, 2].map((clip): Scene => ({
    name: '',
    slots: set.slots.map((_, index) => index + 1),
    clips: set.slots.map(() => clip),
    values: Object.fromEntries(parameters.map((each) => [each.name, fromFraction(each, clip / 3)])),
    controls: Array.from({ length: CONTROLS }, (_, index) => ({
      target: { kind: 'cc', midiChannel: index + 1, number: 74 },
      value: 40 * clip,
    })),
    glide: clip === 1 ? 0 : 0.5,
  }))
  return {
    ...set,
    tempo: TEMPO,
    instruments,
    slots: set.slots.map((slot) => ({
      ...slot,
      otherClips: { 2: { ...EMPTY_CLIP, pattern: slot.pattern } },
    })),
    scenes,
    song: Array.from({ length: BARS }, (_, bar) => ({ scene: 1 + (bar % 2), bars: 1 })),
  }
}

/** The notes on a change of scene against those on the other beats of the same song, which has as many on each. */
export async function measureScenes(): Promise<void> {
  setJackPeriod(4096)
  const engine = await startLoggedEngine(switchingSet())
  engine.command({ type: 'song.play' })
  await sleep(((BARS * 4 * 60) / TEMPO) * 1000 + 500)
  const notes = scheduled(await engine.closeAndRead()).filter(
    ({ status }) => (status & 0xf0) === STATUS.noteOn,
  )
  const onBeats = (isWanted: (beat: number) => boolean): number[] =>
    lateness(
      notes.filter(({ due }) => {
        const beat = ((due - notes[0]!.due) * TEMPO) / 60
        return beat > 0.5 && Math.abs(beat - Math.round(beat)) < 1e-4 && isWanted(Math.round(beat))
      }),
    )
  const [changes, others] = [onBeats((beat) => beat % 4 === 0), onBeats((beat) => beat % 4 > 0)]
  console.log(`Lateness of notes, with 16 clips and ${CHANNELS + CONTROLS} values changing on every bar`)
  console.log(`  ${'On the change'.padEnd(23)} ${spread(changes)}`)
  console.log(`  ${'On the other beats'.padEnd(23)} ${spread(others)}`)
  const ratios = [0.5, 0.95, 0.99].map((share) => quantile(changes, share) / quantile(others, share))
  console.log(
    `  ${'Ratio'.padEnd(23)} p50 / p95 / p99: ${ratios.map((ratio) => ratio.toFixed(2)).join(' / ')}`,
  )
  check(`p95 on the change is at most ${MOST_RATIO} times that of the other beats`, ratios[1]! <= MOST_RATIO)
}
