import type { EngineContext } from '../../model/contract/context'
import type { PortLoop } from '../../model/contract/midi-commands'
import {
  isChannelMessage,
  isKey,
  isNoteOff,
  STATUS,
  statusOf,
  type MidiBytes,
} from '../../model/midi/message'
import type { Timer } from '../../time/timer-queue'

/** No cable or network takes longer than this to bring a message back. */
const ROUND_TRIP_SECONDS = 0.25
/** A cable is probed every `ROUND_TRIP_SECONDS`. It counts as pulled once this many probes in a row are lost. */
const LOST_PROBES = 2
/** An output is probed once a message seems to have gone round this often. */
const ROUNDS_TO_PROBE = 4
/** After a probe that stayed away, the next waits for this long, or for this many suspect messages. */
const PROBE_PAUSE = { seconds: 2, suspects: 64 }
/**
 * Some routes filter the probe out. There, a message that has gone round this often gets a warning. If that was faster
 * than anybody plays, it is dropped once, which ends a circle and costs a spinning encoder one click in 500.
 */
const CIRCLE = { rounds: 500, seconds: 10 }
/** This many circling messages within `ROUND_TRIP_SECONDS` are as good as a probe, since no controller sends so many. */
const FLOOD = 6000

/** How often a message seems to have come back, and when it first came in. */
interface Circle {
  readonly rounds: number
  readonly since: number
}

interface SentMessage {
  readonly time: number
  /** Null if no input caused it, as with a loop's note. */
  readonly circle: Circle | null
  /** It explains one echo on each input. */
  heardOn?: string[]
}

interface WatchedOutput {
  readonly port: string
  readonly sent: SentMessage[]
  /** What each of `sent` held. It is a list of its own so that searching it does not hold up thru. */
  readonly contents: (number | string)[]
  /** Zero pressure on a key above any keyboard's range, which makes no sound. Each output has its own key. */
  readonly probe: { readonly key: number; channelBits: number; time: number; suspectsSince: number }
  /** The inputs that are cabled to it, each with the number of probes sent since one last came back there. */
  readonly returns: Map<string, number>
  recheck?: Timer
}

interface GuardedPorts {
  send(output: string, bytes: MidiBytes): void
  /** Lets go of what an input holds. */
  release(input: string): void
}

/**
 * Stops MIDI feedback. A drum roll, an encoder or a drum machine in unison looks exactly like an echo, so resemblance
 * never drops anything: it sends a probe. Echoes are dropped only for as long as the probe keeps coming back.
 */
export class LoopGuard {
  private readonly outputs = new Map<string, WatchedOutput>()
  private readonly lastTicks = new Map<string, number>()
  /** Of the incoming message that is being handled. */
  private circle: Circle | null = null

  constructor(
    private readonly context: EngineContext,
    private readonly ports: GuardedPorts,
  ) {}

  get loops(): PortLoop[] {
    return [...this.outputs.values()].flatMap(({ port, returns }) =>
      [...returns.keys()].map((input) => ({ output: port, input })),
    )
  }

  noteSent(port: string, bytes: MidiBytes): void {
    const { now } = this.context.clock
    const { sent, contents } = this.outputs.get(port) ?? this.watch(port)
    contents.push(contentOf(bytes))
    sent.push({ time: now, circle: this.circle })
    if (now - sent[0]!.time < 2 * ROUND_TRIP_SECONDS) return
    const firstRecent = sent.findIndex(({ time }) => now - time <= ROUND_TRIP_SECONDS)
    for (const list of [sent, contents]) list.splice(0, firstRecent)
  }

  /** Calls `handle`, unless the message is a probe. What that sends counts as the message's next round. */
  receive(input: string, bytes: MidiBytes, time: number, handle: (isEcho: boolean) => void): void {
    const content = contentOf(bytes)
    // Every tick is like every other, so only the first of a stream is worth a probe.
    const isRoutine =
      bytes[0] === STATUS.tick && time - (this.lastTicks.get(input) ?? -Infinity) < ROUND_TRIP_SECONDS
    if (bytes[0] === STATUS.tick) this.lastTicks.set(input, time)
    let circle: Circle = { rounds: 0, since: time }
    for (const output of this.outputs.values()) {
      if (isProbe(output, bytes, time)) return this.confirm(output, input)
      const original = originalOf(output, content, input, time)
      if (!original) continue
      ;(original.heardOn ??= []).push(input)
      if (output.returns.has(input)) return handle(true)
      const { rounds = 0, since = time } = original.circle ?? {}
      if (rounds >= circle.rounds) circle = { rounds: rounds + 1, since }
      if (isRoutine || (original.circle && circle.rounds < ROUNDS_TO_PROBE)) continue
      this.suspect(output, input, bytes)
      if (circle.rounds !== CIRCLE.rounds) continue
      this.warn(
        `“${input}” keeps repeating what is sent to “${output.port}”. If nobody plays that, it is MIDI feedback.`,
      )
      if (time - circle.since < CIRCLE.seconds) return isKey(bytes) ? this.ports.release(input) : undefined
    }
    this.circle = circle
    try {
      handle(false)
    } finally {
      this.circle = null
    }
  }

