import { afterEach, describe, expect, it, vi } from 'vitest'
import { Ledger } from '../../src/main/live/sender/ledger'
import { MidiSystem } from './rtmidi'

const NOTE_ON = [0x90, 60, 100]
const NOTE_OFF = [0x80, 60, 0]
const MMC_STOP = [0xf0, 0x7f, 0x7f, 0x06, 0x01, 0xf7]
const NO_SYSEX = { ignored: [], sysEx: [] }
const realPlatform = process.platform

afterEach(() => {
  Object.defineProperty(process, 'platform', { value: realPlatform })
  vi.useRealTimers()
})

/** The real port code, loaded afresh as it would be on that system. */
async function on(platform: string) {
  const system = new MidiSystem(platform)
  const abandoned = []
  vi.resetModules()
  vi.doMock('@julusian/midi/lazy', () => system.addon())
  vi.doMock('../../src/main/live/listener/abandoned', () => ({ abandon: (handle) => abandoned.push(handle) }))
  vi.doMock('../../src/main/system/native', () => ({
    loadLibrary: () => (declaration) => () =>
      declaration.includes('MIDIClientCreate') ? system.createClient() : 1,
  }))
  vi.doMock('../../src/main/system/monotonic', () => ({ monotonicNow: () => Date.now() / 1000 }))
  Object.defineProperty(process, 'platform', { value: platform })
  const { PortWatcher } = await import('../../src/main/live/ports/port-watcher')
  const { InputPort } = await import('../../src/main/live/listener/input-port')
  const { OutputPort } = await import('../../src/main/live/sender/output-port')
  const { PortScanner } = await import('../../src/main/live/ports/system')
  vi.useFakeTimers()

  /** A watcher, and each port's listener and sender, all on this thread. */
  function start(inUse = NO_SYSEX) {
    const [heard, problems, reports] = [[], [], []]
    const onProblem = (text) => problems.push(text)
    const [inputs, outputs] = [new Map(), new Map()]
    let kept = []
    function follow() {
      const report = reports.at(-1)
      for (const { name } of report.inputs)
        if (!inputs.has(name))
          inputs.set(name, new InputPort({ onMidi: (bytes) => heard.push([name, bytes]), onProblem }))
      for (const [name, input] of inputs) {
        const port = report.inputs.find((other) => other.name === name && !inUse.ignored.includes(name))
        input.listenTo(port, inUse.sysEx.includes(name))
      }
      for (const { name } of report.outputs)
        if (!outputs.has(name)) outputs.set(name, new OutputPort({ onProblem }, new Ledger()))
      for (const [name, output] of outputs)
        output.follow({ name, listed: report.outputs, isWanted: kept.includes(name) })
    }
    new PortWatcher({}, { onPorts: (report) => (reports.push(report), follow()), onProblem, onCut: () => {} })
    return {
      inputs: {
        follow: (now) => ((inUse = now), follow()),
        reconnect: () => inputs.forEach((input) => input.reconnect()),
        close: () => inputs.forEach((input) => input.listenTo(undefined)),
      },
      outputs: {
        send: (name, bytes) => outputs.get(name).send(bytes),
        tidy: () => outputs.forEach((output) => output.tidy()),
        keepOpen: (names) => ((kept = names), follow()),
      },
      heard,
      problems,
      reports,
      listed: () => reports.at(-1).outputs.flatMap(({ name, isVirtual }) => (isVirtual ? [] : name)),
    }
  }
  return { system, abandoned, start, OutputPort, PortScanner }
}

const wait = (seconds = 0.5) => vi.advanceTimersByTime(seconds * 1000)

