import { describe, expect, test } from 'vitest'
import { planBounce } from '../../src/core/engine/bounce/plan'
import { exportOptionsSchema } from '../../src/core/model/contract/export'
import { NO_OSC, readPeers } from '../../src/core/model/contract/osc-settings'
import { freshSet } from '../../src/core/model/set/knobs'
import { mappingSchema } from '../../src/core/model/set/mapping'
import { profileMappingSchema } from '../../src/core/model/set/profile'
import { channel, OSC_ON, oscMapping, reopened, simulateSurface, thereAndBack } from './surface'

const DRY = channel('keys.dry')
const FADER = oscMapping('/fader', DRY)
const METRONOME = { kind: 'global', action: 'metronome' }
const learn = (surface, ...targets) => surface.at(surface.engine.clock.now, { type: 'midi.learn', targets })
const sources = ({ engine }) => engine.set.mappings.map(({ source }) => source)
const span = (values) => Math.max(...values) - Math.min(...values)

describe('a surface', () => {
  test('a fader takes a free knob, keeps turning, and is moved by its loop', async () => {
    const surface = await simulateSurface({ keepTurning: true })
    surface.at(0, 'transport.play')
    surface.move(1, 1, '/1/fader1', thereAndBack)
    expect(surface.engine.set.mappings).toMatchObject([
      { source: { kind: 'osc', address: '/1/fader1' }, target: { kind: 'knob', number: 1 } },
    ])
    expect(surface.notices()[0]).toContain('/1/fader1 now turns knob 1')
    expect(surface.valuesAt('/1/fader1', 0, 2.39)).toEqual([])
    const looped = surface.valuesAt('/1/fader1', 6, 10)
    expect(Math.max(...looped)).toBeCloseTo(0.8, 1)
    expect(span(looped)).toBeGreaterThan(0.5)
  })

  test('floats keep their resolution, stay in range, and have their middle at 0.5', async () => {
    const surface = await simulateSurface({ mappings: [FADER, oscMapping('/pan', channel('keys.pan'))] })
    const dryAfter = (value) => (surface.send(1, '/fader', value), surface.engine.channelValue('keys.dry'))
    expect(dryAfter(0.50001)).toBeCloseTo(50.001, 4)
    expect([dryAfter(7), dryAfter(-1), dryAfter(0.25), dryAfter(NaN), dryAfter('text')]).toEqual([
      100, 0, 25, 25, 25,
    ])
    for (const position of [0.75, 0.5]) surface.send(1, '/pan', position)
    expect(surface.engine.channelValue('keys.pan')).toBe(0)
  })

  test('whole numbers get a scale, which grows, and are answered in kind', async () => {
    const surface = await simulateSurface()
    learn(surface, DRY)
    surface.move(0, 0.4, '/pot', (along) => Math.round(along * 100))
    expect(sources(surface)).toMatchObject([{ address: '/pot', max: 127 }])
    surface.send(1, '/pot', 1023)
    surface.at(2, 'transport.play')
    surface.send(2, '/param/keys.dry', 50)
    surface.until(3)
    expect(surface.sent.at(-1)).toMatchObject({ address: '/pot', args: [512], hasIntegers: true })
  })

  test('Learn takes the axis of an XY pad that moved, and both numbers go back together', async () => {
    const surface = await simulateSurface({ mappings: [oscMapping('/xy', channel('keys.delay'))] })
    learn(surface, DRY)
    surface.move(0, 0.5, '/xy', (along) => [0.25 + along / 100, 0.1 + along / 2])
    expect(sources(surface).map(({ number }) => number)).toEqual([0, 1])
    surface.send(1, '/xy', 0.25, 0.5)
    surface.at(2, 'transport.play')
    surface.send(3, '/param/keys.dry', 75)
    surface.until(4)
    expect(surface.sent.at(-1).args).toEqual([0.25, 0.75])
  })

  test('an XY pad takes two free knobs, and a button none', async () => {
    const surface = await simulateSurface()
    for (let press = 0; press < 8; press++) surface.send(press / 10, '/push', 1 - (press % 2))
    surface.move(1, 0.5, '/xy', (along) => [0.1 + along / 2, 0.9 - along / 3])
    expect(sources(surface).map(({ address, number }) => address + number)).toEqual(['/xy0', '/xy1'])
  })

  test('a fader’s touch message is not learned in its place', async () => {
    const surface = await simulateSurface()
    learn(surface, DRY)
    surface.send(0, '/fader/z', 1)
    surface.move(0.5, 0.5, '/fader', thereAndBack)
    surface.send(1.1, '/fader/z', 0)
    expect(sources(surface)).toMatchObject([{ address: '/fader' }])
  })

  test.each([
    [1, 0],
    [true, false],
  ])('a button that sends %s and %s works an action, and is lit', async (down, up) => {
    const surface = await simulateSurface()
    surface.at(0, 'transport.play')
    learn(surface, METRONOME)
    ;[down, up, down, up].forEach((value, index) => surface.send(1 + index / 4, '/push', value))
    expect(surface.engine.set.metronome).toBe(true)
    expect(surface.valuesAt('/push', 1.75, 3)).toEqual([down])
    surface.send(3, '/push', down)
    expect(surface.engine.set.metronome).toBe(false)
  })

  test('a quick second press is not taken for an echo of the light', async () => {
    const surface = await simulateSurface({ mappings: [oscMapping('/push', METRONOME)] })
    surface.at(0, 'transport.play')
    const states = [1, 1.25, 1.5, 1.75].map((time) => {
      surface.send(time, '/push', 1)
      surface.send(time + 0.08, '/push', 0)
      return surface.engine.set.metronome
    })
    expect(states).toEqual([true, false, true, false])
  })

  test('a surface that is opened in mid-show is sent its values at its first touch, and only then', async () => {
    const surface = await simulateSurface({ mappings: [FADER, oscMapping('/send', channel('keys.delay'))] })
    surface.at(0, 'transport.play')
    surface.move(5, 2, '/send', (along) => along)
    expect(surface.valuesAt('/fader', 1, 9)).toEqual([1])
  })

  test('an XY pad of which one axis is learned is still sent two numbers', async () => {
    const surface = await simulateSurface({ midi: { ...freshSet().midi, autoAssign: false } })
    learn(surface, DRY)
    surface.move(0, 0.1, '/xy', (along) => [0.1 + along / 2, 0.25])
    surface.at(2, 'transport.play')
    surface.until(3)
    expect(surface.sent).toMatchObject([{ address: '/xy', args: [1, 0.25] }])
  })

  test('a button that is held when OSC is turned off is let go', async () => {
    const hold = oscMapping('/hold', { kind: 'global', action: 'holdKeepTurning' })
    const { engine, send } = await simulateSurface({ mappings: [hold] })
    send(1, '/hold', 1)
    expect(engine.live.turning.held).toBe(true)
    engine.setOscStatus(NO_OSC)
    expect(engine.live.turning.held).toBe(false)
  })

  test.each([0.001, 0.05, 0.6])('a peer that echoes after %s s changes nothing', async (echo) => {
    const [plain, echoed] = await Promise.all(
      [{}, { echo }].map(async (peer) => {
        const mappings = [FADER, oscMapping('/push', METRONOME)]
        const surface = await simulateSurface({ keepTurning: true, mappings }, peer)
        surface.at(0, 'transport.play')
        surface.move(1, 1, '/fader', (along) => Math.min(1, 1.2 * Math.sin(Math.PI * along)))
        surface.send(6, '/push', 1)
        surface.send(6.1, '/push', 0)
        return { values: surface.valuesAt('/fader', 5, 12), isOn: surface.engine.set.metronome }
      }),
    )
    expect(plain.values).toContain(1)
    expect(plain.isOn).toBe(true)
    expect(echoed).toEqual(plain)
  })

  test('the slow echo of a fader that counts in whole numbers does not stop its loop', async () => {
    const mappings = [oscMapping('/pot', DRY, { max: 127 })]
    const surface = await simulateSurface({ keepTurning: true, mappings }, { echo: 0.3 })
    surface.at(0, 'transport.play')
    surface.move(1, 1, '/pot', (along) => Math.round(127 * thereAndBack(along)))
    expect(span(surface.valuesAt('/pot', 10, 14))).toBeGreaterThan(64)
  })

  test('OSC and a MIDI knob can both work one target', async () => {
    const midi = mappingSchema.parse({ source: { kind: 'cc', number: 16 }, target: DRY })
    const surface = await simulateSurface({ mappings: [midi] })
    learn(surface, DRY)
    surface.move(0, 0.5, '/fader', thereAndBack)
    expect(sources(surface).map(({ kind }) => kind)).toEqual(['cc', 'osc'])
  })

  test('it cannot run the script, through a set’s mapping or through Learn', async () => {
    const run = { kind: 'global', action: 'runScript' }
    const surface = await simulateSurface({ script: 'print(1)', mappings: [oscMapping('/run', run)] })
    surface.send(1, '/run', 1)
    learn(surface, run)
    surface.send(2, '/other', 1)
    expect(surface.engine.live.script.running).toBe(false)
    expect(sources(surface)).toHaveLength(1)
    expect(surface.notices()).toEqual([expect.stringContaining('OSC cannot run the script')])
  })
})

