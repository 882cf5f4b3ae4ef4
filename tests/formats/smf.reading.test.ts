import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { writeMidiFile } from '../../src/core/engine/export/midi-file'
import { asPlayableSet } from '../../src/core/formats/playable'
import { readMidiLog } from '../../src/core/formats/midi-log'
import { readDocument } from '../../src/core/formats/open'
import { playedMidi, timed, type MidiEvent } from './playback'
import { cc, end, midiFile, off, on, open, openPattern, refusal, tempo } from './support'

const SHARED = join(import.meta.dirname, '../../../shared/files/midi')
const play = async (file: Uint8Array, seconds?: number) =>
  timed(await playedMidi(asPlayableSet(open(file)), seconds))
const simple = midiFile([[on(0), off(100), end(300)]])

describe.skipIf(!existsSync(SHARED))('public MIDI files', () => {
  const table = existsSync(SHARED) ? readFileSync(join(SHARED, 'expected.tsv'), 'utf8') : ''
  const rows = table
    .split('\n')
    .slice(1)
    .filter(Boolean)
    .map((row) => row.split('\t'))

  it.each(rows)(
    '%s plays as mido counts it, also split, and after a round trip',
    async (name, _, notes, controls, bends, last) => {
      const check = (events: MidiEvent[], tolerance: number) => {
        const withStatus = (status: number) => events.filter(({ bytes }) => (bytes[0] & 0xf0) === status)
        const starts = withStatus(0x90).filter(({ bytes }) => bytes[2] > 0)
        expect([starts.length, withStatus(0xb0).length, withStatus(0xe0).length]).toEqual(
          [notes, controls, bends].map(Number),
        )
        if (last.trim()) expect(Math.abs(starts.at(-1).time - Number(last))).toBeLessThan(tolerance)
      }
      const file = readFileSync(join(SHARED, name))
      const set = asPlayableSet(open(file))
      check(await playedMidi(set), 0.0001)
      check(await playedMidi(asPlayableSet(readDocument(file, name, { split: true }))), 0.0001)
      const { chunks } = await writeMidiFile(set, { kind: 'set' })
      check(await playedMidi(asPlayableSet(open(Buffer.concat(chunks)))), 0.001)
    },
  )

  it('says what it left out', () => {
    const notesOf = (name: string) => open(readFileSync(join(SHARED, `jazz_test-${name}.mid`))).notes.join()
    expect(notesOf('sysex-7x-08-0x-scale-tuning')).toMatch(/Left out: \d+ SysEx messages/)
    expect(notesOf('non-midi-track')).toBe('Left out: 1 unknown chunk.')
  })
})

describe('a MIDI file', () => {
  it('with one tempo is in beats', () => {
    const signature = { deltaTime: 0, type: 'timeSignature', numerator: 6, denominator: 8 }
    const document = openPattern(
      midiFile([
        [tempo(0, 100), signature, end()],
        [on(50), off(100), end()],
      ]),
    )
    expect(document).toMatchObject({
      tempo: 100,
      signature: { beats: 6, unit: 8 },
      pattern: { unit: 'beats', length: 3 },
      notes: [],
    })
  })

  it('follows tempo changes in any track', async () => {
    const file = midiFile([
      [on(0), off(100), on(100), off(100), end(100)],
      [tempo(100, 60), tempo(100, 240), end()],
    ])
    expect(await play(file)).toEqual([
      [0, 0x90, 60, 100],
      [0.5, 0x80, 60, 0],
      [1.5, 0x90, 60, 100],
      [1.75, 0x80, 60, 0],
    ])
    expect(open(file).notes.join()).toContain('2 tempo changes')
  })

  it.each([
    [25, 40, 1],
    [29, 100, 1001 / 3000],
  ])('in SMPTE time at %i frames ignores tempo', (frames, ticksPerFrame, seconds) => {
    const file = midiFile([[tempo(0, 60), on(1000), off(500), end()]], {
      framesPerSecond: frames,
      ticksPerFrame,
    })
    expect(openPattern(file).pattern.lanes[0].times[0]).toBeCloseTo(seconds, 9)
  })

  it('of type 2 plays its sequences in turn, each from the default tempo', async () => {
    const file = midiFile(
      [
        [tempo(0, 60), on(0), off(100), end()],
        [on(0, 62), off(100, 62), end(100)],
      ],
      { format: 2 },
    )
    expect((await play(file)).map(([time]) => time)).toEqual([0, 1, 1, 1.5])
  })

  it('may be wrapped in RIFF or MacBinary, and have unknown chunks and padding', () => {
    const size = Buffer.from([simple.length, 0, 0, 0])
    const variants = [
      [Buffer.from('RIFF\0\0\0\0RMIDDISP\x01\0\0\0a\0data'), size, simple, Buffer.from('LIST\0\0\0\0')],
      [Buffer.alloc(128), simple],
      [simple.subarray(0, 14), Buffer.from('Junk\0\0\0\x02ab'), simple.subarray(14), Buffer.alloc(20, 0x1a)],
    ]
    for (const parts of variants)
      expect(openPattern(Buffer.concat(parts)).pattern).toEqual(openPattern(simple).pattern)
  })

  it('plays each of two overlapping notes of one pitch, and leaves none stuck', async () => {
    const played = await play(midiFile([[on(0), on(100), off(100), off(50), end(150)]]))
    expect(played.map(([time, status]) => [time, status])).toEqual([
      [0, 0x90],
      [0.5, 0x80],
      [0.5, 0x90],
      [1.25, 0x80],
    ])
  })

  it('plays notes of no length, even at its very end', async () => {
    const played = await play(midiFile([[on(0), off(0), on(400, 62), off(0, 62), end()]]))
    expect(played).toEqual([
      [0, 0x90, 60, 100],
      [0, 0x80, 60, 0],
      [2, 0x90, 62, 100],
      [2, 0x80, 62, 0],
    ])
  })

  it('keeps a control at its very end within the same length', async () => {
    const file = midiFile([[cc(0, 64, 127), on(0), off(400), cc(0, 64, 0), end()]])
    expect(openPattern(file).pattern.length).toBe(4)
    expect((await play(file)).at(-1)).toEqual([2, 0xb0, 64, 0])
  })

  it('sends channel 10 to the drums', async () => {
    const events = await playedMidi(
      asPlayableSet(open(midiFile([[on(0), on(0, 36, 9), off(9), off(0, 36, 9), end()]]))),
    )
    const instruments = Object.fromEntries(events.map(({ bytes, to }) => [bytes[1], to.instrument]))
    expect(instruments).toEqual({ 60: 'keys', 36: 'drums' })
  })

  it('says what it left out or changed', () => {
    const sysEx = { deltaTime: 0, type: 'sysEx', data: [1, 0xf7] }
    expect(open(midiFile([[sysEx, sysEx, on(0), cc(10, 123, 0), on(0, 64), end(90)]])).notes).toEqual([
      'Left out: 2 SysEx messages.',
      '1 channel mode message (CC 120 to 127) became plain releases and resets.',
      '1 note with no release will end with the loop.',
    ])
  })

  it('is refused with the track that is damaged, if nothing comes before that', () => {
    expect(refusal(midiFile([[end()], [on(0, 200), end()]]))).toMatch(/Track 2 .* above 127/)
  })
})

