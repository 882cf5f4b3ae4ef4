import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { streamOf } from '../../src/core/midi/output/streams'
import { isNoteOn } from '../../src/core/model/midi/message'
import { isAfter, nextSerial, ThruOffers } from '../../src/main/live/thru/offers'
import { hex } from '../support/engine'
import { leftHeld, loopingSet, pulse, toPort } from '../support/live-sets'
import { simulateLive } from './simulated'

const sweep = Array.from({ length: 10 }, (_, n) => ({ time: n * 0.01 + 0.005, bytes: [0xb0, 102, n] }))
const bend = [0x50, 0x40].map((high, n) => ({ time: n * 0.03 + 0.01, bytes: [0xe0, 0, high] }))
const loop = [...pulse(0.1), ...sweep, ...bend].sort((a, b) => a.time - b.time)

const mapping = (source, target = { kind: 'channel', name: 'bass.cutoff' }) => ({
  type: 'midi.setMapping',
  index: 0,
  mapping: { source: { port: null, midiChannel: 1, ...source }, target },
})
const slot = (settings, slot = 1) => ({ type: 'slot.update', slot, settings })
const settings = (settings) => ({ type: 'midi.settings', settings })
const output = (fields) => settings({ outputs: [{ port: 'Synth', ...fields }] })

/** Slot 1 plays to "Synth" and slot 2 to "Sampler". "Box" has been played once, so it has a route. */
async function ready(options?) {
  const live = await simulateLive(loopingSet(loop, 0.1, toPort('')), 0, options)
  live.command(0, slot({ destination: { ...toPort('Sampler'), midiChannel: 5 } }, 2))
  for (const message of ['B0 4A 01', 'E0 00 40', 'D0 00']) live.midi(0, message)
  live.until(1)
  live.sent.length = 0
  return live
}

/** Plays while the engine is held up, and gives what went out meanwhile. */
function playStalled(live, messages, port?) {
  const before = live.sent.length
  for (const message of messages.split(', ')) {
    live.arrive(message, port)
    live.stall(0.05)
  }
  return textOf(live.sent.slice(before))
}

const textOf = (sent) => sent.map(({ bytes }) => hex(bytes)).join(', ')
const catchUp = (live) => live.until(live.now() + 0.5)

