import { describe, expect, test } from 'vitest'
import { countEvents } from '../../src/core/model/pattern/pattern'
import { mapping, simulateRig } from './rig'

async function pedalBoard(encoding: 'absolute' | 'latching') {
  const rig = await simulateRig({
    mappings: [mapping({ kind: 'slot', action: 'footswitch', slot: null }, { encoding })],
  })
  let on = false
  function tap(times = 1) {
    for (let done = 0; done < times; done++) {
      on = !on
      if (encoding === 'absolute') rig.play('B0 10 7F, B0 10 00', 0.1)
      else rig.play(on ? 'B0 10 7F' : 'B0 10 00', 0.2)
    }
    rig.wait(0.5)
    return rig.phase()
  }
  function note(pitch: string) {
    rig.play(`90 ${pitch} 64, 80 ${pitch} 00`, 0.2)
  }
  function hold(meanwhile = () => {}) {
    rig.play('B0 10 7F')
    meanwhile()
    rig.wait(1.5)
    rig.play('B0 10 00', 0.5)
    return rig.phase()
  }
  /** Leaves a loop of one note playing, with another overdubbed. */
  function buildLoop() {
    const phases = [tap()]
    note('3C')
    phases.push(tap(), tap())
    note('40')
    return [...phases, tap()]
  }
  return {
    tap,
    note,
    hold,
    buildLoop,
    phase: rig.phase,
    events: () => countEvents(rig.engine.slot(1).pattern),
  }
}

describe('one footswitch', () => {
  test.each(['absolute', 'latching'] as const)(
    '%s: records, overdubs, stops, plays and clears',
    async (encoding) => {
      const { tap, buildLoop, events } = await pedalBoard(encoding)
      expect(buildLoop()).toEqual(['armed', 'playing', 'overdubbing', 'playing'])
      expect([tap(2), events(), tap(), tap(3)]).toEqual(['stopped', 2, 'playing', 'empty'])
    },
  )

  test('a hold undoes the last overdub and plays on, whatever is played meanwhile', async () => {
    for (const playsMeanwhile of [false, true]) {
      const { hold, note, buildLoop, events } = await pedalBoard('absolute')
      buildLoop()
      expect([hold(() => playsMeanwhile && note('43')), events()]).toEqual(['playing', 1])
    }
  })

  test('a hold undoes the overdub in progress, and clears a stopped slot', async () => {
    const { tap, hold, note, buildLoop, events } = await pedalBoard('absolute')
    buildLoop()
    tap()
    note('43')
    expect([hold(), events()]).toEqual(['playing', 2])
    expect([tap(2), hold()]).toEqual(['stopped', 'empty'])
  })

  test('a foot that rests on the switch does not cost the take', async () => {
    const { hold, note, events } = await pedalBoard('absolute')
    expect([hold(() => note('3C')), hold(), events()]).toEqual(['recording', 'playing', 1])
  })
})
