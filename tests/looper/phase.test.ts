import { describe, expect, test } from 'vitest'
import { bars, barsHeard, note, on, perform, reopened, syncedLoop, twoLoops, update } from './playing'

// Both loops have their tops at 16, 24, 32 … s.
const stop = [16.5, on('slot.stop', 2)]

describe('a slot that is stopped, and started in bar 2,', () => {
  test('joins at bar 3, and a scene stores that', async () => {
    const sim = perform(await twoLoops(), [stop, [18.7, on('slot.play', 2)]])
    expect(barsHeard(sim, 17, 25)).toEqual(['2 -', '3 3', '4 4', '1 1'])
    perform(sim, [
      [25, 'scene.add'],
      [25, 'transport.stop'],
      [30, { type: 'scene.launch', scene: 1 }],
    ])
    expect(barsHeard(sim, 30, 33)).toEqual(['1 1', '2 2'])
  })

  test('comes in from its top if it is set to', async () => {
    const sim = perform(await twoLoops({ launch: 'fromTop' }), [stop, [18.7, on('slot.play', 2)]])
    expect(barsHeard(sim, 19, 23)).toEqual(['3 1', '4 2'])
  })

  test('comes in from its top for a script, and keeps that place from then on', async () => {
    const sim = perform(await twoLoops(), [stop])
    sim.until(18.7)
    sim.engine.slot(2).start()
    perform(sim, [
      [21, on('slot.stop', 2)],
      [23, on('slot.play', 2)],
    ])
    expect(barsHeard(sim, 19, 25)).toEqual(['3 1', '4 -', '1 3'])
  })

  test('comes in from its top as a one-shot', async () => {
    const sim = perform(await twoLoops(), [
      stop,
      [17, update({ direction: 'oneShot' }, 2)],
      [18.7, on('slot.play', 2)],
    ])
    expect(barsHeard(sim, 19, 23)).toEqual(['3 1', '4 2'])
  })

  test('joins where the bar has moved to, if a leader locates meanwhile', async () => {
    const sim = perform(await twoLoops(), [stop, [18.7, on('slot.play', 2)]])
    sim.until(19)
    sim.engine.clock.jumpTo(sim.engine.clock.beat + 4)
    expect(barsHeard(sim, 19.5, 23)).toEqual(['4 4', '1 1'])
  })
})

describe('a stopped loop that lay a bar behind another', () => {
  const stopped = async () => perform(await twoLoops({}, 10), [[20.5, on('slot.stop', 2)]])
  const playAndJoin = (time) => [
    [time, 'transport.play'],
    [time + 1, on('slot.play', 2)],
  ]

  test('lies there again, also after Stop and Play and after opening', async () => {
    const sim = await stopped()
    expect(barsHeard(perform(await reopened(sim), playAndJoin(0)), 0, 5)).toEqual(['1 -', '2 1', '3 2'])
    perform(sim, [[21, 'transport.stop'], ...playAndJoin(30)])
    expect(barsHeard(sim, 30, 35)).toEqual(['1 -', '2 1', '3 2'])
  })

  test('and when it starts the transport', async () => {
    const sim = perform(await stopped(), [
      [21, 'transport.stop'],
      [30, on('slot.play', 2)],
    ])
    expect(barsHeard(sim, 30, 33)).toEqual(['1 4', '2 1'])
  })

  test('and so does its copy', async () => {
    const sim = perform(await stopped(), [
      [21, on('slot.duplicate', 2)],
      [23, on('slot.play', 3)],
    ])
    expect(barsHeard(sim, 23, 27)).toEqual(['1 4', '2 1'])
  })
})

test('a take that was closed by Stop joins as if it had played on', async () => {
  const sim = perform(await syncedLoop(bars(0, 0x30), 8), [
    [9, on('slot.record', 2)],
    ...bars(10, 0x40),
    [18.4, on('slot.stop', 2)],
    [21, on('slot.play', 2)],
  ])
  expect(barsHeard(sim, 21, 25)).toEqual(['4 3', '1 4'])
})

test('a loop that a change of speed has taken off the bar is put back by Play', async () => {
  const sim = perform(await twoLoops(), [
    [16.2, update({ speed: 1.5 }, 2)],
    [17.3, update({ speed: 1 }, 2)],
    [18.7, on('slot.play', 2)],
  ])
  expect(barsHeard(sim, 20, 23)).toEqual(['3 3', '4 4'])
})

test('a loop of three beats keeps its drift against the bar', async () => {
  const sim = perform(await syncedLoop(note(0, 0.1), 2), [
    [2.2, { type: 'slot.window', window: { start: 0, end: 3 } }],
    [3, 'slot.stop'],
    [3.2, 'slot.play'],
  ])
  expect(sim.heard(3, 5.1)).toEqual([[5, '90 3C 64']])
})

test('a long note that is half over where the loop joins is heard', async () => {
  const sim = perform(await syncedLoop(note(0, 3.5), 4), [
    [4.5, 'slot.stop'],
    [5, 'slot.play'],
  ])
  expect(sim.heard(5, 7.9)).toEqual([
    [5.95, '90 3C 64'],
    [7.5, '80 3C 00'],
  ])
})
