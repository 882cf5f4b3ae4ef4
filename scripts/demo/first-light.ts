import type { Pattern } from '../../src/core/model/pattern/pattern'
import { withClipChanged } from '../../src/core/model/set/clips'
import { freshSet, knobsFor } from '../../src/core/model/set/knobs'
import type { Macro } from '../../src/core/model/set/macro'
import type { Scene } from '../../src/core/model/set/scene'
import type { KnobSet } from '../../src/core/model/set/set'
import { EMPTY_SLOT, type SlotData } from '../../src/core/model/set/slot'
import { macroChannel, MORPH_CHANNEL } from '../../src/core/model/sound/macro-channels'
import * as parts from './first-light-parts'
import { preset } from './notation'

const { VERSE, CLIMB, CHORUS, BREAK, OUTRO, HOME, PIANO_FIGURES, DRUMS } = parts

type Clip = readonly [name: string, pattern: Pattern] | null

function slot(name: string, instrument: string, clips: readonly Clip[]): SlotData {
  const empty: SlotData = {
    ...EMPTY_SLOT,
    name,
    destination: { kind: 'instrument', instrument },
    sync: 4,
    clip: clips.findIndex(Boolean) + 1,
  }
  return clips.reduce(
    (filled, clip, index) =>
      clip ? withClipChanged(filled, index + 1, { clipName: clip[0], pattern: clip[1] }) : filled,
    empty,
  )
}

/** A column of clips for each section: the verse, the climb, the chorus, the break, the outro and the last chord. */
function slots(): SlotData[] {
  return [
    slot('Bass', 'bass', [
      ['Pulse', parts.bassPulse(VERSE)],
      ['Steps', parts.bassPulse(CLIMB)],
      ['Off the beat', parts.bassDrive()],
      ['Low', parts.bassHeld(BREAK)],
      ['Down', parts.bassHeld(OUTRO)],
    ]),
    slot('Piano', 'piano', [
      ['Figure', parts.pianoFigure(PIANO_FIGURES.verse, [64, 70])],
      ['Rising', parts.pianoFigure(PIANO_FIGURES.climb, [66, 84])],
      ['Chords', parts.pianoChords()],
      ['Tune', parts.pianoTune()],
      ['Falling', parts.pianoFigure(PIANO_FIGURES.outro, [76, 56])],
      ['Last chord', parts.pianoLastChord()],
    ]),
    slot('Drums', 'drums', [
      ['Rim', DRUMS.verse()],
      ['Roll', DRUMS.climb()],
      ['Four', DRUMS.chorus()],
      ['Heartbeat', DRUMS.heartbeat()],
      ['Fill', DRUMS.fill()],
    ]),
    slot('Pad', 'pad', [
      ['Night', parts.pad(VERSE)],
      ['Steps', parts.pad(CLIMB)],
      ['Open', parts.pad(CHORUS)],
      ['Far', parts.pad(BREAK)],
      ['Down', parts.pad(OUTRO)],
    ]),
    slot('Arpeggio', 'arp', [
      ['Glints', parts.arpeggio(VERSE)],
      ['Steps', parts.arpeggio(CLIMB)],
      ['Open', parts.arpeggio(CHORUS)],
      ['Far', parts.arpeggio(BREAK)],
    ]),
    slot('Strings', 'strings', [
      null,
      ['Swell', parts.strings(CLIMB)],
      ['Descant', parts.stringsDescant()],
      ['Far', parts.strings(BREAK)],
      ['Down', parts.strings(OUTRO)],
      ['Home', parts.strings(HOME)],
    ]),
    slot('Lead', 'lead', [null, null, ['Tune', parts.lead()]]),
    slot('Bells', 'keys', [null, null, ['Tune', parts.bells()]]),
    slot('Hands', 'pad', [
      null,
      ['Rise', parts.movement(macroChannel(RISE.name), 4, '0:0 15.5:100 16:100')],
      null,
      ['Morph', parts.movement(MORPH_CHANNEL, 8, '0:0 14:0 32:100')],
    ]),
  ]
}

const RISE: Macro = {
  name: 'rise',
  targets: (
    [
      ['pad.cutoff', 1100, 7000],
      ['pad.detune', 12, 28],
      ['arp.cutoff', 800, 3000],
      ['drums.reverb', 10, 45],
      ['strings.level', -18, -3],
    ] as const
  ).map(([name, from, to]) => ({ target: { kind: 'channel', name }, from, to, curve: 0 })),
}

