import { describe, expect, it } from 'vitest'
import { Ledger } from '../../src/main/live/sender/ledger'

describe('the ledger of an output', () => {
  it('tells another thread which notes, pedals, bends and clock to end, and nothing else', () => {
    const ledger = new Ledger()
    const ended = [
      [0x90, 60, 100],
      [0x80, 60, 64],
      [0x90, 61, 1],
      [0x90, 61, 0],
      [0xe1, 0, 80],
      [0xe1, 0, 64],
    ]
    const held = [[0xfa], [0xf8], [0x9f, 127, 1], [0xb2, 64, 127], [0xb2, 74, 90], [0xe3, 1, 64], [0xc0, 5]]
    for (const bytes of [...ended, ...held]) ledger.note(bytes)
    const releases = new Ledger(ledger.memory).releases()
    expect(releases).toEqual([[0xb2, 64, 0], [0xe3, 0, 64], [0x8f, 127, 0], [0xfc]])
    for (const bytes of releases) ledger.note(bytes)
    expect(ledger.releases()).toEqual([])
  })
})
