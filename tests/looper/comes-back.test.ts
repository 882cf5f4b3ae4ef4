import { serialize } from 'node:v8'
import { describe, expect, test } from 'vitest'
import { ExportEvents } from '../../src/core/engine/export/export-events'
import { Simulation } from '../../src/core/engine/export/simulate'
import { applyPatch } from '../../src/core/model/set/patch'
import { mappingSchema } from '../../src/core/model/set/mapping'
import { hex, round, simulate } from '../support/engine'
import { CUTOFF, freeLoop, inOrder, note, onsets, perform, reopened, syncedLoop, update } from './playing'

const BASS = { kind: 'instrument', instrument: 'bass' }
const on = (type, slot) => ({ type, slot })
const pitches = (heard) =>
  heard
    .filter(([, message]) => message.startsWith('9'))
    .map(([time, message]) => [time, message.slice(3, 5)])
    .sort((a, b) => a[0] - b[0] || a[1].localeCompare(b[1]))

/** The MIDI that an export of that length plays to the instruments. */
async function exported(sim, seconds, source = { kind: 'set' }) {
  sim.engine.flush()
  const events = new ExportEvents(await Simulation.create(sim.engine.set, source), seconds, 'ring')
  return events
    .until(seconds + 1)
    .filter(({ type }) => type === 'midi')
    .map(({ time, bytes }) => [round(time), hex(bytes)])
}

