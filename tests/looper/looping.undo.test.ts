import { describe, expect, test } from 'vitest'
import { mappingSchema } from '../../src/core/model/set/mapping'
import { hex } from '../support/engine'
import { byte, freeLoop, note, on, onsets, perform, pitches, syncedLoop, update } from './playing'

describe('undo', () => {
  test('takes back one overdub pass at a time, and redo returns them', async () => {
    const sim = perform(await freeLoop(note(0, 0.1), 1), [
      [1.1, 'slot.overdub'],
      ...note(1.3, 0.1),
      ...note(1.8, 0.1),
      ...note(2.5, 0.1),
      [2.9, 'undo'],
    ])
    expect(onsets(sim.heard(3, 3.95))).toEqual([3, 3.3, 3.8])
    expect(onsets(perform(sim, [[3.95, 'undo']]).heard(4, 4.95))).toEqual([4])
    expect(
      onsets(
        perform(sim, [
          [4.95, 'redo'],
          [4.95, 'redo'],
        ]).heard(5, 6),
      ),
    ).toEqual([5, 5.3, 5.5, 5.8])
  })

  test.each([
    ['while it stands', ['undo', 'redo', 'transport.play']],
    ['with Play in between', ['undo', 'transport.play', 'transport.stop', 'redo', 'transport.play']],
  ])('and redo of a knob loop leave it where it lay against the notes, %s', async (_, steps) => {
    const play = async (commands) => {
      const sim = await freeLoop(note(0, 0.1), 1.5, { keepTurning: true })
      for (let step = 0; step <= 50; step++)
        sim.midi(4 + step * 0.02, `B0 4A ${byte(90 - Math.abs(step - 25))}`)
      perform(sim, [[7, 'transport.stop'], ...commands.map((command) => [8, command])])
      return [sim.engine.set.slots[0].entry, sim.heard(8.1, 12)]
    }
    const untouched = await play(['transport.play'])
    expect(untouched[0]).toBe(3)
    expect(await play(steps)).toEqual(untouched)
  })

  test('of a knob loop leaves a slot waiting to stop', async () => {
    const sim = await syncedLoop(note(0, 0.1), 2)
    sim.engine.updateSet({ keepTurning: true, scenes: [{ name: 'End', slots: [] }] })
    for (let step = 0; step <= 50; step++)
      sim.midi(3 + step * 0.02, `B0 4A ${byte(90 - Math.abs(step - 25))}`)
    perform(sim, [
      [5, { type: 'scene.launch', scene: 1 }],
      [5.5, 'undo'],
    ])
    expect([sim.phase(), sim.pattern().lanes.length]).toEqual(['stopping', 1])
  })

  test('brings a cleared loop back in phase', async () => {
    const sim = perform(await syncedLoop([...note(0, 0.1), ...note(1.5, 0.1)], 2), [
      [2.5, 'slot.clear'],
      [5.2, 'undo'],
    ])
    expect(onsets(sim.heard(2.5, 6.5))).toEqual([5.5, 6])
  })

  test('brings back the take that a new one replaced, even in mid-take', async () => {
    const sim = await freeLoop(note(0, 0.1), 1)
    const first = sim.pattern()
    perform(sim, [[2, 'slot.record'], ...note(3, 0.1, '50'), [3.5, 'undo']])
    expect(sim.pattern()).toBe(first)
    expect([...perform(sim, [[4, 'redo']]).pattern().lanes[0].pitches]).toEqual([0x50])
  })

  test('goes back 150 steps, and counts a drag as one', async () => {
    const sim = await freeLoop([[0, 'B0 4A 00']], 1)
    const take = sim.pattern()
    for (let move = 0; move < 450; move++) {
      sim.at(2, {
        type: 'lane.draw',
        lane: 'cc:1:74',
        points: [{ time: move / 500, value: 9 }],
        gesture: `drag ${Math.floor(move / 3)}`,
      })
    }
    for (let step = 0; step < 150; step++) sim.at(2, 'undo')
    expect(sim.pattern()).toBe(take)
    expect(sim.engine.live.history).toEqual({ undo: 'Record', redo: 'Draw' })
  })
})

describe('the undo', () => {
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
