import fc from 'fast-check'
import { expect, test } from 'vitest'
import { AMOUNT, mapping, simulateRig, stuckNotes, synthWith } from './rig'

const pitch = fc.integer({ min: 60, max: 62 })
const input = fc.constantFrom('Box', 'Keys')
const message = fc.oneof(
  fc.tuple(fc.constantFrom(0x90, 0x90, 0x80, 0x91, 0x81), pitch, fc.constantFrom(0, 100)),
  fc.tuple(fc.constant(0xb0), fc.constantFrom(64, 74, 99, 6, 121, 123), fc.constantFrom(0, 127)),
)
const settings = fc.oneof(
  fc.record({ thru: fc.boolean() }),
  fc.record({ mainOutput: fc.constantFrom('Synth', 'Box', null) }),
  fc.record({ ignoredInputs: fc.subarray(['Box', 'Keys']) }),
  fc.record({ offsetMs: fc.constantFrom(0, 20, 400), rateLimit: fc.boolean() }).map(synthWith),
)
const command = fc.oneof(
  { weight: 2, arbitrary: fc.record({ type: fc.constant('midi.settings'), settings }) },
  fc.record({ type: fc.constantFrom('slot.record', 'slot.overdub') }),
  pitch.map((number) => ({
    type: 'midi.setMapping' as const,
    index: 0,
    mapping: mapping(AMOUNT, { kind: 'note', number }),
  })),
)
const step = fc.oneof(
  { weight: 8, arbitrary: fc.record({ message, input }) },
  { weight: 4, arbitrary: fc.record({ seconds: fc.constantFrom(0.01, 0.03, 0.4) }) },
  { weight: 4, arbitrary: fc.record({ command }) },
  fc.record({ plugged: fc.subarray(['Box', 'Keys']) }),
)

test('whatever is played, mapped, cabled and changed, no note outlasts the hands and the loops', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 120, size: 'max' }), fc.boolean(), async (steps, cabled) => {
      const rig = await simulateRig()
      if (cabled) rig.cables.push({ output: 'Synth', input: 'Return', latency: () => 0.002 })
      for (const each of steps) {
        if ('message' in each) rig.play([each.message], 0, each.input)
        else if ('seconds' in each) rig.wait(each.seconds)
        else if ('command' in each) rig.command(each.command)
        else rig.plug(each.plugged)
      }
      rig.plug(['Box', 'Keys'])
      rig.plug([])
      rig.command({ type: 'transport.stop' })
      // Long enough to find a cable behind the longest offset.
      rig.wait(4)
      expect(stuckNotes(rig.sent.splice(0))).toEqual([])
      rig.wait(1)
      expect(rig.sent).toEqual([])
    }),
    { seed: 1, numRuns: 150 },
  )
})
