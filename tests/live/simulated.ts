import { createEngine } from '../../src/core/engine/engine'
import { commandSchema } from '../../src/core/model/contract/commands'
import { Ledger } from '../../src/main/live/ports/ledger'
import { Dispatcher } from '../../src/main/live/sender/dispatcher'
import { KIND, SendQueue } from '../../src/main/live/sender/queue'
import { Pacer } from '../../src/main/live/time/pacer'
import { bytesOf, hex } from '../support/engine'

/** The sender's queue and dispatcher, with a list for its ports. */
export function simulateSender() {
  const queue = new SendQueue()
  const ledgers = []
  const ledgerOf = (port) => (ledgers[port] ??= new Ledger())
  const sent = []
  let time = 0
  const wire = {
    send(port, bytes, due, rushed) {
      ledgerOf(port).note(bytes)
      sent.push({ port, bytes: [...bytes], time, due, rushed })
    },
    isSounding: (port, bytes) => ledgerOf(port).isSounding(bytes),
    releaseAll: () =>
      ledgers.forEach((ledger, port) =>
        ledger.releases().forEach((bytes) => wire.send(port, bytes, time, true)),
      ),
  }
  const dispatcher = new Dispatcher(queue, wire)
  /** Returns when the next message is due. */
  function run(now: number) {
    time = now
    let due = -Infinity
    while (due === -Infinity) due = dispatcher.step(now)
    return due
  }
  return { queue, sent, run }
}

/** The engine running ahead of a sender, in simulated time. It plays to "Synth", and hears "Box". */
export async function simulateLive(set, start = 0) {
  let now = start
  const sender = simulateSender()
  const engine = await createEngine({
    set: { ...set, midi: { ...set.midi, mainOutput: 'Synth' } },
    time: start,
    onMidiOut(_port, bytes, due) {
      if (pacer.isRushing) sender.queue.write(KIND.rushed, engine.clock.inputTime, 0, bytes)
      else sender.queue.write(KIND.timed, due, 0, bytes)
    },
  })
  const pacer = new Pacer(engine, {
    now: () => now,
    advanceTo: (time) => engine.advanceTo(time),
    cut: () => sender.queue.write(KIND.cut, 0, 0, []),
  })
  pacer.feedsOutputs = true
  engine.setPorts({ inputs: ['Box'], outputs: ['Synth'], unavailable: null })

  function pass(end: number, engineRuns: boolean) {
    for (;;) {
      const sending = sender.run(now)
      const next = Math.min(sending, engineRuns ? pacer.nextDue : Infinity)
      now = Math.max(now, Math.min(next, end))
      if (next > end) return
      if (next !== sending) pacer.catchUp()
    }
  }

  return {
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
}
