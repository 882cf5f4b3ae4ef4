import { describe, expect, test } from 'vitest'
import { readNative } from '../../src/core/formats/native/read'
import { writeSet } from '../../src/core/formats/native/set-file'
import { count, recordLoop, simulateRig } from './rig'

describe('SysEx', () => {
  const KNOB = ['F0 41 32 00 05 0A F7', 'F0 41 32 00 05 5A F7']
  const ticked = () => simulateRig({ midi: { sysExInputs: ['Box'] } })

  test('is dropped unless it is ticked for that input', async () => {
    const rig = await ticked()
    rig.play(KNOB.join(), 0.5, 'Other')
    expect(rig.take()).toEqual([])
  })

  test('passes thru and loops, and a set that holds it says so when it is opened', async () => {
    const rig = await ticked()
    recordLoop(rig, () => rig.play(KNOB.join(), 0.5))
    rig.wait(1.9)
    expect(rig.sent.map(({ time, hex }) => [time, hex])).toEqual(
      count(0, 5).map((index) => [expect.closeTo(index / 2), KNOB[index % 2]]),
    )
    const { notes } = readNative([...writeSet(rig.engine.set)].join(''), 'Set')
    expect(notes).toEqual([expect.stringMatching(/Slot 1 holds SysEx/)])
  })

  test('is refused above 512 bytes', async () => {
    const rig = await ticked()
    rig.play([510, 511].map((size) => [0xf0, ...Array(size).fill(1), 0xf7]))
    expect(rig.sent.map(({ bytes }) => bytes.length)).toEqual([512])
    expect(rig.notices()).toEqual([expect.stringMatching(/more than 512 bytes/)])
  })

  test('does not circle through a cable', async () => {
    const rig = await ticked()
    rig.cables.push({ output: 'Synth', input: 'Box', latency: () => 0.003 })
    rig.play(KNOB.join(), 1)
    expect(rig.sent.length).toBeLessThan(15)
    expect(rig.notices()).toEqual([expect.stringMatching(/feedback/)])
  })
})