describe.each([
  ['linux', 'Box:Box MIDI 1 20:0', 'Box:Box MIDI 1 24:0', 'Box MIDI 1'],
  ['darwin', 'Box', 'Box', 'Box'],
  ['win32', 'Box', '2- Box', 'Box'],
])('on %s', (platform, systemName, laterName, name) => {
  it('a device works again under its name after it is unplugged in mid-note', async () => {
    const { system, start } = await on(platform)
    const first = system.plug(systemName)
    const { outputs, heard, listed, problems } = start()
    outputs.send(name, NOTE_ON)
    system.unplug(first)
    outputs.send(name, NOTE_OFF)
    wait()
    expect(listed()).toEqual([])
    const second = system.plug(laterName)
    wait(3)
    system.play(second, NOTE_ON)
    outputs.send(name, NOTE_OFF)
    expect([heard, first.received, second.received]).toEqual([[[name, NOTE_ON]], [NOTE_ON], [NOTE_OFF]])
    expect([system.aborts, problems]).toEqual([[], []])
  })

  it('an ignored input is never opened, and is closed when it comes to be ignored', async () => {
    const { system, start } = await on(platform)
    const box = system.plug(systemName)
    const { inputs, reports } = start({ ignored: [name], sysEx: [] })
    wait()
    expect([box.opens, reports.at(-1).inputs[0].name]).toEqual([0, name])
    inputs.follow(NO_SYSEX)
    expect(system.holders(box, 'input')).toHaveLength(1)
    inputs.follow({ ignored: [name], sysEx: [] })
    expect(system.holders(box, 'input')).toHaveLength(0)
  })

  it('an output is closed once it is neither chosen nor sounding', async () => {
    const { system, start } = await on(platform)
    const box = system.plug(systemName)
    const { outputs } = start()
    const holdersAfterTidying = () => (outputs.tidy(), outputs.tidy(), system.holders(box, 'output').length)
    expect(holdersAfterTidying()).toBe(0)
    outputs.keepOpen([name])
    expect(holdersAfterTidying()).toBe(1)
    outputs.send(name, NOTE_ON)
    outputs.keepOpen([])
    expect(holdersAfterTidying()).toBe(1)
    outputs.send(name, NOTE_OFF)
    expect(holdersAfterTidying()).toBe(0)
  })

  it('a sender that was given up ends the note that hung, and leaves the rest to its successor', async () => {
    const { system, OutputPort, PortScanner } = await on(platform)
    const box = system.plug(systemName)
    const ledger = new Ledger()
    let isReplaced = false
    const start = (replaced?) => {
      const output = new OutputPort({ onProblem: () => {} }, ledger, replaced)
      output.follow({ name, listed: new PortScanner().scan().outputs })
      return output
    }
    const hung = start(() => isReplaced)
    let successor
    hung.send(NOTE_ON)
    system.whileSending = () => {
      system.whileSending = undefined
      isReplaced = true
      successor = start()
    }
    hung.send([0x91, 62, 100])
    hung.send([0xb0, 74, 1])
    hung.close()
    wait(3)
    successor.tidy()
    const late = [
      [0x91, 62, 100],
      [0x81, 62, 0],
    ]
    // On Windows the successor is refused the port until the hung sender has closed it.
    const rest = platform === 'win32' ? [...late, NOTE_OFF] : [NOTE_OFF, ...late]
    expect(box.received).toEqual([NOTE_ON, ...rest])
  })

  it('MMC is heard on any input, unless that takes SysEx buffers', async () => {
    const { system, start } = await on(platform)
    const box = system.plug(systemName)
    const { inputs, heard } = start()
    system.play(box, MMC_STOP)
    expect(heard.splice(0)).toEqual(platform === 'win32' ? [] : [[name, MMC_STOP]])
    inputs.follow({ ignored: [], sysEx: [name] })
    system.play(box, MMC_STOP)
    expect(heard).toEqual([[name, MMC_STOP]])
  })

  it('a scan that fails is reported once, and the inputs play on', async () => {
    const { system, start } = await on(platform)
    const box = system.plug(systemName)
    const { heard, problems } = start()
    system.listingFails = true
    wait(2)
    system.play(box, NOTE_ON)
    expect([heard, problems]).toEqual([[[name, NOTE_ON]], [expect.stringMatching(/could not be listed/)]])
  })

  it('a MIDI service that has failed is reported, and the process lives', async () => {
    const { system, start } = await on(platform)
    system.serviceWorks = false
    expect(start().reports).toEqual([
      { inputs: [], outputs: [], unavailable: expect.stringMatching(/no MIDI/) },
    ])
    expect(system.aborts).toEqual([])
  })
})

