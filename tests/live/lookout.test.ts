import { describe, expect, it } from 'vitest'
import { openAlarms } from '../../src/main/live/lookout/alarms'
import { keepLookout } from '../../src/main/live/lookout/lookout'
import { Sleeper } from '../../src/main/live/sender/sleeper'

const SENDER = 77

/** The sender is late once for each number in `lateFor`, and gets a core after that many moves. */
function watch(allowed: number[], lateFor: number[]) {
  const dismissed = new Int32Array(1)
  const masks = { [SENDER]: allowed, 0: allowed }
  const seen = { whileAsleep: [], moves: [] }
  let movesLeft = 0
  const alarms = {
    isRinging(_alarm, ms) {
      if (ms === 0) return movesLeft > 0
      seen.whileAsleep.push({ sender: masks[SENDER], lookout: masks[0] })
      movesLeft = lateFor.shift() ?? 0
      if (movesLeft > 0) seen.moves.push(0)
      else dismissed[0] = 1
      return movesLeft > 0
    },
    silence: () => (movesLeft = 0),
  }
  const cores = {
    allowed: (threadId) => masks[threadId],
    confine(threadId, mask) {
      masks[threadId] = mask
      if (threadId !== SENDER || movesLeft === 0) return
      movesLeft--
      seen.moves[seen.moves.length - 1]++
    },
    pause() {},
  }
  keepLookout({ alarm: 3, threadId: SENDER, dismissed }, alarms, cores)
  return { ...seen, inTheEnd: masks[SENDER] }
}

describe('the lookout', () => {
  it('sleeps on the cores that the sender is not on, and gives them up to it when it is late', () => {
    const { whileAsleep, moves, inTheEnd } = watch([0, 1, 4, 5, 6], [1, 2])
    const [some, others] = [
      [1, 5],
      [0, 4, 6],
    ]
    expect(whileAsleep).toEqual([
      { sender: some, lookout: others },
      { sender: others, lookout: some },
      { sender: others, lookout: some },
    ])
    expect(moves).toEqual([1, 2])
    expect(inTheEnd).toEqual([0, 1, 4, 5, 6])
  })

  it('gives up on a sender that hangs in a driver, and helps again the next time', () => {
    expect(watch([0, 1], [Infinity, 1]).moves).toEqual([25, 1])
  })

  it('leaves a sender alone that has only one core', () => {
    expect(watch([2], [1])).toEqual({ whileAsleep: [], moves: [], inTheEnd: [2] })
  })

  it('is told the length of each of the sender’s sleeps, before it begins', () => {
    const calls = []
    const sleeper = new Sleeper(() => 1, { wait: (seconds) => calls.push(['wait', seconds]), rest() {} }, 0)
    sleeper.lookout = { expectIn: (seconds) => calls.push(['expect', seconds]), dismiss() {} }
    sleeper.sleepUntil(1.5)
    const seconds = expect.closeTo(0.5, 3)
    expect(calls).toEqual([
      ['expect', seconds],
      ['wait', seconds],
    ])
  })
})

it.runIf(process.platform === 'linux')(
  'an alarm of the kernel rings until it is set again or silenced',
  () => {
    const alarms = openAlarms()
    const alarm = alarms.create()
    const rings = () => [alarms.isRinging(alarm, 60_000), alarms.isRinging(alarm, 0)]
    alarms.set(alarm, 0.001)
    expect(rings()).toEqual([true, true])
    alarms.set(alarm, 600.5)
    expect(alarms.isRinging(alarm, 5)).toBe(false)
    alarms.silence(alarm)
    alarms.set(alarm, 0.001)
    expect(rings()).toEqual([true, true])
    alarms.silence(alarm)
    expect(alarms.isRinging(alarm, 0)).toBe(false)
  },
)