describe('direct thru', () => {
  it.each([
    ['first', false, false],
    ['last', true, false],
    ['never, having failed', true, true],
  ])('wakes the engine for a message to which the sender gets %s', async (_, senderIsSlower, hasFailed) => {
    const live = await ready()
    live.senderIsSlower = senderIsSlower
    if (hasFailed) live.failSender()
    for (const message of ['90 3C 64', 'B0 4A 20', 'B0 4B 20', '80 3C 00']) {
      live.arrive(message)
      live.until(live.now() + 1e-6)
      expect(live.unanswered()).toBe(0)
    }
  })

  it('passes keys, knobs, bend and pressure while the engine is held up, each once, and the take has them', async () => {
    const live = await ready()
    const played = '90 3C 64, B0 4A 20, E0 00 50, D0 30, 90 40 50, 80 3C 10, 90 40 00, E0 00 40, D0 00'
    live.command(1, slot({ destination: toPort(''), sync: 0 }, 3))
    live.command(1, { type: 'slot.record', slot: 3 })
    expect(playStalled(live, played)).toBe(played)
    catchUp(live)
    expect(textOf(live.sent)).toBe(played)
    expect(live.sent.every(({ time, due }) => time === due)).toBe(true)
    live.command(2, { type: 'slot.record', slot: 3 })
    live.sent.length = 0
    live.until(2.9)
    expect(live.timesOf('90 40 50')[0] - live.timesOf('90 3C 64')[0]).toBeCloseTo(0.2, 6)
  })

  it('follows the selected slot to its port and channel, and a held key ends where it began', async () => {
    const live = await ready()
    live.midi(1, '90 3C 64')
    live.command(1.1, { type: 'slot.select', slot: 2 })
    expect(playStalled(live, '90 3E 64, 80 3E 00, 80 3C 00')).toBe('94 3E 64, 84 3E 00')
    catchUp(live)
    expect(live.sent.map(({ output }) => output)).toEqual(['Synth', 'Sampler', 'Sampler', 'Synth'])
    expect(leftHeld(live.sent)).toEqual([])
  })

  it.each(['B0 40 7F', 'C0 05', 'B0 00 01', 'B0 06 01', 'B0 4B 01', 'A0 3C 01'])(
    'leaves %s to the engine, and lets no key overtake it',
    async (message) => {
      const live = await ready()
      expect(playStalled(live, `${message}, 90 3C 64`)).toBe('')
      catchUp(live)
      expect(textOf(live.sent)).toBe(`${message}, 90 3C 64`)
    },
  )

  it('is not held back by a leader’s clock', async () => {
    expect(playStalled(await ready(), 'F8, FE, 90 3C 64')).toBe('90 3C 64')
  })

  it.each([
    ['thru is off', settings({ thru: false })],
    ['the input is ignored', settings({ ignoredInputs: ['Box'] })],
    ['the output has an offset', output({ offsetMs: 20 })],
    ['the output has a rate limit', output({ rateLimit: true })],
    ['a control is being learnt', { type: 'midi.learn', targets: [{ kind: 'knob', number: 1 }] }],
    ['the key is mapped', mapping({ kind: 'note', number: 60 })],
    ['keys transpose', slot({ keysTranspose: true })],
    ['the slot listens elsewhere', slot({ input: { port: 'Keys', midiChannel: null } })],
    ['the slot plays an instrument', slot({ destination: { kind: 'instrument', instrument: 'bass' } })],
    ['a script listens', { type: 'script.runBlock', source: 'midi.event = () => {}', firstLine: 1 }],
  ])('stands aside when %s', async (_, command) => {
    const live = await ready()
    await live.engine.prepareScripts()
    live.command(1, command)
    expect(playStalled(live, '90 3C 64')).toBe('')
  })

  it('leaves out a mapped knob only', async () => {
    const live = await ready()
    live.command(1, mapping({ kind: 'cc', number: 74 }))
    expect(playStalled(live, '90 3C 64, B0 4A 20')).toBe('90 3C 64')
  })

  it('takes back a key and a knob that the engine turns out to use for something else', async () => {
    const live = await ready()
    playStalled(live, '90 3C 64, B0 4A 20')
    live.obey({ type: 'slot.select', slot: 2 })
    catchUp(live)
    const on = (name) => textOf(live.sent.filter(({ output }) => output === name))
    expect(on('Synth')).toBe('90 3C 64, B0 4A 20, 80 3C 00, B0 4A 01')
    expect(on('Sampler')).toBe('94 3C 64, B4 4A 20')
  })

  it('sounds a key again that the engine takes to have come after Panic', async () => {
    const live = await ready()
    playStalled(live, '90 3C 64')
    live.obey('panic')
    catchUp(live)
    expect(textOf(live.sent)).toMatch(/^90 3C 64, .*80 3C 00, .*B0 7B 00, .*90 3C 64$/)
  })

  it('ends a key that was lost with the ports thread, and works with the next one', async () => {
    const live = await ready()
    playStalled(live, '90 3C 64')
    live.replacePortsThread()
    live.command(2, 'transport.stop')
    expect(playStalled(live, '90 3E 64')).toBe('90 3E 64')
    catchUp(live)
    expect(textOf(live.sent)).toBe('90 3C 64, 80 3C 00, 90 3E 64')
  })

  it('does not let one keyboard end the note of another', async () => {
    const live = await ready()
    live.midi(1, 'B0 4A 02', 'Keys')
    live.midi(1.1, '90 3C 64')
    live.until(1.2)
    expect(playStalled(live, '80 3C 00', 'Keys')).toBe('')
    catchUp(live)
    expect(leftHeld(live.sent)).toEqual(['note 60'])
  })

  it('goes no further than 256 messages ahead, and loses none', async () => {
    const live = await ready()
    const played = Array.from({ length: 700 }, (_, n) => hex([0xb0, 74, n % 100])).join(', ')
    expect(playStalled(live, played).split(', ')).toHaveLength(256)
    catchUp(live)
    expect(textOf(live.sent)).toBe(played)
  })

  it.each([0.001, 0.01, 0.03])(
    'lets no echo circle through a cable of %f s, which is still found',
    async (cable) => {
      const live = await ready()
      live.midi(1, 'B0 4A 02', 'Return')
      live.until(2)
      live.cable = cable
      live.sent.length = 0
      live.arrive('B0 4A 20')
      live.stall(0.2)
      expect(textOf(live.sent)).toBe('B0 4A 20')
      live.until(4)
      expect(live.engine.live.midi.loops).toEqual([{ output: 'Synth', input: 'Return' }])
      expect(live.sent.at(-1).time).toBeLessThan(3)
      expect(playStalled(live, '90 3C 64', 'Return')).toBe('')
    },
  )

  it('counts on past the largest serial', () => {
    const offers = ThruOffers.after(2 ** 31 - 1)
    const serial = nextSerial(offers.get('answered'))
    const [offer, read] = [{ route: 1, port: 2, outputChannel: 3, message: 4, time: 5 }, {}]
    offers.write(serial, offer)
    expect([isAfter(serial, offers.get('answered')), offers.read(serial, read), read]).toEqual([
      true,
      true,
      offer,
    ])
    offers.write(serial + 256, offer)
    expect(offers.read(serial, read)).toBe(false)
  })
})

