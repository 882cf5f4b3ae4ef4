import { describe, expect, test } from 'vitest'
import { statusOfClip } from '../../src/core/model/contract/state'
import { clipAt, clipNumbers } from '../../src/core/model/set/clips'
import { CC74, launch, patternOf, playingSlots, rising, slotOf, tune } from './clips'
import { CUTOFF, lastByte, note, perform, reopened, update } from './playing'

const two = (settings = {}) => playingSlots([slotOf([rising(0x30), rising(0x40)], settings)])
const phases = ({ engine }) =>
  [1, 2, 3].map((clip) => statusOfClip(engine.set.slots[0], engine.live.slots[0], clip).phase).join(' ')
const hold = (clip, on) => ({ type: 'clip.hold', slot: 1, clip, on })
const DRUMS = { destination: { kind: 'instrument', instrument: 'drums' } }

describe('a swap', () => {
  test.each([
    ['inPhase', '0:30 2:31 4:42 6:43 8:40'],
    ['fromTop', '0:30 2:31 4:40 6:41 8:42'],
  ])('happens on the line, %s', async (setting, expected) => {
    const sim = perform(await two({ launch: setting }), [[2.6, launch(2)]])
    expect(phases(sim)).toBe('stopping starting empty')
    expect(tune(sim, 0, 9)).toBe(expected)
    expect(phases(sim)).toBe('stopped playing empty')
    expect(sim.engine.live.history.undo).toBeNull()
  })

  test('is called off by launching the clip that plays', async () => {
    const sim = perform(await two({ launch: 'fromTop' }), [
      [2.6, launch(2)],
      [3.99, launch(1)],
    ])
    expect(tune(sim, 0, 7)).toBe('0:30 2:31 4:32 6:33')
  })

  test('that is pressed late catches up, but repeats no drum hit', async () => {
    const beat = (other) =>
      patternOf(4, [
        [0, 0x24, 0.1],
        [0, other, 0.1],
      ])
    const sim = await playingSlots([slotOf([beat(0x2a), beat(0x31)], DRUMS)])
    sim.at(2.05, launch(2))
    expect(tune(sim, 1, 5)).toBe('2:24 2:2A 2.05:31 4:24 4:31')
  })

  test('plays the early notes of the next clip while the last notes of the old one go on', async () => {
    const old = patternOf(4, [
      [3.86, 0x30, 0.1],
      [2, 0x31, 4],
    ])
    const early = { ...patternOf(4, [[3.82, 0x40, 1]]), leadIn: 0.18 }
    const sim = await playingSlots([slotOf([old, { pattern: early, transpose: 1 }])])
    sim.at(1, launch(2))
    expect(sim.heard(1.5, 3)).toEqual([
      [1.91, '90 41 64'],
      [1.93, '90 30 64'],
      [1.98, '80 30 00'],
      [2, '80 31 00'],
      [2.41, '80 41 00'],
    ])
  })

  test.each([
    'transport.stop',
    'slot.stop',
    'panic',
    launch(1),
    update({ muted: true }),
    { type: 'clip.delete', slot: 1, clip: 2 },
  ])('leaves no early note sounding after %j', async (command) => {
    const early = { ...patternOf(4, [[3.82, 0x40, 3]]), leadIn: 0.18 }
    const sim = await playingSlots([slotOf([rising(0x30), early])])
    perform(sim, [
      [1, launch(2)],
      [1.95, command],
    ])
    expect(
      sim.heard(1.9, 1.96).filter(([, bytes]) => bytes.includes(' 40 ') && !bytes.startsWith('B')),
    ).toEqual([
      [1.91, '90 40 64'],
      [1.95, '80 40 00'],
    ])
  })

  test.each([
    ['at the top', 'fromTop'],
    ['in mid-loop', 'inPhase'],
  ])('glides to the controls of the next clip %s, and changes its program at once', async (_, setting) => {
    const clip = (value) =>
      patternOf(
        8,
        [
          [0, 0x30],
          [4, 0x30],
        ],
        [
          [0, CC74, value],
          [0, { kind: 'program', midiChannel: 1 }, value],
        ],
      )
    const sim = await playingSlots([slotOf([clip(10), clip(110)], { launch: setting })])
    sim.at(1, launch(2))
    const heard = sim.heard(1, 3)
    const values = [10, ...heard.filter(([, bytes]) => bytes.startsWith('B0 4A')).map(lastByte)]
    expect(values.at(-1)).toBe(110)
    expect(Math.max(...values.slice(1).map((value, index) => value - values[index]))).toBeLessThanOrEqual(6)
    expect(heard.filter(([, bytes]) => /^[C9]/.test(bytes)).map(([, bytes]) => bytes)).toEqual([
      'C0 6E',
      '90 30 64',
    ])
  })

  test('leaves alone a control that only the old clip moved, or glides it home', async () => {
    const moved = patternOf(
      4,
      [],
      [
        [0, CC74, 90],
        [0, CUTOFF, 6400],
      ],
    )
    const lanes = moved.lanes.map((lane) =>
      lane.target.name ? { ...lane, settings: { ...lane.settings, home: 200 } } : lane,
    )
    const sim = await playingSlots([slotOf([{ ...moved, lanes }, rising(0x40)])])
    sim.at(1, launch(2))
    expect(sim.heard(1, 3).filter(([, bytes]) => bytes.startsWith('B'))).toEqual([])
    const values = sim.events.filter(({ channel }) => channel === CUTOFF.name).map(({ value }) => value)
    expect(values.at(-1)).toBe(200)
    expect(Math.max(...values.slice(1).map((value, index) => values[index] / value))).toBeLessThan(1.25)
  })

  test('between a free clip and a synced one keeps to the bar, and between free ones is at once', async () => {
    const free = (pitch) => patternOf(3, [[0, pitch]], [], 'seconds')
    const sim = await playingSlots([slotOf([free(0x20), rising(0x40), free(0x50)])])
    perform(sim, [
      [0.5, launch(2)],
      [2.5, launch(3)],
      [4.7, launch(1)],
    ])
    expect(tune(sim, 0, 8)).toBe('0:20 2:41 4:50 4.7:20 7.7:20')
  })

  test('that waits when the transport stops is what Play brings', async () => {
    const sim = perform(await two(), [
      [1, launch(2)],
      [1.5, 'transport.stop'],
      [10, 'transport.play'],
    ])
    expect(tune(sim, 1, 13)).toBe('10:40 12:41')
  })
})