describe('an address as a target', () => {
  const OPACITY = channel('osc:/opacity')

  async function loopOnOpacity(peer = {}) {
    const surface = await simulateSurface(
      { keepTurning: true, mappings: [oscMapping('/fader', OPACITY)] },
      peer,
    )
    surface.at(0, 'transport.play')
    surface.move(1, 1, '/fader', thereAndBack)
    surface.until(8)
    surface.engine.flush()
    return surface
  }

  test('each value of a lane is sent with its own time, and its echo takes no knob', async () => {
    const surface = await loopOnOpacity({ echo: 0.01 })
    const played = surface.events.filter((event) => event.channel === OPACITY.name)
    expect(played.filter(({ from }) => from.startsWith('slot')).length).toBeGreaterThan(50)
    expect(surface.sent.filter(({ address }) => address === '/opacity')).toMatchObject(
      played.map(({ time, value }) => ({ time, args: [Math.fround(value)] })),
    )
    expect(sources(surface)).toHaveLength(1)
  })

  test('a saved set sends nothing until Play, and its bounce holds no OSC', async () => {
    const set = reopened((await loopOnOpacity()).engine.set)
    const surface = await simulateSurface(set)
    surface.send(1, '/fader', 0.3)
    surface.until(3)
    expect(surface.sent).toEqual([])
    surface.at(3, 'transport.play')
    expect(span(surface.valuesAt('/opacity', 4, 8))).toBeGreaterThan(0.5)

    surface.engine.open(set)
    surface.send(9, '/fader', 0.3)
    expect(surface.valuesAt('/opacity', 8.01, 10)).toEqual([])
    const options = exportOptionsSchema.parse({
      source: { kind: 'set' },
      length: null,
      sampleRate: 48000,
      bitDepth: 16,
      tail: 'cut',
      stems: false,
      normalise: false,
    })
    expect(JSON.stringify((await planBounce({ set, options })).performance)).not.toContain('osc:')
  })

  test('a macro and a scene reach it', async () => {
    const macros = [{ name: 'open', targets: [{ target: OPACITY, from: 0.25, to: 0.75, curve: 0 }] }]
    const set = reopened(freshSet(), {
      macros,
      scenes: [{ name: 'Dark', slots: [], values: { 'osc:/hue': 0.125 } }],
    })
    const surface = await simulateSurface(set)
    surface.at(0, 'transport.play')
    surface.send(1, '/param/macro.open', 100)
    surface.at(1, { type: 'scene.launch', scene: 1 })
    expect(surface.valuesAt('/opacity', 1, 6).at(-1)).toBe(0.75)
    expect(surface.valuesAt('/hue', 1, 6).at(-1)).toBe(0.125)
  })

  test('nothing is sent while OSC is off, and everything once it is on', async () => {
    const surface = await simulateSurface({ channels: { 'osc:/hue': 0.5 }, mappings: [FADER] })
    surface.engine.setOscStatus(NO_OSC)
    surface.at(0, 'transport.play')
    surface.until(1)
    expect(surface.sent).toEqual([])
    surface.engine.setOscStatus(OSC_ON)
    surface.until(2)
    expect(surface.sent).toMatchObject([
      { address: '/hue', args: [0.5] },
      { address: '/fader', args: [1] },
    ])
  })
})

