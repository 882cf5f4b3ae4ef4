import { describe, expect, test } from 'vitest'
import { followLeader } from './leader'

const SEEDS = Array.from({ length: 25 }, (_, seed) => seed)

describe('following a clock with ±2 ms of jitter', () => {
  test.each([40, 60, 97.3, 120, 140.07, 174, 200.11, 300.3])(
    'at %s BPM it reads the tempo and holds the beat',
    (bpm) => {
      for (const seed of SEEDS) {
        const leader = followLeader(seed + bpm * 100)
        leader.play(bpm, 8)
        expect(Math.abs(leader.clock.tempo - bpm)).toBeLessThan(0.1)
        leader.play(bpm, 16)
        expect(leader.worstError(1)).toBeLessThan(2)
        expect(leader.tempos.length).toBeLessThan(12)
      }
    },
  )

  test.each([
    [120, 140],
    [140, 120],
    [120, 121],
    [90, 180],
    [180, 60],
    [60, 200],
  ])('it settles within two beats of a step from %s to %s BPM', (from, to) => {
    for (const seed of SEEDS) {
      const leader = followLeader(seed + to * 100)
      leader.play(from, 8)
      leader.play(to, 2)
      expect(Math.abs(leader.clock.tempo / to - 1)).toBeLessThan(0.005)
      leader.play(to, 6)
      expect(leader.worstError(10)).toBeLessThan(2)
      expect(Math.abs(leader.clock.tempo - to)).toBeLessThan(0.1)
    }
  })

  test('it keeps up with a gradual change', () => {
    const leader = followLeader(1)
    for (let step = 0; step < 128; step++) leader.play(100 + step / 4, 1 / 4)
    expect(leader.worstError(2)).toBeLessThan(6)
    expect(leader.clock.tempo).toBeCloseTo(131.75, -0.5)
  })

  test('it never runs backwards or jumps, whatever the leader does', () => {
    for (const seed of SEEDS) {
      const leader = followLeader(seed, 0.01)
      leader.play(120, 1)
      leader.clock.jumped.listen(() => expect.unreachable())
      for (const bpm of [300, 20, 240, 45, 900, 60]) {
        for (let tick = 0; tick < 20 + seed; tick++) {
          leader.play(bpm, 1 / 24)
          expect(leader.clock.origin.bpm).toBeGreaterThan(0)
        }
      }
    }
  })

  test.each([
    ['one late tick', (time: number, tick: number) => (tick === 5 ? time + 0.015 : time)],
    ['a lost tick', (time: number, tick: number) => (tick === 5 ? null : time)],
    ['ten lost ticks', (time: number, tick: number) => (tick >= 5 && tick < 15 ? null : time)],
    [
      'ticks held up and delivered in a bunch',
      (time: number, tick: number) => time + Math.max(0, tick < 5 ? 0 : 12 - tick) / 48,
    ],
  ])('%s moves neither the beat nor the tempo', (_name, arrival) => {
    for (const seed of SEEDS) {
      const leader = followLeader(seed)
      leader.play(120, 8)
      leader.play(120, 4, arrival)
      expect(leader.worstError(1)).toBeLessThan(2)
      expect(leader.clock.tempo).toBeCloseTo(120, 1)
    }
  })

  test('when the clock vanishes it carries on, says so, and follows again', () => {
    const leader = followLeader(1)
    leader.play(100, 8)
    leader.play(100, 8, () => null)
    leader.clock.advanceTo(1 + 15.9 * 0.6)
    expect(leader.source.state).toBe('lost')
    expect(leader.notices).toEqual([expect.stringMatching(/“Drums”.*Carrying on at 100.0 BPM/)])
    expect(leader.clock.running).toBe(true)
    expect(leader.clock.beat).toBeCloseTo(15.9, 2)
    leader.play(100, 4)
    expect(leader.source.state).toBe('following')
    expect(leader.worstError(17)).toBeLessThan(2)
  })
})