describe('recording into an empty clip', () => {
  test('leaves the playing one sounding until the first note, and undo brings that back in phase', async () => {
    const sim = perform(await two({ transpose: 2 }), [[1, launch(3)]])
    expect(phases(sim)).toBe('playing stopped armed')
    perform(sim, note(4.5, 0.2, '50'))
    expect(phases(sim)).toBe('stopped stopped recording')
    perform(sim, [
      [5.9, launch(3)],
      [9, 'undo'],
      [13, 'redo'],
    ])
    expect(tune(sim, 0, 15)).toBe('0:32 2:33 4:34 6.5:50 8.5:50 10:33 12:34 14.5:50')
  })

  test.each([launch(3), 'slot.record', 'slot.clear', launch(1)])(
    'is cancelled by %j with nothing lost',
    async (command) => {
      const sim = await two()
      const before = sim.engine.set.slots
      perform(sim, [
        [1, launch(3)],
        [3, command],
      ])
      expect(tune(sim, 0, 7)).toBe('0:30 2:31 4:32 6:33')
      expect(sim.engine.set.slots).toEqual(before)
      expect(phases(sim)).toBe('playing stopped empty')
    },
  )

  test('keeps to the bar beside a free clip, which stays free', async () => {
    const sim = await playingSlots([
      slotOf([patternOf(3, [[0, 0x20]], [], 'seconds')]),
      slotOf([rising(0x30)]),
    ])
    perform(sim, [[1, launch(2)], ...note(2.5, 0.2, '50'), [4.1, launch(2)]])
    expect([1, 2].map((clip) => clipAt(sim.engine.set.slots[0], clip).pattern)).toMatchObject([
      { unit: 'seconds', length: 3 },
      { unit: 'beats', length: 4 },
    ])
  })

  test('is closed on its line by the pad of the next clip, which records or plays from there', async () => {
    const sim = perform(await two(), [
      [1, launch(3)],
      ...note(2, 0.2, '50'),
      [3.6, launch(4)],
      ...note(6.5, 0.2, '60'),
      [7.6, launch(2)],
    ])
    expect(tune(sim, 3, 11)).toBe('4:50 6:50 8:40 10:41')
    expect(clipNumbers(sim.engine.set.slots[0])).toEqual([1, 2, 3, 4])
  })

  test('gives the clip its own phase, also in a set that is opened again', async () => {
    const sim = perform(await two(), [
      [1, launch(3)],
      ...note(2, 0.2, '50'),
      ...note(4, 0.2, '51'),
      [5.9, launch(3)],
      [7, launch(1)],
      [9, 'transport.stop'],
    ])
    const opened = perform(await reopened(sim), [
      [0, 'transport.play'],
      [1, launch(3)],
    ])
    perform(sim, [
      [20, 'transport.play'],
      [21, launch(3)],
    ])
    expect(tune(opened, 0, 5)).toBe('0:30 2:50 4:51')
    expect(tune(sim, 20, 25)).toBe('20:30 22:50 24:51')
  })

  test('is not taken back with what plays, once another clip has been launched', async () => {
    const sim = perform(await two(), [
      [1, launch(3)],
      ...note(2, 0.2, '50'),
      [3.9, launch(3)],
      [5, launch(2)],
      [7, 'undo'],
    ])
    expect(tune(sim, 5, 11)).toBe('6:43 8:40 10:41')
    expect(clipNumbers(sim.engine.set.slots[0])).toEqual([1, 2])
  })
})

