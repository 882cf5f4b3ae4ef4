import { describe, expect, test } from 'vitest'
import { clipAt, clipNumbers, patternsOf } from '../../src/core/model/set/clips'
import { applyPatch, diffSets, withPatternsSpeltOut } from '../../src/core/model/set/patch'
import { countSetEvents } from '../../src/core/model/set/set'
import { isWork } from '../../src/main/app/unsaved-work'
import { mapping } from '../midi/rig'
import { launch, patternOf, playingSlots, rising, slotOf, tune } from './clips'
import { BASS, CUTOFF, note, perform, update } from './playing'

const cell = (slot, clip) => ({ slot, clip })
const move = (from, to) => ({ type: 'clip.move', ...from, to })
const copy = (from, to) => ({ type: 'clip.copy', ...from, to })
const select = (clip) => ({ type: 'clip.select', slot: 1, clip })
const sweep = patternOf(
  4,
  [[0, 0x50]],
  [
    [0, CUTOFF, 300],
    [2, CUTOFF, 900],
  ],
)
const grid = (fields = {}) =>
  playingSlots(
    [
      slotOf([rising(0x30), { pattern: rising(0x40), clipName: 'Walk', entry: 4 }, sweep], {
        destination: BASS,
      }),
      slotOf([rising(0x60)], { playing: false, destination: { kind: 'instrument', instrument: 'pad' } }),
    ],
    fields,
  )
const layout = ({ engine }) =>
  engine.set.slots
    .slice(0, 3)
    .map((slot) => clipNumbers(slot).join(''))
    .join('|')
const targets = (pattern) => pattern.lanes.flatMap(({ target }) => target?.name ?? [])
const load = (sim, clip, pattern) =>
  sim.engine.bringIn({
    kind: 'patterns',
    label: 'Load pattern',
    patterns: [
      {
        slot: 1,
        clip,
        pattern,
        name: 'Loaded',
        speed: 2,
        destination: { kind: 'instrument', instrument: 'drums' },
      },
    ],
  })

test.each([copy(cell(1, 2), cell(2, 4)), move(cell(1, 2), cell(2, 4))])(
  'a clip that has been launched since %j stops with undo, and plays on with redo',
  async (command) => {
    const sim = perform(await grid(), [
      [0.5, command],
      [1, { type: 'clip.launch', slot: 2, clip: 4 }],
    ])
    const second = () => sim.engine.live.slots[1]
    sim.until(9)
    const before = second()
    sim.at(9, 'undo')
    expect(second().motion).toBeNull()
    sim.at(9.3, 'redo')
    expect(second()).toMatchObject({ phase: 'playing', motion: before.motion })
  },
)

test('a fill that is moved while its pad is held still ends when that is let go', async () => {
  const hold = (on) => ({ type: 'clip.hold', ...cell(1, 2), on })
  const sim = perform(await grid(), [
    [0.3, hold(true)],
    [1.2, move(cell(1, 2), cell(1, 7))],
    [1.7, hold(false)],
  ])
  sim.until(4)
  expect([sim.engine.live.slots[0].fill, sim.engine.set.slots[0].clip]).toEqual([null, 1])
})

test.each([
  [copy(cell(1, 1)), '1234|1|'],
  [copy(cell(1, 3), cell(1, 2)), '123|1|'],
  [copy(cell(1, 1), cell(3, 9)), '123|1|9'],
  [move(cell(1, 1), cell(1, 7)), '237|1|'],
  [move(cell(1, 1), cell(1, 2)), '123|1|'],
  [move(cell(1, 2), cell(2, 1)), '123|1|'],
  [move(cell(1, 3), cell(3, 1)), '12|1|1'],
  [{ type: 'clip.delete', ...cell(1, 2) }, '13|1|'],
  [{ type: 'clip.rename', ...cell(1, 2), name: 'Run' }, '123|1|'],
  [{ type: 'slot.double', ...cell(1, 2) }, '123|1|'],
  [{ type: 'slot.update', ...cell(1, 2), settings: { sync: 0 } }, '123|1|'],
  [{ type: 'lane.add', ...cell(1, 5) }, '1235|1|'],
  [{ type: 'slot.duplicate', slot: 1 }, '123|1|123'],
])('%j is one step to undo and redo, and the music goes on', async (command, expected) => {
  const sim = await grid()
  const before = sim.engine.set.slots
  sim.at(1, command)
  const after = sim.engine.set.slots
  expect(layout(sim)).toBe(expected)
  expect(after).not.toEqual(before)
  sim.at(3, 'undo')
  expect(sim.engine.set.slots).toEqual(before)
  expect(sim.engine.live.history.undo).toBeNull()
  sim.at(5, 'redo')
  expect(sim.engine.set.slots).toEqual(after)
  expect(tune(sim, 0, 7)).toBe('0:30 2:31 4:32 6:33')
})