describe('a downbeat that was played 15 ms early', () => {
  const bar = [...note(1.985, 0.2), ...note(3, 0.2, '40')]
  const loop = () => syncedLoop(bar, 3.9)

  test('sounds at once on Play', async () => {
    const sim = perform(await loop(), [
      [5.5, 'transport.stop'],
      [10, 'transport.play'],
    ])
    expect(onsets(sim.heard(6, 13.5))).toEqual([10, 11, 11.985, 13])
  })

  test('leads into a launch, and into a scene', async () => {
    const sim = perform(await loop(), [
      [5, 'scene.add'],
      [5.5, 'slot.stop'],
      [6.5, 'slot.play'],
      [9.5, 'slot.stop'],
      [10.5, { type: 'scene.launch', scene: 1 }],
    ])
    expect(onsets(sim.heard(6, 13.5))).toEqual([7.985, 9, 11.985, 13])
  })

  test('is at the start of a one-shot, and not at its end', async () => {
    const sim = perform(await loop(), [
      [5.5, 'slot.stop'],
      [5.5, update({ direction: 'oneShot' })],
      [6.5, 'slot.play'],
    ])
    expect([onsets(sim.heard(6, 20)), sim.phase()]).toEqual([[7.985, 9], 'stopped'])
  })

  test('is at the start of an export, and not at its end', async () => {
    expect(await exported(perform(await loop(), [[5, 'transport.stop']]), 2)).toEqual([
      [0, '90 3C 64'],
      [0.185, '80 3C 00'],
      [1, '90 40 64'],
      [1.2, '80 40 00'],
    ])
  })

  test('leaves no blip when a scene stops the slot', async () => {
    const sim = perform(await simulate({ scenes: [{ name: 'None', slots: [] }] }), [
      [0, update({ sync: 4 })],
      [0, 'slot.record'],
      ...bar,
      [3.9, 'slot.record'],
      [4.5, { type: 'scene.launch', scene: 1 }],
    ])
    expect(onsets(sim.heard(4.5, 9))).toEqual([5])
  })

  test('is heard with the controls of the start, not those of the end', async () => {
    const sim = await syncedLoop(
      inOrder(bar, [
        [2.5, 'B0 4A 10'],
        [3.5, 'B0 4A 70'],
      ]),
      3.9,
    )
    const copy = await reopened(sim, ({ pattern }) => ({
      pattern: {
        ...pattern,
        lanes: pattern.lanes.map((lane) => (lane.kind === 'control' ? { ...lane, initial: 5 } : lane)),
      },
    }))
    expect(perform(copy, [[0, 'transport.play']]).heard(0, 0.1)).toEqual([
      [0, 'B0 4A 05'],
      [0, '90 3C 64'],
    ])
  })

  test.each([
    [
      'overdubbed',
      () =>
        syncedLoop(note(1, 0.1, '40'), 2).then((sim) =>
          perform(sim, [[3, 'slot.overdub'], ...note(3.985, 0.2)]),
        ),
    ],
    [
      'captured',
      () => simulate().then((sim) => perform(sim, [[0, 'transport.play'], ...bar, [4.1, 'slot.capture']])),
    ],
    [
      'halved',
      () =>
        syncedLoop([...bar, ...note(3.985, 0.2, '50')], 5.9).then((sim) =>
          perform(sim, [[6.5, 'slot.halve']]),
        ),
    ],
    [
      'played just ahead of the line that an overdub was waiting for',
      () =>
        syncedLoop(note(1, 0.1, '40'), 2).then((sim) =>
          perform(sim, [[2.5, 'slot.stop'], [3, 'slot.overdub'], ...note(3.985, 0.2)]),
        ),
    ],
  ])('is also kept when it was %s', async (_, play) => {
    const sim = perform(await play(), [[7, 'transport.stop']])
    expect(pitches(await exported(sim, 2))).toEqual([
      [0, '3C'],
      [1, '40'],
    ])
  })

  describe.each([
    ['a take', 0, loop],
    [
      'a capture',
      4,
      async () => perform(await simulate(), [[0, 'transport.play'], ...bar, [4.1, 'slot.capture']]),
    ],
  ])('in %s', (_, top, play) => {
    const window = (start, end) => ({ type: 'slot.window', window: { start: top + start, end: top + end } })
    const laneLength = (length) => ({ type: 'lane.update', lane: 'notes:1', settings: { length } })

    test.each([
      ['a shorter window', [window(0, 3)], '0 3C, 1 40, 1.5 3C'],
      ['a longer window', [window(0, 8)], '0 3C, 1 40'],
      ['a window that is dragged away and back', [window(1, 3), window(0, 4)], '0 3C, 1 40, 2 3C'],
      ['a window that leaves the first beat out', [window(1, 4)], '0.5 40, 2 40'],
      ['a window that stays as it is', [window(0, 4)], '0 3C, 1 40, 1.985 3C'],
      ['a lane of its own length', [laneLength(3)], '0 3C, 1 40, 1.5 3C'],
      ['an undone window', [window(0, 3), 'undo'], '0 3C, 1 40, 1.985 3C'],
    ])('stays with the first beat in %s', async (_, edits, heard) => {
      const sim = perform(await play(), [[7, 'transport.stop'], ...edits.map((edit) => [7, edit])])
      const notes = pitches(await exported(sim, 2.2, { kind: 'slot', slot: 1 }))
      expect(notes.map((each) => each.join(' ')).join(', ')).toBe(heard)
    })
  })

  test('is there once, and so is the next bar’s, when a capture’s window is widened', async () => {
    const sim = perform(await simulate(), [
      [0, 'transport.play'],
      ...bar,
      ...note(3.99, 0.1),
      ...note(4.5, 0.1, '43'),
      [4.7, 'slot.capture'],
      [5, { type: 'slot.window', window: { start: 0, end: 12 } }],
      [5, 'transport.stop'],
    ])
    expect(onsets(await exported(sim, 6, { kind: 'slot', slot: 1 }))).toEqual([2, 3, 3.99, 4.5])
  })
})

