import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { readDocument } from '../../src/core/formats/open'
import { asPlayableSet } from '../../src/core/formats/playable'
import { countEvents } from '../../src/core/model/pattern/pattern'
import { chooseParts } from '../../src/main/cli/choose-source'
import { round } from '../support/engine'
import { playedMidi, timed } from './playback'
import { cc, end, midiFile, off, on, open, openPattern, setJson, tempo } from './support'

const file = (...tracks) => midiFile(tracks, { ticksPerBeat: 96 })
const lengthOf = (...tracks) => openPattern(file(...tracks)).pattern.length
const read = (bytes, options) => readDocument(bytes, 'Song.mid', options)
const split = (...tracks) => read(file(...tracks), { split: true })
const partsOf = (...tracks) =>
  split(...tracks).song.parts.map(({ name, instrument }) => `${name}: ${instrument}`)
const play = async (document, seconds) => timed(await playedMidi(asPlayableSet(document), seconds))

const named = (text) => ({ deltaTime: 0, type: 'trackName', text })
const metre = (deltaTime, numerator, denominator = 4) => ({
  deltaTime,
  type: 'timeSignature',
  numerator,
  denominator,
})
const program = (programNumber, channel = 0) => ({
  deltaTime: 0,
  type: 'programChange',
  channel,
  programNumber,
})
const bend = (channel) => ({ deltaTime: 0, type: 'pitchBend', channel, value: 100 })
const note = (ticks, channel = 0) => [on(0, 60, channel), off(ticks, 60, channel)]

describe('the length of a loop', () => {
  it.each([
    ['ends a tick after the bar', 4, [...note(384), end(1)]],
    ['ends a tick before it', 4, [...note(383), end()]],
    ['holds its last note over the bar line', 4, [on(360), off(32), end()]],
    ['lifts the pedal just after it', 4, [cc(0, 64, 127), ...note(384), cc(40, 64, 0), end()]],
    ['sends all notes off just after it', 4, [...note(384), cc(2, 123, 0), end()]],
    ['holds its last note for a beat more', 8, [...note(480), end()]],
    ['begins a note on the bar line', 8, [on(384), off(8), end()]],
    ['goes on turning a knob', 8, [...note(384), cc(48, 74, 9), end()]],
    ['stops with its last release, a beat short', 16, [...note(1440), end()]],
    ['ends on that beat, a tick after its last release', 16, [...note(1439), end(1)]],
    ['closes with a rest', 8, [...note(96), end(672)]],
    ['closes with a rest, on a beat', 3, [...note(96), end(192)]],
    ['is in 3/4', 6, [metre(0, 3), ...note(480), end()]],
    ['states its 3/4 a tick late', 6, [on(0), metre(1, 3), off(479), end()]],
    ['states its 4/4 late, with the first note', 4, [metre(10, 4), ...note(300), end()]],
    ['changes to 3/4 a tick late', 7, [...note(384), metre(1, 3), ...note(200), end()]],
    ['has an upbeat', 8, [metre(0, 1), ...note(96), metre(0, 4), ...note(288), end()]],
  ])('whose track %s is %d beats', (_, beats, track) => {
    expect(lengthOf(track)).toBe(beats)
  })

  it('keeps a note that is held across the seam', async () => {
    const played = await play(open(file([on(360), off(32), end()])), 4)
    expect(played.map(([time]) => time)).toEqual([1.875, 2.04167, 3.875])
  })

  it('is not that of a tempo track, or a track of settings, that runs on for minutes', () => {
    expect(lengthOf([tempo(0, 120), end(52_992)], [...note(384), end()])).toBe(4)
    expect(lengthOf([program(3), end(52_992)], [...note(96), end(288)])).toBe(4)
    expect(lengthOf([end(52_992)], [cc(0, 74, 1), cc(300, 74, 2), end()])).toBe(4)
  })

  it('includes a closing rest that only the tempo track states', () => {
    expect(lengthOf([tempo(0, 120), end(768)], [...note(300), end()])).toBe(8)
  })
})

describe('the time signature', () => {
  const twoBars = [...note(384), ...note(384), end()]
  const opened = (track, options?) => {
    const { signature, pattern, notes } = read(file(track), options)
    return {
      metre: `${signature.beats}/${signature.unit}`,
      times: Array.from(pattern.lanes[0].times, (time) => round(time)),
      length: pattern.length,
      notes,
    }
  }

  it.each([
    [1, 4],
    [3, 4],
    [1, 8],
    [7, 8],
    [3, 16],
    [1, 32],
  ])(
    'after a pickup bar of %i/%i is the one that follows, with its downbeats on bar lines',
    (beats, unit) => {
      const pickup = (4 * beats) / unit
      expect(opened([metre(0, beats, unit), ...note(96 * pickup), metre(0, 4), ...twoBars])).toMatchObject({
        metre: '4/4',
        times: [4 - pickup, 4, 8],
        length: 12,
      })
    },
  )

  it('says what it did, also for a pickup that only states the signature again', () => {
    expect(opened([metre(0, 4), ...note(96), metre(0, 4), ...twoBars]).notes).toEqual([
      'It begins after a rest of 3 beats, so that its bars lie on the set’s.',
    ])
  })

  it('of a song that changes it is the one that lasts longest', () => {
    expect(opened([metre(0, 3), ...note(576), metre(0, 4), ...twoBars])).toMatchObject({
      metre: '4/4',
      times: [2, 8, 12],
    })
    expect(opened([metre(0, 4), ...note(384), metre(0, 2), ...note(192), metre(0, 4), ...twoBars])).toEqual({
      metre: '4/4',
      times: [0, 4, 6, 10],
      length: 14,
      notes: ['Left out: 1 other time signature.'],
    })
  })

  it('moves nothing that is kept in seconds', () => {
    const track = [metre(0, 1), ...note(96), metre(0, 4), ...twoBars]
    expect(opened(track, { timing: 'seconds' })).toMatchObject({ metre: '4/4', times: [0, 0.5, 2.5] })
  })
})

