const notes = (pitches: number[], duration: number) => ({
  kind: 'notes',
  times: pitches.map((_, step) => step / 2),
  durations: pitches.map(() => duration),
  pitches,
})
const curve = (target: object, values: number[]) => ({ kind: 'control', target, times: [0, 1, 2], values })
const channel = (name: string, values: number[]) => curve({ kind: 'channel', name }, values)
const slot = (instrument: string, ...lanes: object[]) => ({
  destination: { kind: 'instrument', instrument },
  pattern: { unit: 'beats', length: 4, lanes },
})

/** A set of version 2 on all four instruments and both effects, with gestures, a lane's depth and a script. */
export const OLDER_BAND = JSON.stringify({
  format: 'knobloop-set',
  version: 2,
  channels: { 'keys.delay': 40, 'keys.pan': -50, 'bass.drive': 60, 'pad.attack': 80, 'drums.level': -3 },
  script: "schedule('keys', 0.3, 0.5, 0.6, 880); linslide('pad.cutoff', 3, 400, 0); chnset(1, 'sub.level')",
  slots: [
    slot('bass', notes([36, 48, 39, 43, 36, 46], 0.4), {
      ...channel('bass.cutoff', [300, 900, 500]),
      settings: { depth: 1.5 },
    }),
    slot('keys', notes([72, 75, 79], 1), curve({ kind: 'cc', midiChannel: 1, number: 7 }, [127, 90, 110])),
    slot('pad', notes([60, 67], 2.5), channel('pad.pan', [0, 60, -30])),
    slot('drums', notes([36, 42, 38, 46, 36, 42, 38], 0.1), channel('drums.reverb', [8, 50, 20])),
  ],
})