describe('a loop that was begun over the second bar of another', () => {
  /** C and then G in slot 1; in slot 2, B over the G and then E over the C. */
  const loops = async () =>
    perform(await syncedLoop([...note(0, 1, '30'), ...note(2, 1, '37')], 3.9), [
      [5, update({ sync: 4 }, 2)],
      [5, on('slot.record', 2)],
      ...note(6, 1, '47'),
      ...note(8, 1, '40'),
      [9.9, 'slot.record'],
      [11, 'scene.add'],
    ])
  const together = (start) => [
    [start, '30'],
    [start, '40'],
    [start + 2, '37'],
    [start + 2, '47'],
  ]

  test('lies there after Stop and Play', async () => {
    const sim = perform(await loops(), [
      [11.3, 'transport.stop'],
      [20, 'transport.play'],
    ])
    expect(pitches(sim.heard(12, 23))).toEqual(together(20))
  })

  test('after saving and opening, and in the export', async () => {
    const sim = await loops()
    expect(pitches(perform(await reopened(sim), [[0, 'transport.play']]).heard(0, 3))).toEqual(together(0))
    expect(pitches(await exported(sim, 4))).toEqual(together(0))
    expect(pitches(await exported(sim, 4, { kind: 'scene', scene: 1 }))).toEqual(together(0))
  })

  test('when their scene is launched, from silence or with the other playing', async () => {
    const launch = { type: 'scene.launch', scene: 1 }
    const sim = perform(await loops(), [
      [11.5, on('slot.stop', 1)],
      [11.5, on('slot.stop', 2)],
      [13, launch],
      [17.5, on('slot.stop', 2)],
      [19, launch],
    ])
    expect(pitches(sim.heard(12, 17))).toEqual(together(14))
    expect(pitches(sim.heard(20, 23))).toEqual([
      [20, '37'],
      [20, '47'],
      [22, '30'],
      [22, '40'],
    ])
  })

  test('begins at its top once it is alone, and when it is exported alone', async () => {
    const sim = await loops()
    expect(pitches(await exported(sim, 4, { kind: 'slot', slot: 2 }))[0]).toEqual([0, '47'])
    perform(sim, [
      [12, 'transport.stop'],
      [13, on('slot.stop', 1)],
      [20, 'transport.play'],
    ])
    expect(pitches(sim.heard(13, 21))).toEqual([[20, '47']])
  })

  test('a scene does not apply the old loop’s place to a new take', async () => {
    const sim = perform(await loops(), [
      [11.5, on('slot.record', 2)],
      ...note(12, 1, '50'),
      [15.9, 'slot.record'],
      [17, 'transport.stop'],
    ])
    expect(pitches(await exported(sim, 2, { kind: 'scene', scene: 1 }))).toEqual([
      [0, '30'],
      [0, '50'],
    ])
  })

  test('a long note that Play finds half over still sounds', async () => {
    const sim = perform(await syncedLoop(note(0, 0.1, '30'), 3.9), [
      [5, update({ sync: 4 }, 2)],
      [5, on('slot.record', 2)],
      ...note(6, 3.5, '47'),
      [9.9, 'slot.record'],
      [11, 'transport.stop'],
      [20, 'transport.play'],
    ])
    expect(sim.heard(20, 21.9, 'slot 2')).toEqual([
      [20, '90 47 64'],
      [21.5, '80 47 00'],
    ])
  })
})

test('against a drum machine, a loop keeps its bar in the song', async () => {
  const midi = {
    ...(await simulate()).engine.set.midi,
    outputs: [{ port: 'Drums', offsetMs: 0, sendClock: true }],
  }
  const sim = perform(await simulate({ midi }), [
    [0, update({ sync: 4 })],
    [0, 'slot.record'],
    ...note(2, 0.1),
    [5.9, 'slot.record'],
    [7, 'transport.stop'],
    [20, 'transport.play'],
  ])
  expect(onsets(sim.heard(20, 25))).toEqual([22])
})

test('of two loops on one control, the one that was heard is heard again', async () => {
  const sim = perform(await simulate(), [
    [0, on('slot.record', 2)],
    [0, 'B0 4A 22'],
    [1, on('slot.record', 1)],
    [2, 'B0 4A 11'],
    [3, 'slot.record'],
  ])
  const copy = perform(await reopened(sim), [[0, 'transport.play']])
  expect(copy.heard(0.1, 2.5)).toEqual([
    [1, 'B0 4A 11'],
    [2, 'B0 4A 11'],
  ])
})