describe('on Windows, an input with SysEx buffers', () => {
  const WITH_SYSEX = { ignored: [], sysEx: ['Box'] }

  it.each([
    ['a scan', () => wait()],
    ['closing', (inputs) => inputs.close()],
    ['being ignored', (inputs) => inputs.follow({ ignored: ['Box'], sysEx: [] })],
    ['waking from sleep', (inputs) => (inputs.reconnect(), wait())],
  ])('that has been unplugged is not closed by %s', async (_, next) => {
    const { system, start, abandoned } = await on('win32')
    const box = system.plug('Box')
    const { inputs } = start(WITH_SYSEX)
    system.unplug(box)
    next(inputs)
    expect([system.aborts, abandoned.length]).toEqual([[], 1])
  })

  it.each([true, false])('is heard once after a sleep (replugged meanwhile: %s)', async (replugged) => {
    const { system, start } = await on('win32')
    let box = system.plug('Box')
    const { inputs, heard, problems } = start(WITH_SYSEX)
    if (replugged) {
      system.unplug(box)
      box = system.plug('Box')
    }
    inputs.reconnect()
    system.play(box, MMC_STOP)
    expect([heard, problems, system.aborts]).toEqual([[['Box', MMC_STOP]], [], []])
  })

  /** Replugged during a sleep, and not yet ready when the computer wakes. */
  async function wakeTooSoon() {
    const { system, start } = await on('win32')
    const before = system.plug('Box')
    const started = start(WITH_SYSEX)
    system.unplug(before)
    const box = Object.assign(system.plug('Box'), { heldByOther: true })
    started.inputs.reconnect()
    wait(5)
    return { ...started, system, box }
  }

  it('is heard again when its device is ready only some time after a sleep', async () => {
    const { system, box, heard } = await wakeTooSoon()
    box.heldByOther = false
    wait(3)
    system.play(box, MMC_STOP)
    expect([heard, system.aborts]).toEqual([[['Box', MMC_STOP]], []])
  })

  it('is not closed while it may be dead after a sleep', async () => {
    const { system, inputs } = await wakeTooSoon()
    inputs.close()
    expect(system.aborts).toEqual([])
  })

  it('is given back after a sleep, once it has been heard', async () => {
    const { system, start } = await on('win32')
    const box = system.plug('Box')
    const { inputs } = start(WITH_SYSEX)
    inputs.reconnect()
    system.play(box, NOTE_ON)
    inputs.close()
    expect(system.holders(box, 'input')).toEqual([])
  })

  it('is given back to other programs while it is plugged in', async () => {
    const { system, start, abandoned } = await on('win32')
    const box = system.plug('Box')
    start(WITH_SYSEX).inputs.close()
    expect([system.holders(box, 'input'), abandoned]).toEqual([[], []])
  })
})

it('on Windows, a device that another program holds is reported once, and opened when it is free', async () => {
  const { system, start } = await on('win32')
  const box = Object.assign(system.plug('Box'), { heldByOther: true })
  const { heard, problems } = start()
  wait(10)
  box.heldByOther = false
  wait(3)
  system.play(box, NOTE_ON)
  expect([heard, problems]).toEqual([[['Box', NOTE_ON]], [expect.stringMatching(/Another program/)]])
})

it.each([2, 3, 5, 8, 9, 10, 11])(
  'on Linux, a port that appears at call %i misleads neither a scan nor an opening',
  async (at) => {
    const { system, start } = await on('linux')
    const box = system.plug('Box')
    const other = system.plug('Other')
    system.unplug(other)
    let calls = 0
    system.whileListing = () => ++calls === at && (system.devices = [other, box])
    const { heard, reports } = start()
    wait()
    system.play(box, NOTE_ON)
    expect(heard).toEqual([['Box', NOTE_ON]])
    expect(JSON.stringify(reports)).not.toContain('Box #2')
  },
)

it('on Windows, slow scans take a small share of the time, and still find a new device', async () => {
  const { system, start } = await on('win32')
  let scanning = 0
  system.whileListing = () => ((scanning += 20), vi.setSystemTime(Date.now() + 20))
  const { listed } = start()
  wait(60)
  system.plug('Box')
  wait(5)
  expect(scanning / 65_000).toBeLessThan(0.025)
  expect(listed()).toEqual(['Box'])
})

describe('on macOS', () => {
  it.each([0, 1])(
    'the twin that is left works, with no note stuck, when twin %i is unplugged',
    async (gone) => {
      const { system, start } = await on('darwin')
      const twins = [system.plug('Box'), system.plug('Box')]
      const { outputs, heard } = start()
      for (const name of ['Box', 'Box #2']) outputs.send(name, NOTE_ON)
      system.unplug(twins[gone])
      wait()
      const left = twins[1 - gone]
      system.play(left, NOTE_ON)
      outputs.send('Box', [0xc0, 5])
      expect(heard).toEqual([['Box', NOTE_ON]])
      expect(left.received).toEqual([NOTE_ON, NOTE_OFF, [0xc0, 5]])
    },
  )

  it('other threads see new devices after the first one has closed its scanner', async () => {
    const { system, PortScanner } = await on('darwin')
    new PortScanner().close()
    system.thread = 'second'
    const scanner = new PortScanner()
    system.plug('Box')
    expect(scanner.scan().inputs).toEqual([])
    system.thread = 'first'
    wait()
    system.thread = 'second'
    expect(scanner.scan().inputs).toHaveLength(1)
  })
})