describe('a MIDI file that is not as long as it says', () => {
  const whole = midiFile([60, 62, 64].map((pitch) => [on(0, pitch), off(100, pitch), end(300)]))
  const heads = [...whole.toString('latin1').matchAll(/MTrk/g)].map(({ index }) => index)
  const pitchesIn = (file) => openPattern(file).pattern.lanes.flatMap(({ pitches }) => [...pitches])
  const withLength = (head, length, original = whole) => {
    const file = Buffer.from(original)
    file.writeUInt32BE(length, head + 4)
    return file
  }

  it.each(heads)('opens whole, with a message, whatever the track at byte %i claims', (head) => {
    for (const length of [...Array(80).keys(), 2 ** 31, 2 ** 32 - 1]) {
      if (length === whole.readUInt32BE(head + 4)) continue
      expect(openPattern(withLength(head, length)), `${length}`).toMatchObject({
        pattern: openPattern(whole).pattern,
        notes: ['It states a wrong length for 1 track, which could be read all the same.'],
      })
    }
  })

  it('opens whole past a wrong length of its header, of an unknown chunk or of RIFF', () => {
    const junk = Buffer.from('Junk\x7f\0\0\0ab', 'latin1')
    const files = [
      ...[0, 7, 30, 2 ** 31].map((length) => withLength(0, length)),
      Buffer.concat([whole.subarray(0, heads[1]), junk, whole.subarray(heads[1])]),
      ...['\0', '\x20', '\xff'].map((length) =>
        Buffer.concat([Buffer.from(`RIFF\0\0\0\0RMIDdata${length}\0\0\0`, 'latin1'), whole]),
      ),
    ]
    for (const file of files) expect(pitchesIn(file)).toEqual([60, 62, 64])
  })

  it('gives every note before the place where it is cut short, and says so', () => {
    for (let length = 4; length < whole.length - 1; length++) {
      const file = whole.subarray(0, length)
      const begun = heads.filter((head) => head + 12 <= length).length
      expect(begun === 0 ? refusal(file) : open(file).notes.join()).toContain('cut short')
      if (begun > 0) expect(pitchesIn(file)).toEqual([60, 62, 64].slice(0, begun))
    }
  })

  it('gives the tracks after one that is cut short or damaged, but not as an input', () => {
    const cut = Buffer.concat([whole.subarray(0, heads[0] + 14), whole.subarray(heads[1])])
    const damaged = midiFile([
      [on(0), off(9), on(0, 200), end()],
      [on(0, 62), on(0, 64), end(400)],
    ])
    expect([cut, damaged].map(pitchesIn)).toEqual([
      [60, 62, 64],
      [60, 62, 64],
    ])
    expect(open(cut).notes[0]).toBe('Track 1 of the MIDI file is cut short. The rest of it was left out.')
    expect(() => readMidiLog(damaged, 'in.mid')).toThrow(/Track 1 .* above 127/)
  })
})