describe.each([
  ['bend', 'E0 7F 7F', 'E0 00 50', 'E0 00 40'],
  ['sustain', 'B0 40 7F', 'B0 40 50', 'B0 40 00'],
])('another loop’s %s', (_, full, some, rest) => {
  test.each([
    ['another instrument', { destination: BASS }],
    ['the same one', {}],
  ])('is not baked into a take on %s', async (_, settings) => {
    const sim = perform(
      await freeLoop(
        [
          [0, full],
          [1.9, rest],
        ],
        2,
      ),
      [
        [2, update(settings, 2)],
        [2, on('slot.record', 2)],
        ...note(2.2, 0.1),
        [2.7, some],
        [2.9, rest],
        [3.2, 'slot.record'],
        [3.2, on('slot.stop', 1)],
      ],
    )
    expect(sim.heard(4.2, 5.2, 'slot 2').filter(([, message]) => !message.includes('3C'))).toEqual([
      [4.7, some],
      [4.9, rest],
    ])
  })
})

test('a take starts from the value that its own receiver had', async () => {
  const sim = perform(await simulate(), [
    [0, update({ destination: BASS }, 2)],
    [0, on('slot.select', 2)],
    [0, 'B0 4A 22'],
    [1, on('slot.select', 1)],
    [1, 'B0 4A 11'],
    [2, on('slot.record', 2)],
    ...note(2, 0.1),
    [2.5, 'B0 4A 33'],
    [3, 'slot.record'],
  ])
  expect(sim.pattern(2).lanes[1].initial).toBe(0x22)
})

test('a pedal that is down for a whole take is in the loop', async () => {
  const sim = perform(await simulate(), [
    [0, 'B0 40 7F'],
    [1, 'slot.record'],
    ...note(1, 0.1),
    [2, 'slot.record'],
    [2.5, 'B0 40 00'],
  ])
  expect(await exported(sim, 0.5)).toContainEqual([0, 'B0 40 7F'])
})

test('playing, phase and overdub travel with a loop that is moved, both ways', async () => {
  const sim = perform(await freeLoop(note(0, 0.1), 1), [
    [1.3, on('slot.record', 2)],
    ...note(1.3, 0.1, '50'),
    [3, 'slot.record'],
    [3.1, on('slot.overdub', 1)],
    [3.2, 'B0 4A 11'],
    [3.4, { type: 'slot.move', slot: 1, to: 2 }],
  ])
  expect([sim.phase(1), sim.phase(2), sim.engine.set.selectedSlot]).toEqual(['playing', 'overdubbing', 2])
  perform(sim, [[4.2, 'undo'], ...note(4.5, 0.1, '43')])
  expect([sim.phase(1), sim.phase(2), sim.engine.set.selectedSlot]).toEqual(['overdubbing', 'playing', 1])
  expect(pitches(sim.heard(4.6, 6.6, 'slot 1'))).toEqual([
    [5, '3C'],
    [5.5, '43'],
    [6, '3C'],
    [6.5, '43'],
  ])
  expect(onsets(sim.heard(4.6, 6.6, 'slot 2'))).toEqual([4.7, 6.4])
})

test('a loop and its copy let go of a drone before they strike it again', async () => {
  const sim = await syncedLoop(note(0, 2.5), null, { fixedLength: 4 })
  perform(sim, [
    [2.6, 'slot.duplicate'],
    [2.6, on('slot.play', 2)],
  ])
  expect(sim.heard(7, 9).map(([, message]) => message[0])).toEqual(['8', '8', '9', '9'])
})

