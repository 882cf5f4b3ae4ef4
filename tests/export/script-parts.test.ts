import { expect, test } from 'vitest'
import { scriptParts } from '../../src/core/engine/export/script-parts'
import { emptySet } from '../../src/core/model/set/set'

test.each([
  ['// midi.cc(1, 2)', []],
  ["midi.note(60, 100, 1, 1, 'bass')", []],
  ["const m = midi; m.cc(1, 2); m.cc(1, 2, 1, 'Synth')", [null, 'Synth']],
  ['clock.run(async () => { await clock.sleep(3); midi.cc(1, 2) })', [null]],
  ['clock.run(async () => { await clock.sleep(5); midi.cc(1, 2) })', []],
])('in four seconds, %s plays to %j', async (script, ports) => {
  const parts = await scriptParts({ ...emptySet(), script }, { kind: 'set' }, 4)
  expect(parts.map(({ port }) => port)).toEqual(ports)
})
