import { setTimeout as sleep } from 'node:timers/promises'
import { InputLog } from '../../../core/engine/bounce/input-log'
import type { AudioInputMessage } from '../../../core/model/contract/audio-input'
import type { Performance } from '../../../core/model/events/performance'
import { Signal } from '../../../core/util/signal'
import { UserError } from '../../../core/util/user-error'
import { monotonicNow } from '../../system/monotonic'
import type { EngineSession } from '../engine-session'

const POLL_MS = 100
/** Counted in polls, so that a busy moment of this thread is not taken for a dead device. */
const PATIENCE = 40
/** The engine's clock leaves out a stall, and the input's does not. */
const STALL_SECONDS = 0.1

interface ScoreTime {
  /** The engine's time, and the same moment by `monotonicNow`. */
  readonly time: number
  readonly at: number
}

interface RecordingOrder {
  readonly score: Performance
  /** The outputs that have to stay plugged in. */
  readonly ports: readonly string[]
  /** How finely the input's level is kept. */
  readonly stepSeconds: number
  readonly signal?: AbortSignal
  onSound?(samples: Float32Array): void
  /** Called a few times a second once the score has begun. It may throw. */
  isComplete(log: InputLog, beganAt: number): boolean
}

/** Plays a score to the hardware, and takes what the window passes on from the audio input meanwhile. */
export class InputRecorder {
  readonly input = new Signal<[message: AudioInputMessage]>()
  private isBusy = false

  constructor(private readonly engine: EngineSession) {}

  /** Throws a `UserError` for an output that is not there. */
  checkPorts(ports: readonly string[]): void {
    const present = this.engine.snapshot?.live.midi.ports.outputs ?? []
    const missing = ports.find((port) => !present.includes(port))
    if (missing !== undefined) throw new UserError(`The MIDI output “${missing}” is not plugged in.`)
  }

  /** It stops the transport. Whatever spoils the recording rejects with a `UserError`. */
  async record(order: RecordingOrder): Promise<{ log: InputLog; began: ScoreTime }> {
    const { engine } = this
    if (this.isBusy) throw new UserError('A bounce or a measurement is running. Wait for it to end.')
    this.checkPorts(order.ports)
    this.isBusy = true
    const seen: { log?: InputLog; began?: ScoreTime; ended?: ScoreTime; problem?: string } = {}
    let idlePolls = 0
    const listeners = [
      this.input.listen((message) => {
        if (message.type === 'lost') return void (seen.problem ??= 'The audio input was lost.')
        const log = (seen.log ??= new InputLog(message.sampleRate, order.stepSeconds))
        if (log.sampleRate !== message.sampleRate) seen.problem ??= 'The audio input changed its sample rate.'
        log.add(message.samples, monotonicNow())
        order.onSound?.(message.samples)
        idlePolls = 0
      }),
      engine.score.listen((event) => {
        if (event.type === 'interrupted') seen.problem ??= `It was interrupted: ${event.cause}.`
        else seen[event.type] = event
      }),
      engine.failed.listen(() => (seen.problem ??= 'It was interrupted: the engine failed.')),
      engine.updated.listen(({ live }) => {
        if (live?.performance?.playing && seen.began)
          seen.problem ??= 'It was interrupted: a performance was played.'
      }),
    ]
    const until = async (isDone: () => boolean | undefined): Promise<void> => {
      do {
        await sleep(POLL_MS, undefined, { signal: order.signal })
        if (++idlePolls > PATIENCE)
          seen.problem ??= 'The audio input sends no sound. Choose it again in Sound › Input.'
        if (seen.problem) throw new UserError(seen.problem)
        this.checkPorts(order.ports)
      } while (!isDone())
    }
    try {
      engine.command({ type: 'performance.stop' })
      engine.command({ type: 'transport.stop' })
      await until(() => seen.log?.isSettled)
      if (engine.snapshot?.live.transport.running)
        throw new UserError('It was interrupted: the transport was started.')
      const log = seen.log!
      log.markStart()
      engine.post({ type: 'playScore', score: order.score, ports: order.ports })
      await until(() => seen.began && order.isComplete(log, seen.began.at) && !!seen.ended)
      const { began, ended } = seen as Required<typeof seen>
      if (ended.at - began.at - (ended.time - began.time) > STALL_SECONDS)
        throw new UserError('The computer slept or stalled while it played.')
      return { log, began }
    } finally {
      for (const stop of listeners) stop()
      engine.post({ type: 'playScore', score: null, ports: [] })
      this.isBusy = false
    }
  }
}
