import { createEngine } from '../../src/core/engine/engine'
import { commandSchema } from '../../src/core/model/contract/commands'
import { Ledger } from '../../src/main/live/ports/ledger'
import { Dispatcher } from '../../src/main/live/sender/dispatcher'
import { KIND, SendQueue } from '../../src/main/live/sender/queue'
import { Pacer } from '../../src/main/live/time/pacer'
import { bytesOf, hex } from '../support/engine'

/** The sender's queue and dispatcher, with a list for a port. */
export function simulateSender(onSent?) {
  const queue = new SendQueue()
  const ledger = new Ledger()
  const sent = []
  let time = 0
  const wire = {
    send(_port, bytes, due, rushed) {
      ledger.note(bytes)
      sent.push({ bytes: [...bytes], time, due, rushed })
      onSent?.(sent.at(-1))
    },
    isSounding: (_port, bytes) => ledger.isSounding(bytes),
    releaseAll: () => ledger.releases().forEach((bytes) => wire.send(0, bytes, time, true)),
  }
  const dispatcher = new Dispatcher(queue, wire)
  /** Returns when the next message is due. */
  function run(now: number) {
    time = now
    for (;;) {
      const due = dispatcher.step(now)
      if (due > -Infinity) return due
    }
  }
  return { queue, sent, run }
}

/** The engine running ahead of a sender, in simulated time. It plays to "Synth", and hears "Box" and "Return". */
export async function simulateLive(set, start = 0) {
  let now = start
  const arriving = []
  const engine = await createEngine({
    set: { ...set, midi: { ...set.midi, mainOutput: 'Synth' } },
    time: start,
    onMidiOut(_port, bytes, due) {
      if (pacer.isRushing) sender.queue.write(KIND.rushed, engine.clock.inputTime, 0, bytes)
      else sender.queue.write(KIND.timed, due, 0, bytes)
    },
  })
  const sender = simulateSender(({ bytes, time }) => {
    if (live.cable !== undefined) arriving.push({ bytes, time: time + live.cable })
  })
  const pacer = new Pacer(engine, {
    now: () => now,
    advanceTo: (time) => engine.advanceTo(time),
    cut: () => sender.queue.write(KIND.cut, 0, 0, []),
  })
  pacer.feedsOutputs = true
  engine.setPorts({ inputs: ['Box', 'Return'], outputs: ['Synth'], unavailable: null })

  function pass(end: number, engineRuns: boolean) {
    for (;;) {
      const sending = sender.run(now)
      const next = Math.min(
        sending,
        engineRuns ? Math.min(pacer.nextDue, arriving[0]?.time ?? Infinity) : Infinity,
      )
      now = Math.max(now, Math.min(next, end))
      if (next > end) return
      if (!engineRuns || next === sending) continue
      if (arriving[0]?.time <= now) pacer.midiIn('Return', arriving[0].bytes, arriving.shift().time)
      pacer.catchUp()
    }
  }

  const live = {
    engine,
    pacer,
    sent: sender.sent,
    /** Seconds from the output back to "Return". */
    cable: undefined,
    until: (time) => pass(time, true),
    /** The engine's thread is held up for this long. */
    stall: (seconds) => pass(now + seconds, false),
    command(time, command) {
      live.until(time)
      pacer.command(commandSchema.parse(typeof command === 'string' ? { type: command } : command))
    },
    midi(time, message) {
      live.until(time)
      pacer.midiIn('Box', bytesOf(message), time)
    },
    timesOf: (message) => sender.sent.filter(({ bytes }) => hex(bytes) === message).map(({ time }) => time),
  }
  return live
}