describe('a stop', () => {
  test.each([
    ['now', '0:30 2:31'],
    ['bar', '0:30 2:31'],
    ['loopEnd', '0:30 2:31 4:32 6:33'],
  ])('at %s', async (stopAt, expected) => {
    const sim = perform(await two({ stopAt }), [[2.2, 'slot.toggle']])
    expect(sim.phase()).toBe(stopAt === 'now' ? 'stopped' : 'stopping')
    expect(tune(sim, 0, 12)).toBe(expected)
    expect(sim.phase()).toBe('stopped')
  })

  test('forgives a late press, and a second one does not wait', async () => {
    const stop = { type: 'slot.stop', at: 'loopEnd' }
    expect(perform(await two(), [[8.1, stop]]).phase()).toBe('stopped')
    expect(
      perform(await two(), [
        [3, stop],
        [3.5, stop],
      ]).phase(),
    ).toBe('stopped')
  })

  test('finds the end of a free loop again when the speed or the tempo changes', async () => {
    const sim = await playingSlots([
      slotOf([
        patternOf(
          3,
          [
            [0, 0x20],
            [2.5, 0x21, 0.2],
          ],
          [],
          'seconds',
        ),
      ]),
    ])
    perform(sim, [
      [1, { type: 'slot.stop', at: 'loopEnd' }],
      [1, update({ speed: 0.5 })],
      [2, { type: 'transport.tempo', bpm: 200 }],
    ])
    expect(tune(sim, 0, 12)).toBe('0:20 4:21')
  })
})