test('an edit is undone in its own clip, whichever plays by then', async () => {
  const sim = perform(await grid(), [
    [0.5, update({ speed: 2 })],
    [0.6, launch(2)],
    [3, 'undo'],
  ])
  expect([1, 2].map((clip) => clipAt(sim.engine.set.slots[0], clip).speed)).toEqual([1, 1])
  expect(tune(sim, 2, 7)).toBe('2:42 4:43 6:40')
})

test('the selected clip is edited without being launched, and the selection follows a launch by hand', async () => {
  const sim = perform(await grid(), [
    [1, select(2)],
    [1, 'slot.halve'],
    [1, update({ transpose: 1 })],
  ])
  expect(patternsOf(sim.engine.set.slots[0]).map(({ length }) => length)).toEqual([16, 8, 4])
  perform(sim, [[3, 'slot.play']])
  expect(tune(sim, 0, 7)).toBe('0:30 2:31 4:42 6:41')
  expect(sim.engine.set.selectedClip).toBeNull()
})

describe('a clip that is moved', () => {
  test('is still the one that is queued, in its own phase', async () => {
    const sim = perform(await grid(), [
      [0.5, launch(2)],
      [1, move(cell(1, 2), cell(1, 9))],
    ])
    expect(tune(sim, 0, 5)).toBe('0:30 2:42 4:43')
  })

  test('to another slot stops, comes back by undo, and takes its gestures to that instrument', async () => {
    const sim = perform(await grid(), [
      [1, move(cell(1, 1), cell(2, 2))],
      [5, 'undo'],
      [5, move(cell(1, 3), cell(2, 3))],
    ])
    expect(tune(sim, 0, 7)).toBe('0:30 6:33')
    expect(targets(clipAt(sim.engine.set.slots[1], 3).pattern)).toEqual(['pad.cutoff'])
  })

  test('is followed by the scenes that name it', async () => {
    const scenes = [
      { name: 'A', slots: [1], clips: [2] },
      { name: 'B', slots: [1, 2], clips: [2, 1] },
      { name: 'C', slots: [1] },
    ]
    const sim = perform(await grid({ scenes }), [[1, move(cell(1, 2), cell(1, 5))]])
    const named = () =>
      sim.engine.set.scenes.map(({ slots, clips }) =>
        slots.map((slot, at) => `${slot}.${clips?.[at] ?? 1}`).join(),
      )
    expect(named()).toEqual(['1.5', '1.5,2.1', '1.1'])
    sim.at(2, move(cell(1, 5), cell(2, 4)))
    expect(named()).toEqual(['2.4', '2.1', '1.1'])
    perform(sim, [
      [3, 'undo'],
      [3, 'undo'],
    ])
    expect(sim.engine.set.scenes).toEqual(scenes)
  })
})

test('an empty clip, or a full slot, is refused by name', async () => {
  const sim = await grid()
  expect(() => sim.at(1, copy(cell(1, 8)))).toThrow('Clip 8 of slot 1 is empty')
  for (let count = 0; count < 13; count++) sim.at(1, copy(cell(1, 1)))
  expect(() => sim.at(1, copy(cell(1, 1)))).toThrow('All 16 clips of slot 1 are in use')
})

