import { createEngine } from '../../src/core/engine/engine'
import { commandSchema } from '../../src/core/model/contract/commands'
import { Ledger } from '../../src/main/live/ports/ledger'
import { Dispatcher } from '../../src/main/live/sender/dispatcher'
import { KIND, SendQueue } from '../../src/main/live/sender/queue'
import { SenderLink } from '../../src/main/live/sender/sender-link'
import { DirectThru } from '../../src/main/live/thru/direct-thru'
import { ThruOfferer } from '../../src/main/live/thru/offerer'
import { ThruLink } from '../../src/main/live/thru/thru-link'
import { Doorbell } from '../../src/main/live/time/doorbell'
import { Pacer } from '../../src/main/live/time/pacer'
import { bytesOf, hex } from '../support/engine'

/** The sender's queue, dispatcher and direct thru, with a list for its ports. */
export function simulateSender(onSent?, wakeEngine?) {
  const queue = new SendQueue()
  const ledgers = []
  const ledgerOf = (port) => (ledgers[port] ??= new Ledger())
  const sent = []
  let time = 0
  const wire = {
    send(port, bytes, due, rushed) {
      ledgerOf(port).note(bytes)
      sent.push({ port, bytes: [...bytes], time, due, rushed })
      onSent?.(sent.at(-1))
    },
    isSounding: (port, bytes) => ledgerOf(port).isSounding(bytes),
    releaseAll: () =>
      ledgers.forEach((ledger, port) =>
        ledger.releases().forEach((bytes) => wire.send(port, bytes, time, true)),
      ),
  }
  const thru = new DirectThru(wire, () => time)
  const dispatcher = new Dispatcher(queue, thru)
  /** Returns when the next message is due. */
  function run(now: number) {
    time = now
    thru.look()
    let due = -Infinity
    while (due === -Infinity) due = dispatcher.step(now)
    thru.passOffers(dispatcher)
    if (thru.mustWakeEngine()) wakeEngine?.()
    return due
  }
  return { queue, thru, sent, run }
}

/**
 * The engine running ahead of a sender, in simulated time. It plays to "Synth" and "Sampler", and hears "Box", "Keys"
 * and "Return". Without `direct`, all thru goes by way of the engine.
 */
export async function simulateLive(set, start = 0, { direct = true } = {}) {
  let now = start
  /** On the cable, and then waiting for the engine. */
  const arriving = []
  const inbox = []
  let isEngineWoken = false
  const outputs = []
  const engine = await createEngine({
    set: { ...set, midi: { ...set.midi, mainOutput: 'Synth' } },
    time: start,
    onMidiOut(port, bytes, due) {
      if (pacer.isRushing) link.send(KIND.rushed, engine.clock.inputTime, port, bytes)
      else link.send(KIND.timed, due, port, bytes)
      if (live.senderInterrupts) sender.run(now)
    },
  })
  const sender = simulateSender(
    (message) => {
      message.output = outputs[message.port]
      if (live.cable !== undefined) arriving.push({ bytes: message.bytes, time: message.time + live.cable })
    },
    () => (isEngineWoken = true),
  )
  const link = new SenderLink({
    link: {
      postMessage: (mail) =>
        mail.type === 'name' ? outputs.push(mail.name) : sender.thru.connect(mail.offers),
    },
    queue: sender.queue.memory,
    doorbell: new Doorbell().memory,
    mail: new Doorbell().memory,
  })
  let offerer = new ThruOfferer()
  const thru = new ThruLink(
    () => (direct ? engine.thruRoutes : []),
    (order) => offerer.follow(order),
  )
  const pacer = new Pacer(engine, {
    now: () => now,
    advanceTo: (time) => engine.advanceTo(time),
    cut: () => link.cut(),
  })
  pacer.feedsOutputs = true
  thru.restart(link, true)
  engine.setPorts({ inputs: ['Box', 'Keys', 'Return'], outputs: ['Synth', 'Sampler'], unavailable: null })

  function arrive(port, bytes) {
    const ticket = offerer.receive(port, bytes, now)
    if (!live.senderIsSlower) sender.run(now)
    inbox.push({ port, bytes, time: now, ticket })
    if (!ticket || !offerer.leavesWakingToSender(ticket)) isEngineWoken = true
  }

  function answer() {
    const { port, bytes, time, ticket } = inbox.shift()
    isEngineWoken = inbox.length > 0
    const handle = () => pacer.midiIn(port, bytes, time)
    if (ticket) thru.answer(ticket, handle)
    else handle()
  }

  function pass(end: number, engineRuns: boolean) {
    for (;;) {
      const sending = sender.run(now)
      const waking = !engineRuns ? Infinity : isEngineWoken && inbox.length > 0 ? now : pacer.nextDue
      const next = Math.min(sending, waking, arriving[0]?.time ?? Infinity)
      now = Math.max(now, Math.min(next, end))
      if (next > end) return
      if (next === sending) continue
      if (arriving[0]?.time <= now) arrive('Return', arriving.shift().bytes)
      if (!engineRuns) continue
      if (inbox.length > 0) answer()
      pacer.catchUp()
      thru.refresh()
    }
  }

  const live = {
    engine,
    pacer,
    sent: sender.sent,
    /** Seconds from the outputs back to "Return". */
    cable: undefined,
    /** The engine gets to a message before the sender does. */
    senderIsSlower: false,
    /** The sender wakes between any two messages of the engine's. */
    senderInterrupts: false,
    now: () => now,
    unanswered: () => inbox.length,
    until: (time) => pass(time, true),
    /** The engine's thread is held up for this long. */
    stall: (seconds) => pass(now + seconds, false),
    command(time, command) {
      live.until(time)
      live.obey(command)
    },
    /** The engine takes a command now, ahead of any input that is waiting. */
    obey(command) {
      pacer.command(commandSchema.parse(typeof command === 'string' ? { type: command } : command))
      thru.refresh()
    },
    midi(time, message, port = 'Box') {
      live.until(time)
      live.arrive(message, port)
      answer()
    },
    /** A message comes in now, and waits until the engine runs. */
    arrive: (message, port = 'Box') => arrive(port, bytesOf(message)),
    /** It will not run again. */
    failSender: () => thru.restart(undefined, false),
    /** What the old one had not handed over is lost. */
    replacePortsThread() {
      inbox.length = 0
      offerer = new ThruOfferer()
      thru.restart(link, true)
    },
    timesOf: (message) => sender.sent.filter(({ bytes }) => hex(bytes) === message).map(({ time }) => time),
  }
  return live
}
