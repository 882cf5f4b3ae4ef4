import { describe, expect, test } from 'vitest'
import { followForAnHour, TEMPO } from './hour'
import { simulateNetwork, type Computer } from './network'

const views = (computers: Computer[], field: string) => computers.map(({ peer }) => peer.view[field])

function band(tempos: number[], options = {}) {
  const network = simulateNetwork(options)
  const computers = tempos.map((bpm) => {
    const computer = network.add(bpm)
    network.wait(3)
    return computer
  })
  return { ...network, computers }
}

describe('a session', () => {
  test('newcomers take the tempo and bar of the oldest, whose beat does not move', () => {
    const { computers, time } = band([97, 140, 60])
    expect(views(computers, 'tempo')).toEqual([97, 97, 97])
    expect(views(computers, 'peers')).toEqual([2, 2, 2])
    for (const computer of computers) expect(computer.beat()).toBeCloseTo((time.now * 97) / 60, 4)
  })

  test.each([1, 2, 3, 4, 5])('eight peers that begin together on a poor network agree (seed %i)', (seed) => {
    const { add, wait } = simulateNetwork({ seed, jitter: 0.02, loss: 0.1 })
    const computers = Array.from({ length: 8 }, (_, index) => (wait(0.07 * seed), add(90 + index)))
    wait(20)
    expect(new Set(views(computers, 'id')).size).toBe(1)
    expect(new Set(views(computers, 'tempo')).size).toBe(1)
    expect(views(computers, 'peers')).toEqual(Array(8).fill(7))
  })

  test('anybody changes the tempo, the last word stands, and the beat does not jump', () => {
    const { computers, wait } = band([97, 140, 60])
    for (const [index, computer] of computers.entries()) {
      const before = computer.beat()
      computer.setTempo(100)
      computer.setTempo(110 + index)
      expect(computer.beat()).toBeCloseTo(before, 4)
      wait(0.1)
      expect(views(computers, 'tempo')).toEqual(Array(3).fill(110 + index))
    }
  })

  test('a start reaches those who are there, but not one who comes later', () => {
    const { computers, add, wait } = band([97, 140])
    computers[0]!.setPlaying(true, 8)
    wait(1)
    const late = add(120)
    wait(2)
    expect(views([...computers, late], 'peerStartStop')).toEqual([
      null,
      { serial: 1, playing: true, beat: 8 },
      null,
    ])
    late.setPlaying(false)
    wait(0.1)
    expect(views(computers, 'peerStartStop')).toMatchObject([{ playing: false }, { playing: false }])
  })

  test('the others play on when the founder leaves, or vanishes', () => {
    const { computers, wait, time } = band([97, 140, 60])
    const [first, second, last] = computers
    first!.leave()
    wait(0.01)
    expect(last!.peer.view.peers).toBe(1)
    second!.plugged = false
    wait(4.5)
    expect(last!.peer.view.peers).toBe(1)
    wait(1)
    expect(last!.peer.view).toMatchObject({ peers: 0, tempo: 97 })
    expect(last!.beat()).toBeCloseTo((time.now * 97) / 60, 4)
  })

  test('one who was cut off comes back to the others’ tempo, though it founded the session', () => {
    const { computers, wait } = band([97, 140, 60])
    computers[0]!.plugged = false
    wait(7)
    computers[0]!.setTempo(180)
    computers[0]!.plugged = true
    wait(2)
    expect(views(computers, 'tempo')).toEqual([97, 97, 97])
    expect(views(computers, 'peers')).toEqual([2, 2, 2])
  })

  test('what was asked for alone is void once others are there', () => {
    const { computers, wait } = band([97, 140])
    const before = computers[0]!.peer.view
    computers[1]!.request({ type: 'skip', beats: 1, alone: true })
    computers[1]!.request({ type: 'tempo', bpm: 80, time: 0, alone: true })
    computers[1]!.request({ type: 'startStop', playing: true, beat: 0, alone: true })
    wait(1)
    expect(computers[0]!.peer.view).toEqual(before)
  })
})

describe('with 20 ms of jitter, 10 % loss and clocks 100 ppm apart', () => {
  test.each([
    [1, 100],
    [2, -100],
  ])('the clock stays within 3 ms for an hour, and never runs backwards (seed %i, %i ppm)', (seed, ppm) => {
    const { worstMs, slowestBpm, ...end } = followForAnHour(seed, ppm)
    expect(worstMs).toBeLessThan(3)
    expect(end).toEqual({ jumps: 0, peers: 1, tempo: TEMPO })
    expect(slowestBpm).toBeGreaterThan(TEMPO - 2)
  })
})
