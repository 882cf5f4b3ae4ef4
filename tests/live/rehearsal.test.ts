import { expect, it } from 'vitest'
import { prepareScript } from '../../src/core/script/sandbox/prepare'
import { Sandbox } from '../../src/core/script/sandbox/sandbox'
import { warmUp } from '../../src/core/script/sandbox/warm-up'
import { rehearse } from '../../src/main/live/engine/rehearsal'

it('the rehearsal records keys and knobs into two loops, and nothing in it is refused', async () => {
  const engine = await rehearse()
  const kinds = engine.set.slots.flatMap(({ pattern }) =>
    pattern ? [pattern.lanes.map(({ kind }) => kind).sort()] : [],
  )
  expect(kinds).toEqual(Array(2).fill(['control', 'control', 'notes']))
  expect(engine.takeUpdate().notices).toBeUndefined()
})

it('the interpreter’s warm-up runs, and leaves nothing for the user’s script to find', async () => {
  const sandbox = await Sandbox.load()
  const calls = []
  const host = { answer: (...call) => void calls.push(call), milliseconds: () => 0 }
  const look = () => sandbox.evaluate(prepareScript('print(typeof line, typeof play)').code)
  warmUp(sandbox)
  expect([sandbox.wrecked, sandbox.halt]).toEqual([null, null])
  sandbox.host = host
  look()
  expect(JSON.stringify(calls.splice(0))).toContain('object function')
  sandbox.reset(host)
  look()
  expect(JSON.stringify(calls)).toContain('undefined undefined')
})
