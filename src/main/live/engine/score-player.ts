import type { Engine } from '../../../core/engine/engine'
import { Replay } from '../../../core/engine/performance/replay'
import type { Destination } from '../../../core/model/destination'
import type { Performance } from '../../../core/model/events/performance'
import { STATUS } from '../../../core/model/midi/message'

export type ScoreEvent =
  /** `time` is the engine's, and `at` the same moment by `monotonicNow`. */
  | { readonly type: 'began' | 'ended'; readonly time: number; readonly at: number }
  | { readonly type: 'interrupted'; readonly cause: string }

/** For the ports to open, so that the first note is on time. */
const LEAD_IN_SECONDS = 0.2

/** Plays a bounce or a measurement in real time, and says exactly when. Whatever would spoil it ends it. */
export class ScorePlayer {
  private halt: (() => void) | undefined

  constructor(
    private readonly engine: Engine,
    private readonly toMonotonic: (time: number) => number,
    private readonly tell: (event: ScoreEvent) => void,
  ) {
    engine.panicked.listen(() => this.interrupt('Panic was pressed'))
    engine.setOpened.listen(() => this.interrupt('another set was opened'))
    engine.clock.started.listen(() => this.interrupt('the transport was started'))
  }

  /** Null only stops. It holds the engine until then, since the sound may ring on after the last event. */
  play(score: Performance | null): void {
    const { engine } = this
    this.stop()
    if (!score) return
    const timer = engine.clock.at(engine.clock.now + LEAD_IN_SECONDS, () => {
      this.report('began')
      const endsAt = engine.clock.now + score.seconds
      const replay = new Replay(engine, score, () => this.report('ended'))
      const started = new Set<Destination>()
      const stopListening = engine.events.listen((event) => {
        if (event.type === 'midi' && event.from === 'performance' && event.bytes[0] === STATUS.start)
          started.add(event.to)
      })
      this.halt = () => {
        stopListening()
        replay.stop()
        // A sequencer that was started must not run on.
        if (engine.clock.now < endsAt && !engine.clock.running)
          for (const to of started) engine.emit('performance', { type: 'midi', to, bytes: [STATUS.stop] })
      }
    })
    this.halt = () => timer.cancel()
  }

  private report(type: 'began' | 'ended'): void {
    const time = this.engine.clock.now
    this.tell({ type, time, at: this.toMonotonic(time) })
  }

  private interrupt(cause: string): void {
    if (!this.halt) return
    this.stop()
    this.tell({ type: 'interrupted', cause })
  }

  private stop(): void {
    const { halt } = this
    this.halt = undefined
    halt?.()
  }
}