  /** Forgets every cable, and so stops probing. */
  reset(): void {
    for (const { recheck } of this.outputs.values()) recheck?.cancel()
    this.outputs.clear()
  }

  private suspect(output: WatchedOutput, input: string, bytes: MidiBytes): void {
    const { probe, sent } = output
    const { now } = this.context.clock
    if (++probe.suspectsSince < PROBE_PAUSE.suspects && now - probe.time < PROBE_PAUSE.seconds) return
    // A route may pass only some channels.
    if (isChannelMessage(bytes)) probe.channelBits = bytes[0]! & 0x0f
    this.sendProbe(output)
    const circling = sent.filter(({ circle, time }) => circle?.rounds && now - time <= ROUND_TRIP_SECONDS)
    if (circling.length > FLOOD) this.confirm(output, input)
  }

  private confirm(output: WatchedOutput, input: string): void {
    const { port, returns } = output
    const isKnown = returns.has(input)
    returns.set(input, 0)
    output.recheck ??= this.recheckSoon(output)
    if (isKnown) return
    // The notes that echoes have begun would get no note-off.
    this.ports.release(input)
    this.warn(`MIDI feedback: what is sent to “${port}” comes back on “${input}”. The echoes are ignored.`)
  }

  private recheckSoon(output: WatchedOutput): Timer {
    const { clock } = this.context
    const { returns } = output
    return clock.at(clock.now + ROUND_TRIP_SECONDS, () => {
      for (const [input, lost] of returns) {
        if (lost < LOST_PROBES) returns.set(input, lost + 1)
        else returns.delete(input)
      }
      output.recheck = returns.size > 0 ? this.recheckSoon(output) : undefined
      if (output.recheck) this.sendProbe(output)
    })
  }

  private sendProbe({ port, probe }: WatchedOutput): void {
    probe.time = this.context.clock.now
    probe.suspectsSince = 0
    this.ports.send(port, [STATUS.polyPressure | probe.channelBits, probe.key, 0])
  }

  private watch(port: string): WatchedOutput {
    const probe = { key: 127 - (this.outputs.size % 128), channelBits: 0, time: -Infinity, suspectsSince: 0 }
    const output = { port, probe, sent: [], contents: [], returns: new Map<string, number>() }
    this.outputs.set(port, output)
    return output
  }

  private warn(problem: string): void {
    const text = `${problem} Remove the cable, or turn off that device’s MIDI thru.`
    this.context.notify({ level: 'warning', text })
  }
}

/** The earliest message that this one could be the echo of. */
function originalOf(
  { sent, contents }: WatchedOutput,
  content: number | string,
  input: string,
  time: number,
): SentMessage | undefined {
  for (let index = -1; (index = contents.indexOf(content, index + 1)) >= 0;) {
    const message = sent[index]!
    if (time - message.time <= ROUND_TRIP_SECONDS && !message.heardOn?.includes(input)) return message
  }
  return undefined
}

function isProbe({ probe }: WatchedOutput, bytes: MidiBytes, time: number): boolean {
  const isAlike = statusOf(bytes) === STATUS.polyPressure && bytes[1] === probe.key && bytes[2] === 0
  return isAlike && time - probe.time <= ROUND_TRIP_SECONDS
}

/** What gear leaves alone as it passes a message on. It may change the channel, or the form of a note-off. */
function contentOf(bytes: MidiBytes): number | string {
  if (bytes[0] === STATUS.sysEx) return bytes.join()
  if (isNoteOff(bytes)) return (STATUS.noteOff << 16) | (bytes[1]! << 8)
  return (statusOf(bytes) << 16) | ((bytes[1] ?? 0) << 8) | (bytes[2] ?? 0)
}
