import { NO_OSC, OSC_OFF, type OscSettings, type OscStatus } from '../../../core/model/contract/osc-settings'
import type { HeardOsc, OscMessage } from '../../../core/model/osc'
import { sameData } from '../../../core/util/objects'
import { PolledThread } from '../../threads/polled-thread'
import { Supervisor } from '../../threads/supervisor'
import type { Wakeup } from '../../threads/wakeup'
import type { LiveClock } from '../live-clock'
import type { FromOscThread, ToOscThread } from './serve-osc'

interface OscListener {
  onMessage(message: HeardOsc, time: number): void
  onStatus(status: OscStatus): void
  onWarning(text: string): void
}

/** The engine's side of the thread that holds OSC's sockets. The thread starts when OSC is first turned on. */
export class OscClient {
  private settings = OSC_OFF
  private readonly supervisor = new Supervisor({
    name: 'OSC',
    start: (fail) => {
      const entry = new URL(/* @vite-ignore */ './osc-thread.js', import.meta.url)
      const thread = new PolledThread<ToOscThread, FromOscThread>(entry, { wakeup: this.wakeup.memory }, fail)
      thread.post({ type: 'settings', settings: this.settings })
      return thread
    },
    onFailure: ({ reason }) => {
      this.listener.onStatus(NO_OSC)
      this.listener.onWarning(`OSC failed (${reason}), and is being started again. The music carries on.`)
    },
  })

  constructor(
    private readonly clock: LiveClock,
    private readonly wakeup: Wakeup,
    private readonly listener: OscListener,
  ) {}

  follow(settings: OscSettings): void {
    if (sameData(settings, this.settings)) return
    this.settings = settings
    this.supervisor.child?.post({ type: 'settings', settings })
    if (settings.on) this.supervisor.start()
  }

  send(message: OscMessage, time: number): void {
    this.supervisor.child?.post({ type: 'send', message, due: this.clock.toMonotonic(time) })
  }

  /** Handles one message from the thread, so that MIDI gets its turn in between; false when there was none. */
  receive(): boolean {
    const { listener, clock } = this
    const next = this.supervisor.child?.receive()
    if (next?.type === 'status') listener.onStatus(next.status)
    else if (next?.type === 'warning') listener.onWarning(next.text)
    else
      for (const { message, time } of next?.arrivals ?? [])
        listener.onMessage(message, clock.fromMonotonic(time))
    return next !== undefined
  }

  close(): Promise<void> {
    return this.supervisor.close()
  }
}
