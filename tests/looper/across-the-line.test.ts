import { describe, expect, test } from 'vitest'
import { seededRandom } from '../midi/random'
import { simulate } from '../support/engine'
import {
  freeLoop,
  inOrder,
  lastByte,
  note,
  onsets,
  perform,
  reopened,
  shifted,
  sweep,
  syncedLoop,
} from './playing'

// At 120 BPM the bar lines are at 2, 4, 6, … seconds.
const endings = {
  Record: (steps, at) => syncedLoop([[0, 'transport.play'], ...steps], at),
  Capture: async (steps, at) =>
    perform(await simulate(), [[0, 'transport.play'], ...steps, [at, 'slot.capture']]),
}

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
