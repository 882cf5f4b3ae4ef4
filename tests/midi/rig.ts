import type { Command } from '../../src/core/model/contract/commands'
import {
  DEFAULT_MAPPING_OPTIONS,
  type Mapping,
  type MappingSource,
  type MappingTarget,
} from '../../src/core/model/set/mapping'
import type { MidiSettings, OutputSettings } from '../../src/core/model/set/midi-settings'
import { emptySet, type KnobSet } from '../../src/core/model/set/set'
import { hex, messagesOf, simulate } from '../support/engine'

/** A script's channel: it can take any value, and a knob covers 0 to 1. */
export const AMOUNT = { kind: 'channel', name: 'amount' } as const

export function mapping(
  target: MappingTarget,
  source: Partial<MappingSource> = {},
  options: Partial<Mapping> = {},
): Mapping {
  const cc16 = { port: 'Box', midiChannel: 1, kind: 'cc', number: 16, encoding: 'absolute' } as const
  return { ...DEFAULT_MAPPING_OPTIONS, target, source: { ...cc16, ...source }, ...options }
}

export function synthWith(settings: Partial<OutputSettings>): Partial<MidiSettings> {
  return { outputs: [{ port: 'Synth', offsetMs: 0, sendClock: false, rateLimit: false, ...settings }] }
}

export type Rig = Awaited<ReturnType<typeof simulateRig>>

/** The real engine in simulated time, with a controller called Box, and every slot playing on a port called Synth. */
export async function simulateRig({
  midi,
  ...fields
}: Partial<Omit<KnobSet, 'midi'>> & { midi?: Partial<MidiSettings> } = {}) {
  const empty = emptySet()
  const destination = { kind: 'port', port: '', midiChannel: null } as const
  const set = {
    slots: empty.slots.map((slot) => ({ ...slot, destination })),
    midi: { ...empty.midi, mainOutput: 'Synth', ...midi },
    ...fields,
  }
  const sent: { port: string; time: number; bytes: readonly number[]; hex: string }[] = []
  /** The loop guard's probes, which are kept out of `sent`. */
  const probes: typeof sent = []
  const notices: string[] = []
  /** Each takes what an output sends back to an input. On the way, `change` may alter a message or filter it out. */
  const cables: {
    output: string
    input: string
    latency: () => number
    change?: (bytes) => number[] | null
  }[] = []

  const { engine, events } = await simulate(set, {
    onMidiOut(port: string, bytes: readonly number[], time: number) {
      const list = /^A. 7[EF] 00$/.test(hex(bytes)) ? probes : sent
      if (list.push({ port, time, bytes, hex: hex(bytes) }) > 50_000) throw new Error('Runaway traffic')
      for (const { input, latency, change } of cables.filter(({ output }) => output === port)) {
        const arrival = (lastArrival = Math.max(lastArrival, time + latency()))
        const changed = change ? change(bytes) : bytes
        if (changed) inFlight.push({ input, bytes: changed, arrival })
      }
    },
  })
  const inFlight: { input: string; bytes: readonly number[]; arrival: number }[] = []
  let lastArrival = 0

  function plug(inputs: string[], outputs = ['Synth', 'Box']) {
    engine.setPorts({ inputs, outputs, unavailable: null })
  }
  plug(['Box'])

  function wait(seconds: number) {
    const end = engine.clock.now + seconds
    for (;;) {
      const next = Math.min(engine.nextDue(), inFlight[0]?.arrival ?? Infinity)
      if (next > end) return engine.advanceTo(end)
      engine.advanceTo(next)
      const echo = inFlight[0]?.arrival === next ? inFlight.shift() : undefined
      if (echo) engine.midiIn(echo.input, echo.bytes, next)
    }
  }

  return {
    engine,
    sent,
    probes,
    events,
    cables,
    plug,
    wait,
    command: (command: Command) => engine.command(command),
    /** Sends each message, and waits `gap` seconds after it. */
    play(messages: string | number[][], gap = 0, port = 'Box') {
      for (const bytes of typeof messages === 'string' ? messagesOf(messages) : messages) {
        engine.midiIn(port, bytes, engine.clock.now)
        wait(gap)
      }
    },
    /** What a port has been sent since this was last asked. */
    take(port = 'Synth') {
      return sent.splice(0).flatMap((message) => (message.port === port ? message.hex : []))
    },
    values(name: string = AMOUNT.name) {
      return events.flatMap((event) => (event.type === 'value' && event.channel === name ? event.value : []))
    },
    notices() {
      notices.push(...(engine.takeUpdate()?.notices ?? []).map(({ text }) => text))
      return notices
    },
    phase: (slot = 1) => engine.slot(slot).status.phase,
  }
}

/** Records what `perform` plays into the selected slot, and leaves it looping. */
export function recordLoop({ command }: Rig, perform: () => void) {
  command({ type: 'slot.record' })
  perform()
  command({ type: 'slot.record' })
}

/** The notes that these messages leave sounding. */
export function stuckNotes(sent: Rig['sent']) {
  const sounding = new Set<string>()
  for (const { port, bytes } of sent) {
    const [status = 0, pitch, velocity] = bytes
    const note = `${port} ${status & 0x0f} ${pitch}`
    if (status >> 4 === 9 && velocity) sounding.add(note)
    else if (status >> 5 === 4) sounding.delete(note)
  }
  return [...sounding]
}

export function ccs(number: number, values: number[]) {
  return values.map((value) => [0xb0, number, value])
}

export function count(from: number, to: number) {
  return Array.from({ length: Math.abs(to - from) + 1 }, (_, step) => from + Math.sign(to - from) * step)
}
