import { expect, test } from 'vitest'
import { ChannelState } from '../../src/core/model/midi/channel-state'
import { bytesOf, hex } from '../support/engine'

test('resetting the controllers leaves volume and program in force', () => {
  const state = new ChannelState()
  for (const message of ['B0 07 20', 'C0 05', 'B0 01 40', 'B0 40 7F', 'E0 00 50', 'B0 79 00'])
    state.observe(bytesOf(message))
  expect(state.restate().map(hex)).toEqual(['B0 07 20', 'C0 05'])
})
