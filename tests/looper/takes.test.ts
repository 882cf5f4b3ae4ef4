import { serialize } from 'node:v8'
import { describe, expect, test } from 'vitest'
import { applyPatch } from '../../src/core/model/set/patch'
import { seededRandom } from '../midi/random'
import { simulate } from '../support/engine'
import {
  freeLoop,
  inOrder,
  lastByte,
  note,
  on,
  onsets,
  perform,
  reopened,
  shifted,
  sweep,
  syncedLoop,
  update,
} from './playing'

// At 120 BPM the bar lines are at 2, 4, 6, … seconds.
const endings = {
  Record: (steps, at) => syncedLoop([[0, 'transport.play'], ...steps], at),
  Capture: async (steps, at) =>
    perform(await simulate({ metronome: true }), [[0, 'transport.play'], ...steps, [at, 'slot.capture']]),
}

describe('a note that is held while the loop closes', () => {
  test.each(['80 3C 00', '90 3C 00', '80 3C 25'])('keeps its length, and ends with %s', async (release) => {
    const sim = await freeLoop(
      [
        [0, 'B0 01 05'],
        [0.8, '90 3C 64'],
      ],
      1,
    )
    sim.midi(1.2, release)
    const notes = sim.heard(1, 4.5).filter(([, message]) => message.includes('3C'))
    expect(notes).toEqual(
      [1, 2, 3].flatMap((pass) =>
        shifted(
          [
            [0.8, '90 3C 64'],
            [1.2, release],
          ],
          pass,
        ),
      ),
    )
  })

  test('has one release for each note-on, even if it is longer than the loop', async () => {
    const sim = perform(await freeLoop([[0, '90 3C 64']], 1), [
      [1.2, '80 3C 00'],
      [4.5, 'slot.stop'],
    ])
    const all = sim.heard(0, 5, '').map(([, message]) => message)
    expect(onsets(sim.heard(0, 5))).toEqual([1, 2, 3, 4])
    expect(all.filter((message) => message === '80 3C 00')).toHaveLength(5)
    expect(all.at(-1)).toBe('80 3C 00')
  })
})

describe.each(Object.entries(endings))('a phrase across a bar line, ended by %s,', (_, play) => {
  test('comes back whole, wherever it began and ended', async () => {
    const random = seededRandom(12)
    for (let run = 0; run < 30; run++) {
      const start = Number((1.2 + 0.68 * random()).toFixed(3)) + 0.0005
      const played = sweep(start, Math.ceil((2.12 + 0.5 * random() - start) / 0.02) + 1)
      const sim = await play(played, played.at(-1)[0] + 0.3 * random())
      expect(sim.heard(start + 3.999, played.at(-1)[0] + 4.0001).filter(([time]) => time !== 6)).toEqual(
        shifted(played, 4),
      )
    }
  })

  test('puts the control back where the take ended, also after reopening', async () => {
    const sim = await play(
      [
        [1.7, 'E0 00 50'],
        [1.9, 'E0 00 60'],
        [2.2, 'E0 00 70'],
      ],
      2.5,
    )
    const again = perform(await reopened(sim), [[0, 'transport.play']])
    expect(again.heard(0, 2)).toEqual([
      [0, 'E0 00 60'],
      [0.2, 'E0 00 70'],
      [0.5, 'E0 00 40'],
      [1.7, 'E0 00 50'],
      [1.9, 'E0 00 60'],
    ])
  })

  test('keeps the note that an upbeat leads to', async () => {
    const sim = await play([...note(1.75, 0.1), ...note(2.01, 0.1, '41')], 2.4)
    expect(onsets(sim.heard(3, 7))).toEqual([3.75, 4.01, 5.75, 6.01])
  })

  test('keeps the release of a pedal', async () => {
    const sim = await play(
      inOrder(note(1.5, 0.1), [
        [1.55, 'B0 40 7F'],
        [2.3, 'B0 40 00'],
      ]),
      2.4,
    )
    const pedal = sim.heard(5, 7).filter(([, message]) => message.startsWith('B0 40'))
    const changes = pedal.filter(([, message], index) => message !== pedal[index - 1]?.[1])
    expect(changes).toEqual([
      [5.55, 'B0 40 7F'],
      [6.3, 'B0 40 00'],
    ])
  })

  test('ends on the line if the hand was only a little late', async () => {
    const sim = await play(sweep(1.01, 53), 2.2)
    expect(sim.heard(5.98, 7).map(lastByte)).toEqual([49])
  })
})

describe('a free take that is closed as it begins', () => {
  test('by hand lasts a tenth of a second', async () => {
    const sim = await freeLoop([[1, '90 3C 64']], 1.0004)
    sim.midi(1.05, '80 3C 00')
    expect(onsets(sim.heard(1.05, 1.35))).toEqual([1.1004, 1.2004, 1.3004])
  })

  test('by a script is as short as it was made', async () => {
    const sim = await simulate()
    const slot = sim.engine.slot(1)
    slot.startRecording({ withScript: true })
    sim.midi(1, '90 3C 64')
    sim.until(1.02)
    slot.stopRecording()
    expect(sim.pattern().length).toBeCloseTo(0.02, 9)
  })
})

test.each([
  [8, 3.37, 8],
  [8, 1.2, 8],
  [0, 3.37, 8],
  [0, 1.2, 4],
])(
  'a take with a fixed length of %s, saved or lost after %s s, is %s beats',
  async (fixedLength, time, beats) => {
    const sim = await syncedLoop([...note(0, 0.1), ...note(1, 0.1)], null, { fixedLength })
    sim.until(time)
    expect(sim.engine.set.slots[0].pattern.length).toBe(beats)
    const copy = perform(await reopened(sim), [[0, 'transport.play']])
    expect(onsets(copy.heard(0, beats / 2 + 0.1))).toEqual([0, 1, beats / 2])
  },
)

describe('Record on another slot while a take runs on to its line', () => {
  const handOver = async (downbeat) =>
    perform(await syncedLoop(note(0, 0.1), null), [
      [1.6, update({ sync: 4 }, 2)],
      [1.6, on('slot.record', 2)],
      ...note(1.75, 0.1, '40'),
      ...note(downbeat, 0.1, '43'),
      [3.9, 'slot.record'],
    ])

  test.each([2, 1.98])('puts each note in one of them, with the downbeat at %s', async (downbeat) => {
    const sim = await handOver(downbeat)
    sim.until(4)
    const notes = (slot) => [sim.pattern(slot).length, ...sim.pattern(slot).lanes[0].pitches]
    expect([notes(1), notes(2)]).toEqual([
      [4, 0x3c, 0x40],
      [4, 0x43],
    ])
  })
})

test('a key that is held through a long take does not make its patches grow', async () => {
  const bytesIn = async (held) => {
    const sim = perform(await simulate(), [
      [0, 'slot.record'],
      [0, held ? '90 24 64' : 'B0 01 00'],
    ])
    let mirror = sim.engine.set
    sim.engine.takeUpdate()
    const minutes = [0, 0]
    for (let tenth = 1; tenth < 1200; tenth++) {
      const { set } = perform(sim, note(tenth / 10, 0.05)).engine.takeUpdate()
      minutes[Math.floor(tenth / 600)] += serialize(set).length
      mirror = applyPatch(mirror, set ?? {})
    }
    expect(mirror.slots[0].pattern).toEqual(sim.engine.set.slots[0].pattern)
    return minutes
  }
  const [held, free] = [await bytesIn(true), await bytesIn(false)]
  for (const [minute, bytes] of held.entries()) expect(bytes).toBeLessThan(1.25 * free[minute])
})