describe('the tempo', () => {
  it.each([
    ['a tick late', [tempo(1, 95), on(1), off(382), end()]],
    ['a tick after the first note', [on(0), tempo(1, 95), off(383), end()]],
    ['after the settings, with the first note', [program(1), tempo(96, 95), ...note(288), end()]],
    ['twice', [tempo(0, 95), on(0), tempo(96, 95), off(288), end()]],
  ])('is the only one if it is stated %s', (_, track) => {
    expect(open(file(track))).toMatchObject({
      tempo: expect.closeTo(95, 3),
      pattern: { unit: 'beats', length: 4 },
      notes: [],
    })
  })

  const slowing = file([tempo(0, 120), ...note(96), tempo(0, 60), ...note(192), ...note(96), end()])

  it('of a song that changes it is kept in seconds', async () => {
    expect(asPlayableSet(open(slowing)).slots[0].sync).toBe(0)
    expect((await play(open(slowing))).filter(([, status]) => status === 0x90).map(([time]) => time)).toEqual(
      [0, 0.5, 2.5],
    )
  })

  it('or is given up for beats, at the tempo that lasts longest', async () => {
    const document = read(slowing, { timing: 'beats' })
    expect(document).toMatchObject({ tempo: 60, pattern: { unit: 'beats', length: 4 } })
    expect(document.notes).toEqual(['Its timing is kept in beats, without its 1 tempo change.'])
    expect((await play(document)).filter(([, status]) => status === 0x90).map(([time]) => time)).toEqual([
      0, 1, 3,
    ])
  })

  it('has no beats in SMPTE time', () => {
    const smpte = midiFile([[...note(100), end()]], { framesPerSecond: 25, ticksPerFrame: 40 })
    expect(() => read(smpte, { timing: 'beats' })).toThrow('no beats')
  })
})

describe('a chunk after the tracks that the header announces', () => {
  const whole = file([...note(384), end()])

  it.each(['MTrk\0\0\0\x04\0\x40\x40\x40', 'MTrk\0\0\x10\0\0\x90'])(
    'is left out if it is damaged: %#',
    (chunk) => {
      const document = openPattern(Buffer.concat([whole, Buffer.from(chunk, 'latin1')]))
      expect(document.pattern).toEqual(openPattern(whole).pattern)
      expect(document.notes).toEqual(['Left out: 1 damaged chunk after the 1 track that it announces.'])
    },
  )

  it('adds nothing of what came before the damage', () => {
    const broken = file([on(0, 62), on(0, 200), end()]).subarray(14)
    expect(countEvents(openPattern(Buffer.concat([whole, broken])).pattern)).toBe(1)
  })

  it('is played if it is whole', () => {
    const second = file([...note(96, 1), end()]).subarray(14)
    expect(countEvents(openPattern(Buffer.concat([whole, second])).pattern)).toBe(2)
  })
})

describe('reset all controllers', () => {
  const controls = async (track, seconds) =>
    (await play(open(file(track)), seconds))
      .filter(([, status]) => status === 0xb0)
      .map(([time, , ...rest]) => [time, ...rest])

  it('returns expression to full and modulation to none, and leaves the volume', async () => {
    const played = await controls([cc(0, 11, 10), cc(0, 1, 100), cc(0, 7, 50), cc(96, 121, 0), end(288)])
    expect(played.slice(3)).toEqual([
      [0.5, 11, 127],
      [0.5, 1, 0],
    ])
  })

  it('acts on every pass when it comes first', async () => {
    const played = await controls([cc(0, 121, 0), cc(96, 11, 10), end(288)], 2.4)
    expect(played.slice(-2)).toEqual([
      [0.5, 11, 10],
      [2, 11, 127],
    ])
  })
})

