import { createEngine } from '../../src/core/engine/engine'
import { commandSchema } from '../../src/core/model/contract/commands'
import { Ledger } from '../../src/main/live/sender/ledger'
import { Dispatcher } from '../../src/main/live/sender/dispatcher'
import { KIND, SendQueue } from '../../src/main/live/sender/queue'
import { Pacer } from '../../src/main/live/engine/pacer'
import { bytesOf, hex } from '../support/engine'

/** The sender's queue and dispatcher, with a list for its port. */
export function simulateSender(onSent?) {
  const queue = new SendQueue()
  const ledger = new Ledger()
  const sent = []
  let time = 0
  const output = {
    send(bytes, due, immediate) {
      ledger.note(bytes)
      sent.push({ bytes: [...bytes], time, due, immediate })
      onSent?.(sent.at(-1))
    },
    isSounding: (bytes) => ledger.isSounding(bytes),
    releaseAll: () => ledger.releases().forEach((bytes) => output.send(bytes, time, true)),
  }
  const dispatcher = new Dispatcher(queue, output)
  /** Returns when the next message is due. */
  function run(now: number) {
    time = now
    let due = -Infinity
    while (due === -Infinity) due = dispatcher.step(now)
    return due
  }
  return { queue, sent, run }
}

/** The engine running ahead of a sender, in simulated time. It plays to "Synth", and hears "Box" and "Return". */
export async function simulateLive(set, start = 0) {
  let now = start
  const onCable = []
  const sender = simulateSender(({ bytes, time }) => {
    if (live.cable !== undefined) onCable.push({ bytes, time: time + live.cable })
  })
  const engine = await createEngine({
    set: { ...set, midi: { ...set.midi, mainOutput: 'Synth' } },
    time: start,
    onMidiOut(_port, bytes, due) {
      if (pacer.isResponding) sender.queue.write(KIND.immediate, engine.clock.inputTime, bytes)
      else sender.queue.write(KIND.timed, due, bytes)
    },
  })
  const pacer = new Pacer(engine, {
    now: () => now,
    advanceTo: (time) => engine.advanceTo(time),
    expectLongWork: () => {},
    cancelNotes: () => sender.queue.write(KIND.cancel, 0, []),
  })
  pacer.feedsOutputs = true
  engine.setPorts({ inputs: ['Box', 'Return'], outputs: ['Synth'], unavailable: null })

  function pass(end: number, engineRuns: boolean) {
    for (;;) {
      const sending = sender.run(now)
      const next = Math.min(
        sending,
        engineRuns ? Math.min(pacer.nextDue, onCable[0]?.time ?? Infinity) : Infinity,
      )
      now = Math.max(now, Math.min(next, end))
      if (next > end) return
      if (next === sending) continue
      if (onCable[0]?.time <= now) pacer.midiIn('Return', onCable.shift().bytes, now)
      pacer.catchUp()
    }
  }

  const live = {
    /** Seconds from the output back to "Return". */
    cable: undefined,
    engine,
    pacer,
    sent: sender.sent,
    now: () => now,
    until: (time) => pass(time, true),
    /** The engine's thread is held up for this long. */
    stall: (seconds) => pass(now + seconds, false),
    command(time, command) {
      pass(time, true)
      pacer.command(commandSchema.parse(typeof command === 'string' ? { type: command } : command))
    },
    midi(time, message) {
      pass(time, true)
      pacer.midiIn('Box', bytesOf(message), now)
    },
    timesOf: (message) => sender.sent.filter(({ bytes }) => hex(bytes) === message).map(({ time }) => time),
  }
  return live
}
