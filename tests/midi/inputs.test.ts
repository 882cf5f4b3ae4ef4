import { describe, expect, test } from 'vitest'
import { AMOUNT, ccs, count, mapping, recordLoop, simulateRig, stuckNotes } from './rig'

describe('unmapped MIDI', () => {
  test.each([
    ['notes, both ways of releasing them', '90 3C 64, 80 3C 22, 90 3E 10, 90 3E 00'],
    ['program change and both aftertouches', 'C0 05, 90 3C 64, A0 3C 20, A0 3C 00, D0 30, D0 00, 80 3C 00'],
    ['a 14-bit fader, low byte first', 'B0 27 01, B0 07 01, B0 27 00, B0 07 00'],
    ['MPE', '91 3C 64, 92 3C 64, E1 00 50, E2 00 30, 81 3C 40, 82 3C 40, E1 00 40, E2 00 40'],
  ])('replays as it was played: %s', async (_name, messages) => {
    const rig = await simulateRig()
    recordLoop(rig, () => rig.play(messages, 0.1))
    rig.wait(messages.split(',').length * 0.1 - 0.01)
    expect(rig.take().slice(-messages.split(',').length).join(', ')).toBe(messages)
    rig.wait(messages.split(',').length * 0.1)
    // A program that has not changed is sent on the first pass only.
    expect(rig.take().join(', ')).toBe(messages.replace('C0 05, ', ''))
  })

  test('stopping in the middle of MPE notes leaves nothing over', async () => {
    const rig = await simulateRig()
    recordLoop(rig, () =>
      rig.play('91 3C 64, 92 3C 64, E1 00 50, E2 00 30, 81 3C 40, 82 3C 40, E1 00 40, E2 00 40', 0.1),
    )
    rig.wait(0.35)
    rig.take()
    rig.command({ type: 'slot.stop' })
    expect(rig.take().sort()).toEqual(['81 3C 40', '82 3C 40', 'E1 00 40', 'E2 00 40'])
  })

  test('two parameters are two lanes, restored in mid-loop behind their own selectors', async () => {
    const rig = await simulateRig()
    const [first, second] = ['B0 63 01, B0 62 20, B0 06 40', 'B0 63 01, B0 62 21, B0 06 41']
    rig.command({ type: 'slot.update', settings: { sync: 4 } })
    recordLoop(rig, () =>
      [first, second, 'B0 63 01, B0 62 20, B0 06 10, B0 62 21, B0 06 11'].forEach(
        (messages) => (rig.play(messages), rig.wait(0.66)),
      ),
    )
    rig.wait(1.9)
    expect(rig.engine.slot(1).pattern?.lanes).toHaveLength(2)
    rig.command({ type: 'transport.stop' })
    rig.take()
    rig.engine.clock.start(2)
    rig.wait(0.01)
    expect(rig.take().join(', ')).toBe(`${first}, ${second}`)
  })

  test('SysEx, active sensing and malformed messages neither begin a take nor enter it', async () => {
    const rig = await simulateRig()
    const noise = [
      [0xf0, 0x7e, 1, 0xf7],
      [0xf0, 1],
      [0xfe],
      [],
      [0x90],
      [0x3c, 0x64],
      [0x90, 200, 1],
      [0xf4],
      [0xb0, 1, 2, 3],
      [0xff],
    ]
    recordLoop(rig, () => {
      rig.play(noise, 0.01)
      expect(rig.phase()).toBe('armed')
      rig.play([[0x90, 60, 100], ...noise, [0x80, 60, 0]], 0.01)
    })
    rig.wait(0.115)
    expect(rig.take()).toEqual(['90 3C 64', '80 3C 00', '90 3C 64', '80 3C 00'])
  })

  test('all-notes-off releases that device alone, and is not recorded', async () => {
    const rig = await simulateRig()
    recordLoop(rig, () => {
      rig.play('90 40 64', 0.1, 'Keys')
      rig.play('90 3C 64, B0 7B 00', 0.1)
      expect(rig.take()).toEqual(['90 40 64', '90 3C 64', '80 3C 40'])
      rig.play('80 40 00', 0.1, 'Keys')
    })
    rig.wait(1)
    expect(rig.take()).not.toContain('B0 7B 00')
  })

  test('scripts hear every valid message but ticks and active sensing', async () => {
    const rig = await simulateRig({ mappings: [mapping(AMOUNT)] })
    const heard: unknown[] = []
    rig.engine.midiReceived.listen((port, bytes) => heard.push([port, bytes[0]]))
    rig.play('F8, FE, 90 3C, B0 10 01, F0 01 F7, FA')
    expect(heard).toEqual([0xb0, 0xf0, 0xfa].map((status) => ['Box', status]))
  })

  test('a flood with thru on is passed on and recorded whole, in order', async () => {
    const rig = await simulateRig()
    const flood = ccs(
      74,
      count(0, 19_999).map((index) => index % 128),
    )
    recordLoop(rig, () => rig.play(flood, 0.0001))
    expect(rig.sent.slice(0, flood.length).map(({ bytes }) => bytes)).toEqual(flood)
    expect(rig.engine.slot(1).pattern?.lanes[0]?.times).toHaveLength(flood.length)
    expect(rig.notices()).toEqual([])
  })
})

describe('ports that come and go', () => {
  test('unplugging releases the note and the pedal, and input works again on its return', async () => {
    const rig = await simulateRig()
    rig.play('90 3C 64, B0 40 7F', 0.1)
    rig.plug([])
    expect(stuckNotes(rig.sent)).toEqual([])
    expect(rig.take()).toContain('B0 40 00')
    rig.plug(['Box'])
    rig.play('90 3E 64')
    expect(rig.take()).toEqual(['90 3E 64'])
  })

  test('an input that is ignored lets go, and is not heard', async () => {
    const rig = await simulateRig()
    rig.play('90 3C 64', 0.1)
    rig.command({ type: 'midi.settings', settings: { ignoredInputs: ['Box'] } })
    rig.play('90 3E 64', 0.1)
    expect(stuckNotes(rig.sent)).toEqual([])
  })

  test('a mapping follows its device back, and leaves its twin alone', async () => {
    const rig = await simulateRig({ mappings: [mapping(AMOUNT)] })
    rig.plug(['Box #2'])
    rig.play('B0 10 40', 0, 'Box #2')
    rig.plug(['Box #2', 'Box'])
    rig.play('B0 10 7F')
    expect(rig.values()).toEqual([1])
    expect(rig.take()).toEqual(['B0 10 40'])
  })

  test('the monitor is bounded, and a busy output does not hide an input', async () => {
    const rig = await simulateRig()
    rig.engine.takeUpdate()
    rig.play(
      ccs(
        74,
        count(0, 999).map((index) => index % 128),
      ),
      0.001,
    )
    const update = rig.engine.takeUpdate()
    expect(update?.monitor?.length).toBeLessThan(200)
    expect(new Set(update?.monitor?.map(({ direction, port }) => `${direction} ${port}`))).toEqual(
      new Set(['in Box', 'out Synth']),
    )
    expect(update?.live?.midi?.lastInput).toBe('Box · ch 1 CC 74 = 103')
  })
})