/** Every scene holds these, so that any can follow any other, and the morph has both its ends. */
const HELD = [
  'bass.cutoff',
  'bass.level',
  'pad.cutoff',
  'pad.detune',
  'arp.cutoff',
  'arp.level',
  'drums.reverb',
  'strings.level',
  'reverb.decay',
]

/** `clips` has a digit for each slot, or a dot for one that is stopped. `values` go with `HELD`. */
function scene(name: string, clips: string, tempo: number, glide: number, values: number[]): Scene {
  const playing = [...clips].flatMap((clip, index) =>
    clip === '.' ? [] : { slot: index + 1, clip: Number(clip) },
  )
  return {
    name,
    slots: playing.map(({ slot }) => slot),
    clips: playing.map(({ clip }) => clip),
    values: Object.fromEntries(HELD.map((channel, index) => [channel, values[index]!])),
    tempo,
    glide,
  }
}

// prettier-ignore
const SCENES = [
  scene('Intro',  '11.1.....', 108,  0, [220, -5,  650, 12,  400, -14, 10, -18, 3600]),
  scene('Verse',  '11111....', 108, 24, [420,  1, 1100, 12,  800,  -8, 10, -18, 2800]),
  scene('Climb',  '222222..2', 120, 16, [900,  1, 7000, 28, 3000,  -6, 45,  -3, 2800]),
  scene('Chorus', '33333.3..', 120,  0, [640,  2, 3200, 16, 1500,  -8, 10,  -5, 2400]),
  scene('Break',  '444444..4', 120,  0, [130, -6,  480, 10,  350, -20, 40, -13, 5500]),
  scene('Summit', '33333333.', 120,  4, [800,  2, 5200, 20, 2200,  -7, 14,  -5, 2800]),
  scene('Outro',  '55.5.5...',  88, 16, [120, -7,  420, 10,  350, -20, 10, -12, 5500]),
  scene('Home',   '.6...6...',  88,  8, [120, -7,  420, 10,  350, -20, 10, -22, 5500]),
]

/** The demo: a piece of two minutes. */
export function firstLight(): KnobSet {
  const set = freshSet()
  const filled = slots()
  const intro = SCENES[0]!
  const sceneNumber = (name: string): number => SCENES.findIndex((each) => each.name === name) + 1
  const song = 'Intro:8 Verse:8 Climb:4 Chorus:8 Break:8 Chorus:8 Summit:8 Outro:4 Home:2'.split(' ')
  // The bass plays nearly throughout, so a first take of nothing but its knobs is heard.
  const empty: SlotData = { ...EMPTY_SLOT, destination: filled[0]!.destination }
  return {
    ...set,
    name: 'First light',
    tempo: intro.tempo!,
    instruments: parts.INSTRUMENTS,
    slots: set.slots.map((_, index) => ({
      ...(filled[index] ?? empty),
      playing: intro.slots.includes(index + 1),
    })),
    scenes: SCENES,
    morph: { from: sceneNumber('Break'), to: sceneNumber('Chorus') },
    song: song
      .map((part) => part.split(':'))
      .map(([name, bars]) => ({ scene: sceneNumber(name!), bars: Number(bars) })),
    followsSong: true,
    macros: [RISE],
    knobs: knobsFor(empty.destination, parts.INSTRUMENTS),
    channels: {
      ...preset('bass', 'Night bass'),
      ...preset('bass', 'Rubber', 'arp'),
      ...preset('bass', 'Lead', 'lead'),
      ...preset('pad', 'Tunnel'),
      ...preset('keys', 'Bells'),
      ...intro.values,
      'piano.level': 6,
      'piano.pan': -12,
      'piano.reverb': 30,
      'piano.delay': 8,
      'drums.level': 1,
      'pad.level': -5,
      'pad.reverb': 40,
      'arp.sub': 0,
      'arp.envelope': 26,
      'arp.pan': 35,
      'arp.delay': 35,
      'arp.reverb': 20,
      'strings.pan': 12,
      'strings.reverb': 40,
      'lead.level': -3,
      'lead.cutoff': 2400,
      'lead.glide': 35,
      'lead.reverb': 28,
      'keys.level': -3,
      'keys.pan': -30,
      'keys.reverb': 40,
    },
  }
}