describe('two hands', () => {
  const steps = (sim) => {
    const labels = []
    while (sim.engine.live.history.undo) {
      labels.unshift(sim.engine.live.history.undo)
      sim.at(sim.engine.clock.now, 'undo')
    }
    return labels
  }
  const forSevenSeconds = (second) =>
    Array.from({ length: 175 }, (_, index) => [
      [2.01 + index * 0.04, `B0 4A ${hex([index % 128])}`],
      [2.03 + index * 0.04, second(index)],
    ]).flat()

  test('overdubbing while turning the speed make a step for each pass, and one for the speed', async () => {
    const mappings = [
      mappingSchema.parse({
        source: { kind: 'cc', number: 20 },
        target: { kind: 'slot', action: 'speed', slot: 1 },
      }),
    ]
    const sim = perform(await freeLoop(note(0, 0.1), 2, { mappings }), [
      [2, 'slot.overdub'],
      ...forSevenSeconds((index) => `B0 14 ${hex([61 + (index % 6)])}`),
      [9.1, 'slot.overdub'],
    ])
    expect(steps(sim).sort()).toEqual(['Overdub', 'Overdub', 'Overdub', 'Overdub', 'Record', 'Speed'])
  })

  test('on the speeds of two slots make a step for each', async () => {
    const mappings = [1, 2].map((slot) =>
      mappingSchema.parse({
        source: { kind: 'cc', number: 19 + slot },
        target: { kind: 'slot', action: 'speed', slot },
      }),
    )
    const sim = await freeLoop(note(0, 0.1), 2, { mappings })
    sim.at(2, 'slot.duplicate')
    for (let step = 0; step < 20; step++) sim.midi(3 + step / 50, `B0 ${hex([20 + (step % 2), 80 + step])}`)
    sim.at(4, on('undo', 1))
    expect(sim.engine.set.slots.slice(0, 2).map(({ speed }) => speed > 1)).toEqual([false, true])
  })

  test('on one pattern do not flood the history either', async () => {
    const drag = (index) => ({
      type: 'lane.update',
      lane: 'notes:1',
      settings: { depth: index / 200 },
      gesture: 'drag',
    })
    const sim = perform(await freeLoop(note(0, 0.1), 2), [
      [2, 'slot.overdub'],
      ...forSevenSeconds(drag),
      [9.1, 'slot.overdub'],
    ])
    const labels = steps(sim)
    expect([labels[0], labels.length < 14]).toEqual(['Record', true])
  })
})

describe('undo', () => {
  test('of a change of speed puts a synced loop back on the bar', async () => {
    const sim = perform(await syncedLoop(note(0, 0.1), 2), [
      [2.7, update({ speed: 1.3 })],
      [5.1, 'undo'],
    ])
    expect(onsets(sim.heard(5.1, 9))).toEqual([6, 8])
  })

  test('of a take brings back the old loop playing, in phase', async () => {
    const sim = perform(await freeLoop(note(0, 0.1), 1), [
      [1.4, 'slot.record'],
      ...note(2.3, 0.1, '50'),
      [3.1, 'slot.record'],
      [4.5, 'undo'],
    ])
    expect(pitches(sim.heard(4.5, 6.5))).toEqual([
      [5, '3C'],
      [6, '3C'],
    ])
  })

  test('of a clear finds the other loops, even after Stop and Play', async () => {
    const sim = perform(await freeLoop(note(0, 0.1), 1), [
      [1, on('slot.record', 2)],
      ...note(1.25, 0.1, '50'),
      [2.25, 'slot.record'],
      [3, on('slot.clear', 1)],
      [4.1, 'transport.stop'],
      [10, 'transport.play'],
      [10.5, 'undo'],
    ])
    expect(pitches(sim.heard(10, 11.9))).toEqual([
      [10, '50'],
      [10.75, '3C'],
      [11, '50'],
      [11.75, '3C'],
    ])
  })

  test('from a slot’s footswitch takes back that slot’s last step', async () => {
    const mappings = [
      mappingSchema.parse({
        source: { kind: 'cc', number: 80 },
        target: { kind: 'slot', action: 'footswitch', slot: 1 },
      }),
    ]
    const sim = perform(await freeLoop(note(0, 0.1), 1, { mappings }), [
      [1, on('slot.record', 2)],
      ...note(1.25, 0.1, '50'),
      [2.25, 'slot.record'],
      [3, 'B0 50 7F'],
      [4.5, 'B0 50 00'],
    ])
    expect([sim.phase(1), sim.phase(2)]).toEqual(['empty', 'playing'])
    expect(perform(sim, [[5, 'redo']]).phase(1)).toBe('playing')
  })
})