describe('as on norns', () => {
  async function run(script, peer = {}) {
    const surface = await simulateSurface({ script }, peer)
    surface.at(0, 'transport.play')
    const printed = () => surface.events.flatMap((event) => event.text ?? [])
    return { ...surface, printed }
  }

  test('/param takes real units, within the range, and says when a name is wrong', async () => {
    const { engine, send, notices } = await simulateSurface()
    send(1, '/param/bass.cutoff', 400)
    send(1, '/params/keys.dry', 1e9)
    send(1, '/param/clock_tempo', 97)
    for (const value of [1, 2, 3]) send(1, '/param/bass.cutof', value)
    expect([engine.channelValue('bass.cutoff'), engine.channelValue('keys.dry'), engine.clock.tempo]).toEqual(
      [400, 100, 97],
    )
    expect(notices()).toEqual([expect.stringContaining('no channel called “bass.cutof”')])
    expect(engine.set.mappings).toEqual([])
  })

  test('a script gets its params, triggers, own channels, keys and encoders', async () => {
    const { send, printed, notices } = await run(`
      params.add({ type: 'number', id: 'steps', min: 1, max: 16, action: (n) => print('steps', n) })
      params.add({ type: 'trigger', id: 'go', action: () => print('go') })
      function key(n, z) { print('key', n, z, chnget('own')) }
      function enc(n, d) { print('enc', n, d) }`)
    send(1, '/param/steps', 99)
    send(2, '/param/go', 1)
    send(3, '/param/go')
    send(4, '/param/own', 440)
    send(4, '/remote/key', 3, 1)
    send(4, '/remote/enc', 2, -1)
    send(4, '/remote/key', 4, 1)
    expect(printed()).toEqual(['steps 16', 'go', 'go', 'key 3 1 440', 'enc 2 -1'])
    expect(notices()).toEqual([expect.stringContaining('/remote/key takes 1, 2 or 3')])
  })

  test('osc.event hears every message, and what it sends on does not come round again', async () => {
    const surface = await run(
      `osc.event = (path, args, from) => { print(path, args.join(), from.join()); osc.send(['elsewhere', 1], path, args) }`,
      { echo: 0.01 },
    )
    surface.send(1, '/say', 'bang', 2, true, null)
    surface.move(2, 0.2, '/fader', thereAndBack)
    surface.until(5)
    expect(surface.printed()[0]).toBe('/say bang,2,true, 127.0.0.1,9000')
    expect(surface.sent[0]).toMatchObject({ address: '/say', args: ['bang', 2, true, null] })
    expect([surface.printed().length, surface.sent.length]).toEqual([12, 12])
    expect(sources(surface)).toEqual([])
  })

  test('a finger that goes back over values which a script has reflected is still heard', async () => {
    const surface = await run(`osc.event = (path, args) => { print(args[0]); osc.send(null, path, args) }`)
    surface.move(1, 0.8, '/fader', (along) => Math.round(20 - Math.abs(40 * along - 20)) / 32)
    expect(surface.printed().length).toBeGreaterThanOrEqual(40)
    expect(surface.printed().at(-1)).toBe('0')
  })

  test('a script is not taken for a runaway when messages come as fast as they can', async () => {
    const { send, printed } = await run(`
      let [events, actions] = [0, 0]
      params.add({ type: 'number', id: 'n', min: 0, max: 9999, action: () => actions++ })
      osc.event = () => events++
      function key() { print(events, actions) }`)
    for (let n = 1; n <= 600; n++) send(1 + Math.floor(n / 8) / 256, '/param/n', n)
    send(2, '/remote/key', 1, 1)
    expect(printed()).toEqual(['601 600'])
  })

  test('a param gives an address another range', async () => {
    const surface = await run(
      `params.add_control('osc:/freq', 'Pitch', controlspec.FREQ); params.set('osc:/freq', 880)`,
    )
    expect(surface.valuesAt('/freq', 0, 1).at(-1)).toBe(880)
  })

  test.each([
    [`osc.send(null, 'level', [1])`, "osc.send: path must be an address such as '/level', not 'level'"],
    [`osc.send(null, '/a', 1)`, 'osc.send: args must be an array, not 1'],
    [`osc.send(null, '/a', [NaN])`, 'args[0] must be a number, a text, true, false or null, not NaN'],
    [`osc.send(null, '/a', ['x'.repeat(5000)])`, 'args may hold 128 values and 4096 characters'],
    [`var osc; print(osc); osc = 3; print(osc)`, 'undefined\n3'],
    [`const osc = { send: print }; osc.send('mine')`, 'mine'],
  ])('%s', async (script, text) => {
    const surface = await run(script)
    expect(surface.printed().join('\n')).toContain(text)
    expect(surface.sent).toEqual([])
  })
})

test('a source needs its address, and a profile has none', () => {
  expect(mappingSchema.safeParse(FADER).success).toBe(true)
  for (const address of [undefined, 'fader', '/a\0'])
    expect(mappingSchema.safeParse(oscMapping(address, DRY)).error.issues[0].path).toEqual([
      'source',
      'address',
    ])
  expect(profileMappingSchema.safeParse(FADER).error.message).toContain('OSC is mapped in a set')
})

test('peers are read as people type them', () => {
  expect(readPeers(' tablet.local : 9000,127.0.0.1:57120; 127.0.0.1:57120 ')).toEqual([
    { host: 'tablet.local', port: 9000 },
    { host: '127.0.0.1', port: 57120 },
  ])
  for (const text of ['tablet', '9000', 'tablet:70000', 'udp://tablet:9000'])
    expect(() => readPeers(text)).toThrow(`OSC cannot be sent to “${text}”. Give a host and a port`)
})