describe('the parts of a song', () => {
  it('keep a held note whole while another track taps it', async () => {
    const document = split([named('Hold'), ...note(380), end()], [named('Tap'), on(96), off(10), end()])
    expect(asPlayableSet(document).slots.slice(0, 2)).toMatchObject([
      { name: 'Hold', playing: true, pattern: { length: 4 } },
      { name: 'Tap', playing: true, pattern: { length: 4 } },
    ])
    const releases = (await play(document)).filter(([, status]) => status === 0x80)
    expect(releases.map(([time]) => time)).toEqual([1.97917, 1.97917])
  })

  it.each([
    ['Drums', 0, 'drums'],
    ['HiHat_01', 0, 'drums'],
    ['Bass Drum', 33, 'drums'],
    ['Bassdrum', 0, 'drums'],
    ['Congas', 0, 'drums'],
    ['Tom 2', 0, 'drums'],
    ['Ride of the Valkyries', 0, 'keys'],
    ['Steel Drums', 114, 'keys'],
    ['SynthBass2', 0, 'bass'],
    ['Low', 33, 'bass'],
    ['Bassoon', 0, 'keys'],
    ['Warm pad', 0, 'pad'],
    ['Section', 48, 'pad'],
    ['Harp', 46, 'keys'],
  ])('put %s, with program %d, on %s', (name, number, instrument) => {
    expect(partsOf([named(name), program(number), ...note(384), end()])).toEqual([`${name}: ${instrument}`])
  })

  it('are no drums on channel 10 if they choose the bank of melodic sounds', () => {
    const inBank = (bank) =>
      partsOf([{ ...cc(0, 0, bank), channel: 9 }, program(33, 9), ...note(96, 9), end()])
    expect([inBank(121), inBank(0)]).toEqual([['Bass: bass'], ['Drums: drums']])
  })

  it('put quick strings on the keys, since the pad swells too slowly', () => {
    expect(partsOf([named('Violin'), ...note(24), end()])).toEqual(['Violin: keys'])
  })

  it('are the channels of a single track, named after their sounds', () => {
    const setUp = [named('Drum song'), program(33, 1), program(5, 7)]
    expect(partsOf([...setUp, ...note(9, 0), ...note(9, 1), ...note(9, 9), end()])).toEqual([
      'Channel 1: keys',
      'Bass: bass',
      'Drums: drums',
    ])
  })

  it('keep the channels of MPE together', () => {
    const notes = [8, 9, 10].flatMap((channel) => [bend(channel), ...note(96, channel)])
    expect(partsOf([named('Seaboard'), ...notes, end()])).toEqual(['Seaboard: keys'])
  })

  it('have names of their own, whatever their encoding', () => {
    const names = ['Fl\xfbte\0\0', ...Array(2).fill(Buffer.from('Flûte').toString('latin1')), ' ']
    expect(partsOf(...names.map((name) => [named(name), ...note(9), end()]))).toEqual([
      'Fl\ufffdte: keys',
      'Flûte: keys',
      'Flûte 2: keys',
      'Track 4: keys',
    ])
  })

  it('take the controls of their channel from a track that has no notes', () => {
    const { parts } = split(
      [...note(9, 1), end()],
      [program(33), cc(50, 74, 3), end()],
      [...note(9), end()],
    ).song
    expect(parts.map(({ instrument, pattern }) => [instrument, countEvents(pattern)])).toEqual([
      ['keys', 1],
      ['bass', 3],
    ])
  })

  it('lose no move of a control that two of them turn', async () => {
    const document = split([cc(0, 7, 1), ...note(96), cc(96, 7, 3), end()], [...note(96), cc(0, 7, 2), end()])
    const moves = (await play(document)).filter(([, status]) => status === 0xb0)
    expect(moves.map((move) => move.at(-1))).toEqual([1, 2, 3])
  })

  it('together hold every event of the merged pattern, at its length', () => {
    const step = fc.tuple(fc.nat(200), fc.nat(3), fc.boolean())
    const track = fc
      .array(step, { maxLength: 8 })
      .map((steps) => [
        ...steps.flatMap(([ticks, channel, isNote]) =>
          isNote ? note(ticks, channel) : { ...cc(ticks, 74, 5), channel },
        ),
        end(),
      ])
    fc.assert(
      fc.property(fc.array(track, { minLength: 1, maxLength: 5 }), (tracks) => {
        const { pattern, song } = split(...tracks)
        expect(song.parts.reduce((sum, part) => sum + countEvents(part.pattern), 0)).toBe(
          countEvents(pattern),
        )
        for (const part of song.parts) expect(part.pattern.length).toBe(pattern.length)
      }),
      { seed: 17, numRuns: 50 },
    )
  })

  it('are chosen on the command line when they do not fit', () => {
    const many = split(
      ...Array.from({ length: 18 }, (_, index) => [named(`P${index + 1}`), ...note(9), end()]),
    )
    expect(() => chooseParts(many, { split: true })).toThrow(/18 parts .* --parts: 1 \(P1\)/)
    const { slots } = asPlayableSet(chooseParts(many, { split: true, parts: '18, p2' }))
    expect(slots.slice(0, 3).map(({ name }) => name)).toEqual(['P18', 'P2', ''])
    expect(() => chooseParts(open(setJson()), { split: true })).toThrow('only to a MIDI file')
  })
})
