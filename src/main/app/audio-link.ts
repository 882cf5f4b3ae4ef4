import { app, MessageChannelMain, utilityProcess, type MessagePortMain, type UtilityProcess } from 'electron'
import { fileURLToPath } from 'node:url'
import type { AudioPacket } from '../../core/model/events/events'
import { FailureStreak } from '../live/failure-streak'
import type { EngineSession } from './engine-session'
import type { Page } from './page'

const RELAY = fileURLToPath(new URL(/* @vite-ignore */ './relay.js', import.meta.url))
const MAX_RESTARTS = 3

/**
 * Ties the engine to the worklet through the relay, so that the sound needs neither this thread nor the page's, and
 * ties them again when any of the three is replaced. Where the relay cannot run, this thread stands in for it.
 */
export class AudioLink {
  private relay: UtilityProcess | null = null
  private readonly failures = new FailureStreak()
  private isWanted = false
  private isQuitting = false
  /** Only while there is no relay. */
  private port: MessagePortMain | null = null
  private awaitingReset = false

  constructor(
    private readonly engine: EngineSession,
    private readonly page: Page,
  ) {
    engine.audio.listen((packet) => this.forward(packet))
    engine.restarted.listen(() => this.isWanted && this.reset())
    app.on('will-quit', () => (this.isQuitting = true))
  }

  /** Sends the page the worklet's end of a new port, which replaces the last. */
  connect(): void {
    const { port1, port2 } = new MessageChannelMain()
    // Not sooner, since starting a process would hold up the window's first frame.
    if (!this.isWanted) this.relay = this.startRelay()
    this.isWanted = true
    this.reset(port1)
    this.page.sendAudioPort(port2)
  }

  private reset(newPort?: MessagePortMain): void {
    if (this.relay) return this.relay.postMessage(null, newPort ? [newPort] : [])
    if (newPort) {
      this.port?.close()
      this.port = newPort
      newPort.start()
    }
    this.awaitingReset = true
    this.engine.post({ type: 'resetAudio' })
  }

  private startRelay(): UtilityProcess {
    const relay = utilityProcess.fork(RELAY, [], { serviceName: 'Knobloop sound relay' })
    relay.on('message', (pipe: string) => this.engine.post({ type: 'resetAudio', pipe }))
    relay.once('exit', () => this.replaceRelay())
    return relay
  }

  private replaceRelay(): void {
    if (this.isQuitting) return
    this.relay = this.failures.add() > MAX_RESTARTS ? null : this.startRelay()
    this.connect()
    if (this.relay) return
    const text =
      'The process that carries the sound keeps failing. The sound goes on without it, but may pause while you hold ' +
      'a button of the title bar. Start Knobloop again when you can.'
    this.page.notify({ level: 'warning', text })
  }

  private forward(packet: AudioPacket): void {
    this.awaitingReset &&= packet.events[0]?.type !== 'reset'
    if (!this.awaitingReset) this.port?.postMessage(packet)
  }
}