describe('a fill', () => {
  const beats = (pitch, count) =>
    patternOf(
      count,
      Array.from({ length: count }, (_, beat) => [beat, pitch + beat]),
    )
  const withFill = (settings = {}, fill = {}) =>
    playingSlots([slotOf([beats(0x30, 8), { pattern: beats(0x40, 2), ...fill }, beats(0x50, 8)], settings)])

  test.each([
    ['inPhase', '0:30 0.5:41 1:40 1.5:33 2:34'],
    ['fromTop', '0:30 0.5:40 1:41 1.5:33 2:34'],
  ])('plays from beat to beat while held, and hands back in phase: %s', async (setting, expected) => {
    const sim = perform(await withFill({ launch: setting }), [
      [0.3, hold(2, true)],
      [1.3, hold(2, false)],
    ])
    expect(tune(sim, 0, 2.2)).toBe(expected)
    expect(sim.engine.live.slots[0].fill).toBeNull()
  })

  test('hands back to the clip before the first of two pads', async () => {
    const sim = perform(await withFill(), [
      [0.3, hold(2, true)],
      [0.8, hold(3, true)],
      [0.9, hold(2, false)],
      [1.8, hold(3, false)],
    ])
    expect(tune(sim, 0, 2.2)).toBe('0:30 0.5:41 1:52 1.5:53 2:34')
  })

  test.each([
    [
      'before it',
      [
        [0.2, launch(3)],
        [0.3, hold(2, true)],
        [0.8, hold(2, false)],
      ],
      '0.5:41 1:32 1.5:33 2:54 2.5:55',
    ],
    [
      'before it and passed',
      [
        [0.2, launch(3)],
        [1.3, hold(2, true)],
        [2.3, hold(2, false)],
      ],
      '0.5:31 1:32 1.5:41 2:40 2.5:55',
    ],
    [
      'by a scene during it',
      [
        [0.3, hold(2, true)],
        [0.7, { type: 'scene.launch', scene: 1 }],
        [0.8, hold(2, false)],
      ],
      '0.5:41 1:32 1.5:33 2:50 2.5:51',
    ],
    [
      'to stop',
      [
        [0.2, { type: 'slot.stop', at: 'bar' }],
        [0.3, hold(2, true)],
        [0.8, hold(2, false)],
      ],
      '0.5:41 1:32 1.5:33',
    ],
    [
      'to hand back',
      [
        [0.3, hold(2, true)],
        [0.7, hold(2, false)],
        [0.8, hold(2, true)],
        [1.3, hold(2, false)],
      ],
      '0.5:41 1:40 1.5:33 2:34 2.5:35',
    ],
  ])('leaves to its line what was queued %s', async (_, steps, expected) => {
    const sim = await withFill()
    sim.engine.updateSet({ scenes: [{ name: '', slots: [1], clips: [3] }] })
    expect(tune(perform(sim, steps), 0.4, 2.9)).toBe(expected)
  })

  test('stays if it is launched while held, and ends with the transport', async () => {
    const kept = perform(await withFill(), [
      [0.3, hold(2, true)],
      [0.8, launch(2)],
      [0.9, hold(2, false)],
    ])
    kept.until(9)
    expect(phases(kept)).toBe('stopped playing stopped')
    expect(
      phases(
        perform(await withFill(), [
          [0.3, hold(2, true)],
          [0.8, 'transport.stop'],
        ]),
      ),
    ).toBe('ready stopped stopped')
  })

  test('leaves a stopped slot stopped, and a one-shot hands back by itself', async () => {
    const stopped = perform(await withFill({ playing: false }), [
      [0.3, hold(2, true)],
      [1.3, hold(2, false)],
    ])
    expect(tune(stopped, 0, 4)).toBe('0.5:41 1:40')
    expect(stopped.engine.set.slots[0]).toMatchObject({ clip: 1, playing: false })
    const once = perform(await withFill({}, { direction: 'oneShot' }), [[0.3, hold(2, true)]])
    expect(tune(once, 0, 2.2)).toBe('0:30 0.5:40 1:41 1.5:33 2:34')
  })
})