describe('direct thru, against the engine alone', () => {
  const value = fc.constantFrom(0, 1, 64, 127)
  const message = fc
    .tuple(
      fc.oneof(
        { weight: 4, arbitrary: fc.tuple(fc.constantFrom(0x80, 0x90), fc.constantFrom(48, 60), value) },
        {
          weight: 3,
          arbitrary: fc.tuple(fc.constant(0xb0), fc.constantFrom(1, 33, 64, 74, 102, 121, 123), value),
        },
        { weight: 1, arbitrary: fc.tuple(fc.constantFrom(0xa0, 0xe0), fc.constantFrom(0, 60), value) },
        { weight: 1, arbitrary: fc.tuple(fc.constantFrom(0xc0, 0xd0), value) },
      ),
      fc.constantFrom(0, 0, 0, 1),
      fc.constantFrom('Box', 'Box', 'Box', 'Keys'),
    )
    .map(([[status, ...data], channel, port]) => ({ play: hex([status | channel, ...data]), port }))
  const wait = fc.record({
    seconds: fc.constantFrom(0, 0.001, 0.007, 0.045),
    stalled: fc.boolean(),
    senderIsSlower: fc.constantFrom(false, false, true),
    senderInterrupts: fc.boolean(),
  })
  const command = fc
    .constantFrom(
      'transport.toggle',
      'panic',
      'undo',
      'slot.record',
      { type: 'slot.select', slot: 1 },
      { type: 'slot.select', slot: 2 },
      { type: 'slot.overdub', slot: 1, on: true },
      { type: 'hand.control', target: { kind: 'cc', midiChannel: 1, number: 74 }, value: 9 },
      mapping({ kind: 'cc', number: 74 }),
      mapping({ kind: 'note', number: 60 }, { kind: 'slot', action: 'select', slot: 2 }),
      settings({ thru: false }),
      settings({ thru: true }),
      settings({ mainOutput: 'Sampler' }),
      output({ offsetMs: 20 }),
    )
    .map((command) => ({ command }))

  async function perform(steps, direct, playing) {
    const live = await ready({ direct })
    if (playing) live.command(1, 'transport.play')
    for (const [{ play, port, command }, { seconds, stalled, ...race }] of steps) {
      Object.assign(live, race)
      if (play) live.arrive(play, port)
      else tryCommand(live, command)
      if (stalled) live.stall(seconds)
      else live.until(live.now() + seconds)
    }
    live.until(live.now() + 0.0123)
    return live.sent
  }

  function tryCommand(live, command) {
    try {
      live.obey(command)
    } catch (error) {
      if (error.name !== 'UserError') throw error
    }
  }

  /** The keys that are down and the last value of each control. */
  function stateOf(sent) {
    const state = { 'Synth B0 4A': 'B0 4A 01', 'Synth E0': 'E0 00 40', 'Synth D0': 'D0 00' }
    for (const { output, bytes } of sent) {
      const isKey = bytes[0] < 0xa0
      const name = `${output} ${isKey ? streamOf(bytes) : hex(bytes.slice(0, bytes[0] < 0xc0 ? 2 : 1))}`
      if (isKey && !isNoteOn(bytes)) delete state[name]
      else state[name] = hex(bytes)
    }
    return state
  }

  const runs = { seed: Number(process.env.SEED ?? 16), numRuns: Number(process.env.RUNS ?? 150) }
  const stepsOf = (step) => fc.array(fc.tuple(step, wait), { maxLength: 60, size: 'max' })

  it('sends the very same messages while only the hands play', async () => {
    const property = fc.asyncProperty(stepsOf(message), async (steps) => {
      expect(textOf(await perform(steps, true, false))).toBe(textOf(await perform(steps, false, false)))
    })
    await fc.assert(property, runs)
  })

  it('leaves each device in the same state, whatever the loops and the window do meanwhile', async () => {
    const step = fc.oneof({ weight: 6, arbitrary: message }, { weight: 1, arbitrary: command })
    const property = fc.asyncProperty(stepsOf(step), fc.boolean(), async (steps, playing) => {
      expect(stateOf(await perform(steps, true, playing))).toEqual(
        stateOf(await perform(steps, false, playing)),
      )
    })
    await fc.assert(property, runs)
  })
})
