import type { FilterShape } from '../dsp/two-pole'
import { modulo } from '../../util/numbers'

/** Every drum is a pitched body and a burst of filtered noise. Times are in seconds, to fall by 40 dB. */
class Drum {
  /** Which of the kit's levels it follows. */
  readonly family: 'kick' | 'snare' | 'cymbals' | null = null
  readonly body: number = 0
  readonly hertz: number = 200
  readonly ring: number = 0.01
  /** The body starts this many times its frequency too high, as a skin does while it is stretched. */
  readonly drop: number = 0
  /** A second mode: its ratio to the first, and its level. */
  readonly ratio: number = 1.6
  readonly overtone: number = 0
  readonly noise: number = 0
  readonly hiss: number = 0.01
  readonly filter: FilterShape = 'band'
  readonly colour: number = 3000
  readonly resonance: number = 0
  /** The share of the noise that is a clangour of square waves. */
  readonly metal: number = 0
  /** The noise starts again this many times, `gap` apart: hands in a clap, ridges of a güiro. */
  readonly repeats: number = 0
  readonly gap: number = 0.01
  readonly pan: number = 0
}

function drum(...parts: Partial<Drum>[]): Drum {
  return Object.assign(new Drum(), ...parts) as Drum
}

function kick(hertz: number, ring: number): Drum {
  return drum({ family: 'kick', body: 1, hertz, ring, drop: 3.5, noise: 0.3, hiss: 0.015 })
}

function snare(hertz: number, hiss: number, colour: number): Drum {
  const wires = { noise: 0.75, hiss, colour }
  return drum(
    { family: 'snare', body: 0.42, hertz, ring: 0.15, drop: 0.6, overtone: 0.5, ratio: 1.78 },
    wires,
  )
}

function skin(hertz: number, ring: number, pan: number, drop = 0.25): Drum {
  return drum({
    body: 0.5,
    hertz,
    ring,
    drop,
    overtone: 0.25,
    noise: 0.2,
    hiss: 0.03,
    colour: hertz * 9,
    pan,
  })
}

function tom(hertz: number, pan: number): Drum {
  return drum(skin(hertz, 0.25 + 25 / hertz, pan, 0.8), { body: 0.6 })
}

function cymbal(hiss: number, colour: number, noise: number, pan: number, metal = 0.6): Drum {
  return drum({ family: 'cymbals', filter: 'high', resonance: 0.2, noise, hiss, colour, metal, pan })
}

function struck(hertz: number, ring: number, ratio: number, body: number, pan: number): Drum {
  return drum({ body, hertz, ring, ratio, overtone: 0.6, noise: 0.1, pan })
}

function shaken(hiss: number, colour: number, pan: number, repeats = 0, gap = 0.02): Drum {
  return drum({ noise: 0.5, hiss, colour, resonance: 0.25, repeats, gap, pan })
}

const LOWEST_KEY = 35