describe('an overdub that is let go before the line', () => {
  const held = (time) => [
    [time, { type: 'slot.overdub', on: true }],
    [time + 0.1, { type: 'slot.overdub', on: false }],
  ]

  test('only starts a stopped slot', async () => {
    const sim = perform(await syncedLoop(note(0, 0.1), 2), [[2.5, 'slot.stop'], ...held(3)])
    sim.until(5)
    expect(sim.phase()).toBe('playing')
  })

  test('only closes a take', async () => {
    const sim = perform(await syncedLoop(note(0, 0.1), null), held(1.5))
    sim.until(5)
    expect(sim.phase()).toBe('playing')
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

describe('where a stopped loop left a control', () => {
  const turn = (time, value) => [time, { type: 'hand.control', target: CUTOFF, value }]

  test('is where a parameter is in the file and the export', async () => {
    const sim = perform(await freeLoop([turn(0, 200), turn(0.5, 8000)], 1), [[2.2, 'slot.stop']])
    expect((await reopened(sim)).engine.soundState().values).toEqual({ 'bass.cutoff': 200 })
  })

  test('is where an instrument’s MIDI control is, too', async () => {
    const sim = perform(
      await freeLoop(
        [
          [0, 'B0 4A 10'],
          [0.5, 'B0 4A 70'],
        ],
        1,
      ),
      [[1, on('slot.record', 2)], ...note(1.2, 0.1), [2.2, 'slot.record'], [2.3, on('slot.stop', 1)]],
    )
    expect((await exported(sim, 0.5)).slice(0, 2)).toEqual([
      [0, 'B0 4A 10'],
      [0, '90 3C 64'],
    ])
  })
})

test('a quantised free loop keeps its grid when the tempo changes, and when it is doubled', async () => {
  const sim = await freeLoop(
    [0, 0.4, 0.93, 1.5].flatMap((time) => note(time, 0.05)),
    1.85,
  )
  sim.at(1.85, update({ quantise: { grid: 0.5, strength: 1, swing: 0 } }))
  const pass = (start) => onsets(sim.heard(start - 0.01, start + 1.8)).map((time) => round(time - start, 4))
  const heard = pass(3.7)
  perform(sim, [
    [5.5, { type: 'transport.tempo', bpm: 77 }],
    [5.5, update({ muted: true })],
    [5.5, update({ muted: false })],
  ])
  expect(pass(7.4)).toEqual(heard)
  expect(onsets(await exported(sim, 1.85)).map((time) => round(time, 4))).toEqual(heard)
  perform(sim, [[9.21, 'slot.double']])
  expect(pass(11.1)).toEqual(heard)
})

test('a quantised free take is redone as it was, though the tempo was set during it', async () => {
  const sim = perform(await freeLoop(note(0, 0.1), 1.7), [
    [2, update({ quantise: { grid: 0.25, strength: 1, swing: 0 } }, 2)],
    [2, on('slot.record', 2)],
    ...note(2, 0.1),
    [2.5, on('slot.setTempo', 1)],
    [3, 'transport.stop'],
  ])
  const { slots } = sim.engine.set
  for (const step of ['undo', 'undo', 'redo', 'redo']) sim.at(4, step)
  expect(sim.engine.set.slots[1].freeGrid).toBe(slots[1].freeGrid)
})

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

describe('the time signature', () => {
  const metre = (beats, unit) => ({ type: 'set.update', fields: { signature: { beats, unit } } })

  test('counts for a take that was armed before it changed', async () => {
    const sim = await syncedLoop([[0.1, metre(3, 4)], ...note(1.5, 0.1), ...note(3, 0.1)], 4.45)
    sim.until(6)
    expect(sim.pattern().length).toBe(6)
  })

  test('counts for a launch that was waiting when it changed', async () => {
    const sim = perform(await syncedLoop(note(0, 0.1), 2), [
      [2.1, 'slot.stop'],
      [2.2, 'slot.play'],
      [2.3, metre(3, 4)],
    ])
    expect(onsets(sim.heard(2.1, 4.5))).toEqual([3])
  })

  test('agrees with the slots’ sync after each undo', async () => {
    const sim = perform(await syncedLoop(note(0, 0.1), 2), [
      [3, metre(3, 4)],
      [4, metre(6, 8)],
    ])
    const undone = () => [perform(sim, [[5, 'undo']]).engine.set.signature, sim.engine.set.slots[0].sync]
    expect([undone(), undone()]).toEqual([
      [{ beats: 3, unit: 4 }, 3],
      [{ beats: 4, unit: 4 }, 4],
    ])
  })

  test.each([
    ['made free', [[3, update({ sync: 0 })]]],
    ['captured into', [[3, 'slot.clear'], ...note(6, 0.1), [7.9, 'slot.capture']]],
  ])('agrees with the sync of a slot that was %s before, and is undone by itself', async (_, steps) => {
    const sim = perform(await syncedLoop(note(0, 0.1), 2), [...steps, [9, metre(3, 4)], [9, metre(5, 4)]])
    const bars = [on('undo', 1), 'undo', 'undo', 'redo', 'redo'].map((step) => {
      const { signature, slots } = perform(sim, [[10, step]]).engine.set
      return `${signature.beats} ${slots[0].sync}`
    })
    expect(bars).toEqual(['5 5', '3 3', '4 4', '3 3', '5 5'])
  })
})

test.each([
  ['in it', [1, 2], ['playing', 'playing']],
  ['not in it', [2], ['stopped', 'playing']],
])('a load and a scene in one bar both happen, with the slot %s', async (_, slots, phases) => {
  const sim = perform(await freeLoop(note(0, 0.1), 1, { scenes: [{ name: 'A', slots }] }), [
    [1, on('slot.record', 2)],
    ...note(1.2, 0.1, '50'),
    [2, 'slot.record'],
    [3.2, 'slot.stop'],
  ])
  sim.engine.loadPattern(1, sim.pattern(2), 'Loaded', 1)
  perform(sim, [[3.5, { type: 'scene.launch', scene: 1 }]]).until(5.1)
  expect([sim.pattern(1), sim.phase(1), sim.phase(2)]).toEqual([sim.pattern(2), ...phases])
})

test('a key that is held through a long take does not make its patches grow', async () => {
  const bytesIn = async (held) => {
    const sim = perform(await simulate(), [
      [0, 'slot.record'],
      [0, held ? '90 24 64' : 'B0 01 00'],
    ])
    let mirror = sim.engine.set
    sim.engine.takeUpdate()
    const minutes = [0, 0, 0, 0]
    for (let tenth = 1; tenth < 2400; tenth++) {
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

describe('a leader’s cycle', () => {
  test('does not close a take, cut a note or repeat a one-shot', async () => {
    const sim = perform(await syncedLoop([...note(4, 0.1), ...note(7.5, 0.2, '40')], null), [])
    sim.until(8)
    sim.engine.clock.jumpTo(0)
    perform(sim, [...note(9, 0.1, '43'), [11.9, 'slot.record'], [12.5, update({ direction: 'oneShot' })]])
    sim.until(15.6)
    sim.engine.clock.jumpTo(sim.engine.clock.beat - 12)
    expect(sim.heard(15, 40)).toEqual([
      [15.5, '90 40 64'],
      [15.7, '80 40 00'],
      [17, '90 43 64'],
      [17.1, '80 43 00'],
    ])
  })
})
