import { KIT_BANK } from '../../model/sound/sampled'

/** General MIDI's programs, from 0. */
const PROGRAMS =
  `Grand piano, Bright piano, Electric grand, Honky-tonk, Electric piano, FM piano, Harpsichord, Clavinet,
  Celesta, Glockenspiel, Music box, Vibraphone, Marimba, Xylophone, Tubular bells, Dulcimer,
  Drawbar organ, Percussive organ, Rock organ, Church organ, Reed organ, Accordion, Harmonica, Bandoneon,
  Nylon guitar, Steel guitar, Jazz guitar, Clean guitar, Muted guitar, Overdriven guitar, Distorted guitar, Guitar harmonics,
  Acoustic bass, Fingered bass, Picked bass, Fretless bass, Slap bass, Pop bass, Synth bass, Synth bass 2,
  Violin, Viola, Cello, Contrabass, Tremolo strings, Pizzicato strings, Harp, Timpani,
  Strings, Slow strings, Synth strings, Synth strings 2, Choir, Voices, Synth voice, Orchestra hit,
  Trumpet, Trombone, Tuba, Muted trumpet, French horn, Brass section, Synth brass, Synth brass 2,
  Soprano sax, Alto sax, Tenor sax, Baritone sax, Oboe, English horn, Bassoon, Clarinet,
  Piccolo, Flute, Recorder, Pan flute, Blown bottle, Shakuhachi, Whistle, Ocarina,
  Square lead, Saw lead, Calliope lead, Chiff lead, Charang lead, Voice lead, Fifths lead, Bass and lead,
  New age pad, Warm pad, Polysynth pad, Choir pad, Bowed pad, Metallic pad, Halo pad, Sweep pad,
  Rain, Soundtrack, Crystal, Atmosphere, Brightness, Goblins, Echoes, Sci-fi,
  Sitar, Banjo, Shamisen, Koto, Kalimba, Bagpipe, Fiddle, Shehnai,
  Tinkle bell, Agogo, Steel drums, Woodblock, Taiko, Melodic tom, Synth drum, Reverse cymbal,
  Fret noise, Breath noise, Seashore, Birds, Telephone, Helicopter, Applause, Gunshot`.split(/,\s+/)

export function programName(bank: number, program: number): string {
  return bank === KIT_BANK ? 'Kit' : PROGRAMS[program]!
}
