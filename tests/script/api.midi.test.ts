import { describe, expect, test } from 'vitest'
import { play } from './play'

const sent = (script, end) => script.heard(0, end, 'script')

describe('MIDI out', () => {
  test('goes to the main output unless a port or an instrument is named', async () => {
    const script = await play(`
      midi.note(60); midi.cc(74, 200.2, 2); midi.cc(74, 127, 2); midi.send([0xf0, 1, 0xf7], 'Synth'); midi.note(36, 90, 1, 10, 'drums')`)
    expect(sent(script, 2)).toEqual([
      [0, '90 3C 64'],
      [0, 'B1 4A 7F'],
      [0, 'B1 4A 7F'],
      [0, 'F0 01 F7'],
      [0, '99 24 5A'],
      [0.25, '80 3C 00'],
      [1, '89 24 00'],
    ])
    expect(
      script
        .before(2, 'midi')
        .slice(2, 5)
        .map(({ to }) => to),
    ).toEqual([
      { kind: 'port', port: '', midiChannel: null },
      { kind: 'port', port: 'Synth', midiChannel: null },
      { kind: 'instrument', instrument: 'drums' },
    ])
  })

  test('send passes every kind of message as it is', async () => {
    const messages = [
      '90 3C 64',
      '90 3C 00',
      'E0 00 50',
      'C3 05',
      'D0 10',
      'B0 63 01',
      'B0 62 20',
      'B0 06 40',
      'B0 7B 00',
      'FA',
    ]
    const script = await play(
      messages.map((hex) => `midi.send([0x${hex.replaceAll(' ', ',0x')}])`).join('\n'),
    )
    expect(sent(script, 1).map(([, hex]) => hex)).toEqual(messages)
  })

  test.each(['transport.stop', 'script.stop', 'script.run', 'panic'])(
    'no note or pedal sticks after %s',
    async (command) => {
      const script = await play(
        `if (now() === 0) { midi.send([0x90, 60, 100]); midi.cc(64, 127); midi.note(62, 100, 2) }`,
      )
      script.at(1, command)
      const after = sent(script, 9)
        .slice(3)
        .map(([, hex]) => hex.replace(/^(80 ..) ..$/, '$1'))
      expect(after.sort()).toEqual(['80 3C', '80 3E', 'B0 40 00'])
    },
  )

  test.each([
    ['throws', 'missing()'],
    ['runs away', 'for (;;);'],
  ])('a task that %s lets go of the notes that it had sent', async (_, fault) => {
    const script = await play(`
      midi.send([0x90, 40, 100])
      clock.run(async () => { midi.send([0x90, 60, 100]); await clock.sleep(1); ${fault}; midi.send([0x80, 60, 0]) })`)
    expect(sent(script, 9)).toEqual([
      [0, '90 28 64'],
      [0, '90 3C 64'],
      [1, '80 3C 00'],
    ])
  })

  test('a re-run does not send an extra note', async () => {
    const script = await play(
      `clock.run(async () => { for (;;) { midi.note(60, 100, 0.5); await clock.sync(1) } })`,
    )
    script.rerun(0.3)
    expect(sent(script, 1.2)).toEqual([
      [0, '90 3C 64'],
      [0.5, '80 3C 00'],
      [1, '90 3C 64'],
    ])
  })
})

describe('input', () => {
  test('midi.event gets each message, and can pass it on', async () => {
    const script = await play(
      `midi.event = (message) => { print(message); if (message.type === 'cc') midi.send(message) }`,
    )
    for (const message of ['91 3C 64', '91 3C 00', 'B0 4A 10', 'E0 00 40']) script.midi(1, message)
    expect(script.texts().map((text) => JSON.parse(text))).toMatchObject([
      { type: 'note_on', note: 60, vel: 100, ch: 2, bytes: [0x91, 60, 100], port: 'Box' },
      { type: 'note_off', note: 60 },
      { type: 'cc', cc: 74, val: 16 },
      { type: 'pitchbend', val: 8192 },
    ])
    expect(sent(script, 2)).toEqual([[1, 'B0 4A 10']])
  })

  test('key and enc get the keys and encoders, and go on after an error', async () => {
    const script = await play(
      `function key(n, z) { print(n, z); if (z) missing() }\nconst enc = (n, delta) => print(n, delta)`,
    )
    script.key(1, 2, true)
    script.key(1, 2, false)
    script.turn(1, 3, -4)
    expect(script.texts()).toEqual(['2 1', '2 0', '3 -4'])
    expect(script.errors()).toMatchObject([{ line: 1 }])
  })
})
