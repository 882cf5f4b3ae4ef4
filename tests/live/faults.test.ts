import { expect, it } from 'vitest'
import { UserError } from '../../src/core/util/user-error'
import { Faults } from '../../src/main/live/engine/faults'
import { failureReported } from '../../src/main/threads/supervisor'

it('reports every refusal, but a recurring fault only now and then', () => {
  const logged = []
  const stopLogging = failureReported.listen((line) => logged.push(line))
  const texts: string[] = []
  let now = 0
  const faults = new Faults(
    ({ text }) => texts.push(text),
    () => now,
  )
  for (; now < 15; now++) faults.report(new TypeError('x is undefined'))
  faults.report(new UserError('The slot is empty.'))
  faults.report(new UserError('The slot is empty.'))
  const fault = expect.stringContaining('x is undefined')
  expect(texts).toEqual([fault, fault, 'The slot is empty.', 'The slot is empty.'])
  expect(logged).toEqual([fault, fault])
  stopLogging()
})
