import type { Pattern } from '../../src/core/model/pattern/pattern'
import { beat, path, pitches } from './notation'
import { Take, type Waypoint } from './take'

// The piece is in A minor, on four chords of a bar each: Am9, Fmaj9, Dm9 and Em7.

export function filterWalk(): Pattern {
  const take = new Take(16)
  const line =
    'A1 A1 A2 A1 E2 A1 G2 A2 | F1 F1 F2 F1 C2 F1 E2 F2 | D2 D2 D3 D2 A2 D2 C3 A2 | E2 E2 E3 E2 B2 E2 D2 B1'
  const accents = [112, 88, 116, 90, 104, 88, 110, 98]
  for (const [step, pitch] of pitches(line).entries())
    take.note(step / 2, step % 2 ? 0.3 : 0.4, pitch, accents[step % 8]!)
  take.turn('bass.cutoff', path('0:330 1.5:620 3:520 4.5:1050 7.2:170 9:380 10.2:330 13.3:2600 16:330'))
  take.turn('bass.resonance', path('0:36 1.2:41 2.6:33 4:40 5.6:35 8.4:74 10:76 12:38 14:44 16:36'))
  take.turn('bass.delay', path('0:4 4.5:6 7.75:48 8:4 12:6 15.75:62 16:4'))
  return take.finish()
}

export function chords(): Pattern {
  const take = new Take(32, 0.02)
  const voicings = [
    'G3 B3 C4 E4',
    'G3 A3 C4 E4',
    'F3 A3 C4 E4',
    'G3 B3 D4 E4',
    'B3 C4 E4 G4',
    'A3 C4 E4 G4',
    'A3 C4 E4 F4',
    'A3 B3 D4 E4',
  ]
  const strike = (at: number, length: number, voicing: string, velocity: number): void => {
    for (const [finger, pitch] of pitches(voicing).entries())
      take.note(at + finger * 0.008, length, pitch, velocity + 2 * finger)
  }
  for (const [bar, voicing] of voicings.entries()) {
    strike(4 * bar, 1.3, voicing, 72)
    strike(4 * bar + 1.5, bar % 2 ? 0.4 : 2.1, voicing, 60)
    if (bar % 2) strike(4 * bar + 2.5, 1.2, bar === 7 ? 'G#3 B3 D4 E4' : voicing, 68)
  }
  take.turn('keys.brightness', path('0:38 7:48 12:42 20:62 27:74 32:38'))
  take.turn('keys.tremolo', path('0:35 10:35 15:70 18:38 26:40 31:80 32:35'))
  return take.finish()
}

/** On its own MIDI channel, so that the wheel leaves the chords alone. */
export function headlights(): Pattern {
  const take = new Take(32, 0.02)
  const phrases: [notes: string, beatsAndLengths: string][] = [
    ['E5 G5 A5 B5 A5 G5 E5', '0.5:0.4 1:0.4 1.5:0.9 2.5:0.4 3:1.4 4.5:0.4 5:2'],
    ['D5 E5 F5 E5 D5 B4', '8.5:0.4 9:0.4 9.5:0.9 10.5:0.9 11.5:0.9 12.5:2.5'],
    ['E5 G5 A5 B5 C6 B5 G5 A5', '16.5:0.4 17:0.4 17.5:0.9 18.5:0.4 19:1.4 20.5:0.4 21:0.4 21.5:2'],
    ['A5 F5 E5 D5 E5 B4', '24.5:0.9 25.5:0.9 26.5:0.4 27:0.9 28:1.9 30:1.5'],
  ]
  for (const [names, timing] of phrases) {
    const notes = pitches(names)
    for (const [index, [at, length]] of path(timing).entries())
      take.note(at, length, notes[index]!, length > 1 ? 104 : 92, 2)
  }
  take.turn(
    'keys.delay',
    path('0:12 4:14 5.2:55 7.5:12 11.5:14 12.8:60 15.5:12 20.5:14 21.8:55 24:12 29:18 30.3:62 32:12'),
  )
  const wheel = path('0:0 5.3:0 6.8:40 7.5:0 12.9:0 14.7:48 15.5:0 21.8:0 23.3:44 24:0 32:0')
  take.turn({ kind: 'cc', midiChannel: 2, number: 1 }, wheel)
  return take.finish()
}

export function drums(): Pattern {
  const take = new Take(16)
  beat(take, 36, '9...8...9...8... 9...8...9...8..5 9...8...9...8... 9...8...9...8.6.')
  beat(take, 38, '....8.......8... ....8.......8... ....8.......8... ....8.......8.34')
  beat(take, 39, '............6... ............6... ............6... ....5.......7...')
  beat(take, 42, '537353735373537. 53735373537353.. 537353735373537. 5373537353735...')
  beat(take, 46, '................ ..............6. ................ ..............6.')
  take.turn('drums.decay', path('0:85 8:92 14:150 16:85'))
  take.turn('drums.reverb', path('0:8 14:8 15:42 16:8'))
  return take.finish()
}

export function tunnel(): Pattern {
  const take = new Take(32)
  const voicings = [
    'A3 E4 B4',
    'A3 C4 G4',
    'A3 F4 C5',
    'G3 D4 B4',
    'A3 E4 C5',
    'A3 G4 C5',
    'A3 F4 D5',
    'B3 E4 D5',
  ]
  for (const [bar, voicing] of voicings.entries())
    for (const pitch of pitches(voicing)) take.note(4 * bar, 3.7, pitch, 88)
  take.turn('pad.cutoff', path('0:650 8:1300 14:800 22:2200 29:5200 32:650'))
  take.turn('pad.detune', path('0:12 16:14 29:26 32:12'))
  return take.finish()
}

export function percussion(): Pattern {
  const take = new Take(32, 0.008)
  beat(take, 49, '7')
  beat(take, 70, '3252'.repeat(30))
  beat(take, 37, '...5..5....5.... ...5..5...5...5.'.repeat(3))
  const rest = '.'.repeat(7 * 16 + 8)
  beat(take, 50, `${rest} 76......`)
  beat(take, 47, `${rest} ..77....`)
  beat(take, 43, `${rest} ....87.8`)
  take.turn('drums.delay', path('0:0 13.5:0 15:30 16:0 28:0 31:36 32:0'))
  return take.finish()
}

/** No notes: it only ducks the pad under each kick. */
export function pump(padLevel: number): Pattern {
  const take = new Take(4)
  const dips = [0, 1, 2, 3].flatMap((at): Waypoint[] => [
    [at, padLevel],
    [at + 0.07, padLevel - 11],
    [at + 0.8, padLevel + 1],
  ])
  take.turn('pad.level', [...dips, [4, padLevel]])
  return take.finish()
}