test.each([
  update({ destination: { kind: 'instrument', instrument: 'pad' } }, 1),
  { type: 'instrument.share', slot: 1, id: 'pad' },
])('%j takes the gestures of every clip along', async (command) => {
  const sim = perform(await grid(), [[1, command]])
  expect(targets(clipAt(sim.engine.set.slots[0], 3).pattern)).toEqual(['pad.cutoff'])
  sim.at(2, 'undo')
  expect(clipAt(sim.engine.set.slots[0], 3).pattern).toBe(sweep)
})

test('a pattern that is loaded into another clip waits there, and leaves the slot its name and its sound', async () => {
  const sim = await grid()
  load(sim, 5, rising(0x70))
  expect(sim.engine.set.slots[0]).toMatchObject({
    name: '',
    destination: BASS,
    speed: 1,
    otherClips: { 5: { clipName: 'Loaded', speed: 2 } },
  })
  sim.at(3, 'slot.stop')
  load(sim, 6, rising(0x20))
  expect(tune(sim, 0, 5.5)).toBe('0:30 2:31 4:20 5:21')
})

test('a load that waits for its bar is not lost to a swap', async () => {
  const sim = await grid()
  sim.until(0.5)
  load(sim, 1, rising(0x70))
  sim.at(1, launch(2))
  expect(tune(sim, 0, 3)).toBe('0:30 2:42')
  expect(clipAt(sim.engine.set.slots[0], 1).clipName).toBe('Loaded')
})

test('Capture fills the selected empty clip, which takes over', async () => {
  const sim = perform(await grid(), [
    [0.1, select(4)],
    ...note(2.5, 0.2, '55'),
    [4.2, 'slot.capture'],
    [7, 'undo'],
  ])
  expect(tune(sim, 3, 9)).toBe('4:32 4.5:55 6.5:55 8:30')
})

test('an overdub goes into the clip that plays, and on through a swap', async () => {
  const sim = perform(await grid(), [
    [0.1, 'slot.overdub'],
    [0.2, launch(2)],
    ...note(1, 0.2, '55'),
    ...note(3, 0.2, '56'),
    [3.5, 'transport.stop'],
  ])
  const played = [1, 2].map((clip) =>
    [...clipAt(sim.engine.set.slots[0], clip).pattern.lanes[0].pitches].filter((pitch) => pitch > 0x50),
  )
  expect(played).toEqual([[0x55], [0x56]])
})

test('every clip counts towards the limit on events', async () => {
  const sim = await grid()
  const before = countSetEvents(sim.engine.set)
  sim.at(1, copy(cell(1, 2)))
  expect(countSetEvents(sim.engine.set)).toBe(before + 4)
})

test.each([
  [launch(2), false],
  [select(2), false],
  [copy(cell(1, 1), cell(3, 2)), true],
  [move(cell(1, 1), cell(1, 2)), true],
  [{ type: 'clip.rename', ...cell(1, 2), name: 'Run' }, true],
])('%j sends no pattern again, and is unsaved work: %s', async (command, expected) => {
  const sim = await grid()
  const before = sim.engine.set
  sim.at(1, command)
  sim.until(3)
  const patch = diffSets(before, sim.engine.set)
  expect(JSON.stringify(patch)).not.toContain('lanes')
  expect(applyPatch(before, patch)).toEqual(sim.engine.set)
  expect(isWork(patch, before, { hasFile: true, scriptRuns: false })).toBe(expected)
})

test('a program that knows nothing of clips is sent the pattern that takes over', async () => {
  const sim = await grid()
  const before = sim.engine.set
  perform(sim, [[1, launch(3)]]).until(3)
  const patch = withPatternsSpeltOut(diffSets(before, sim.engine.set), before)
  expect(patch.slots[0].pattern.lanes).toHaveLength(2)
  expect(applyPatch(before, patch).slots[0].pattern).toEqual(sweep)
})

test('a controller’s switch stays with the clip that plays while another is open', async () => {
  const target = { kind: 'slot', action: 'reverse', slot: 1 }
  const sim = await grid({ mappings: [mapping(target)] })
  perform(sim, [
    [1, select(2)],
    [1, 'B0 10 7F'],
  ])
  expect([1, 2].map((clip) => clipAt(sim.engine.set.slots[0], clip).direction)).toEqual([
    'reverse',
    'forward',
  ])
})
