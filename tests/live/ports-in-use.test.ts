import { expect, it, vi } from 'vitest'
import { createEngine } from '../../src/core/engine/engine'
import { DEFAULT_MAPPING_OPTIONS } from '../../src/core/model/set/mapping'
import { emptySet } from '../../src/core/model/set/set'
import { PortsInUse } from '../../src/main/live/engine/ports-in-use'

async function play(fields) {
  const engine = await createEngine({ set: { ...emptySet(), ...fields } })
  const onNewOutput = vi.fn()
  const inUse = new PortsInUse(engine, onNewOutput)
  engine.command({ type: 'transport.play' })
  engine.advanceTo(1)
  return { engine, inUse, onNewOutput }
}

const mmcFrom = (port) => [
  {
    ...DEFAULT_MAPPING_OPTIONS,
    source: { port, midiChannel: null, kind: 'mmc', number: 1, encoding: 'absolute' },
    target: { kind: 'channel', name: 'x' },
  },
]

it.each([
  [{}, []],
  [{ midi: { ...emptySet().midi, sysExInputs: ['A'] }, mappings: mmcFrom('B') }, ['A', 'B']],
  [{ mappings: mmcFrom(null) }, 'all'],
  [{ script: '// no sysex, and no midi.event here' }, []],
  [{ script: 'const m = midi; m.event = print' }, 'all'],
])(
  'takes SysEx where it is ticked, mapped as MMC or listened for by the script (%#)',
  async (fields, sysEx) => {
    expect((await play(fields)).inUse.inputs.sysEx).toEqual(sysEx)
  },
)

it('keeps the outputs that the script has sent to, and not those that it only mentions', async () => {
  const script =
    "// not to Box\nfor (const n of [1, 2]) midi.cc(n, 2, 1, 'Syn' + 'th')\nmidi.note(60, 1, 1, 1, 'bass')"
  const { inUse, onNewOutput } = await play({ script })
  expect(inUse.outputs).toEqual(['Synth'])
  expect(onNewOutput).toHaveBeenCalledOnce()
})

it('remembers what a script needed until another set is opened, so that no port is reopened in mid-show', async () => {
  const { engine, inUse } = await play({ script: "midi.event = print; midi.cc(1, 2, 1, 'Synth')" })
  expect([inUse.inputsAreStale, inUse.inputs.sysEx, inUse.inputsAreStale]).toEqual([true, 'all', false])
  engine.command({ type: 'script.stop' })
  expect([inUse.inputs.sysEx, inUse.outputs]).toEqual(['all', ['Synth']])
  engine.open(emptySet())
  expect([inUse.inputs.sysEx, inUse.outputs]).toEqual([[], []])
})