/** The General MIDI percussion map, in order. */
const KIT: readonly Drum[] = [
  kick(45, 0.55), // 35 acoustic bass drum
  kick(52, 0.36), // 36 bass drum
  drum(struck(470, 0.05, 3.5, 0.3, 0), { family: 'snare', noise: 0.4 }), // 37 side stick
  snare(185, 0.26, 4200), // 38 acoustic snare
  drum(shaken(0.24, 1250, 0, 3, 0.011), { family: 'snare', noise: 1.7 }), // 39 hand clap
  snare(220, 0.19, 5600), // 40 electric snare
  tom(78, 0.4), // 41 low floor tom
  cymbal(0.08, 7500, 0.5, -0.2), // 42 closed hi-hat
  tom(93, 0.3), // 43 high floor tom
  cymbal(0.11, 6200, 0.35, -0.2), // 44 pedal hi-hat
  tom(110, 0.15), // 45 low tom
  cymbal(0.6, 7000, 0.42, -0.2), // 46 open hi-hat
  tom(131, 0), // 47 low-mid tom
  tom(156, -0.15), // 48 high-mid tom
  cymbal(2.2, 4200, 0.42, -0.3, 0.45), // 49 crash 1
  tom(185, -0.3), // 50 high tom
  drum(cymbal(1.7, 6000, 0.3, 0.3, 0.85), { body: 0.02, hertz: 3100, ring: 0.8, overtone: 1 }), // 51 ride 1
  drum(cymbal(1.3, 3000, 0.7, 0.4, 0.7), { filter: 'band' }), // 52 Chinese cymbal
  drum(cymbal(0.9, 5000, 0.2, 0.3, 0.9), { body: 0.1, hertz: 1480, ring: 1.1, overtone: 0.9 }), // 53 ride bell
  drum(shaken(0.22, 8200, 0.25, 2, 0.018), { metal: 0.5, noise: 0.8 }), // 54 tambourine
  cymbal(0.8, 5200, 0.42, 0.1, 0.4), // 55 splash
  drum(struck(560, 0.3, 1.48, 0.24, 0.15), { overtone: 0.9 }), // 56 cowbell
  cymbal(2.6, 3500, 0.42, 0.35, 0.5), // 57 crash 2
  shaken(0.5, 2600, -0.3, 12, 0.035), // 58 vibraslap
  drum(cymbal(2, 5200, 0.3, -0.35, 0.85), { body: 0.02, hertz: 2700, ring: 0.9, overtone: 1 }), // 59 ride 2
  skin(400, 0.13, 0.3), // 60 high bongo
  skin(300, 0.17, 0.3), // 61 low bongo
  skin(330, 0.07, -0.3), // 62 muted high conga
  skin(310, 0.27, -0.3), // 63 open high conga
  skin(210, 0.33, -0.3), // 64 low conga
  drum(skin(480, 0.3, 0.2), { ratio: 2.3, overtone: 0.6, body: 0.35 }), // 65 high timbale
  drum(skin(340, 0.36, 0.2), { ratio: 2.3, overtone: 0.6, body: 0.35 }), // 66 low timbale
  struck(900, 0.35, 2.4, 0.2, -0.35), // 67 high agogo
  struck(670, 0.4, 2.4, 0.2, -0.35), // 68 low agogo
  shaken(0.12, 7000, -0.3), // 69 cabasa
  shaken(0.06, 9000, 0.3), // 70 maracas
  drum({ body: 0.2, hertz: 2400, ring: 0.2, ratio: 1.015, overtone: 0.7 }), // 71 short whistle
  drum({ body: 0.2, hertz: 2100, ring: 0.9, ratio: 1.015, overtone: 0.7 }), // 72 long whistle
  shaken(0.04, 3200, 0.35, 5, 0.014), // 73 short güiro
  shaken(0.05, 2800, 0.35, 14, 0.022), // 74 long güiro
  drum(struck(2500, 0.07, 2.7, 0.35, -0.15), { overtone: 0.1 }), // 75 claves
  struck(1050, 0.07, 2.6, 0.3, 0.25), // 76 high wood block
  struck(780, 0.08, 2.6, 0.3, 0.25), // 77 low wood block
  drum({ body: 0.35, hertz: 640, ring: 0.15, drop: -0.45, ratio: 2, overtone: 0.4 }), // 78 muted cuíca
  drum({ body: 0.35, hertz: 330, ring: 0.4, drop: 0.9, ratio: 2, overtone: 0.4 }), // 79 open cuíca
  struck(4200, 0.12, 1.83, 0.12, -0.4), // 80 muted triangle
  struck(4200, 1.6, 1.83, 0.12, -0.4), // 81 open triangle
]

/** A key outside the map plays the drum of the same note in the octave of the kick and snare. */
export function drumOfKey(key: number): Drum {
  return KIT[key - LOWEST_KEY] ?? KIT[36 - LOWEST_KEY + modulo(key, 12)]!
}

/** Each pair is a drum and the one that it damps. */
const CHOKES = [
  [42, 46],
  [44, 46],
  [46, 46],
  [80, 81],
].map(([key, damped]) => ({ by: drumOfKey(key!), damped: drumOfKey(damped!) }))

export function chokes(key: number, soundingKey: number): boolean {
  for (const { by, damped } of CHOKES)
    if (by === drumOfKey(key) && damped === drumOfKey(soundingKey)) return true
  return false
}
