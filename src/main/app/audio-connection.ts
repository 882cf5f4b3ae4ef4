import { app, MessageChannelMain, utilityProcess, type MessagePortMain, type UtilityProcess } from 'electron'
import { fileURLToPath } from 'node:url'
import type { AudioPacket } from '../../core/model/events/events'
import { Supervisor, type Failure, type Supervised } from '../threads/supervisor'
import type { EngineSession } from './engine-session'
import type { Page } from './page'

const RELAY = fileURLToPath(new URL(/* @vite-ignore */ './relay.js', import.meta.url))

/**
 * Connects the engine to the worklet through the relay, so that the sound needs neither this thread nor the page's, and
 * connects them again when any of the three is replaced. While the relay keeps failing, this thread stands in for it.
 */
export class AudioConnection {
  private readonly relay = new Supervisor({
    name: 'The sound relay',
    start: (fail) => this.startRelay(fail),
    onFailure: (failure) => this.standIn(failure),
    // While this thread stands in, the relay is only tried, so that one that cannot work never interrupts the sound.
    onRestart: () => (this.port ? this.relay.child?.process.postMessage(null) : this.connect()),
  })
  private isWanted = false
  /** Only while this thread stands in. */
  private port: MessagePortMain | null = null
  private awaitingReset = false

  constructor(
    private readonly engine: EngineSession,
    private readonly page: Page,
  ) {
    engine.audio.listen((packet) => this.forward(packet))
    engine.restarted.listen(() => this.isWanted && this.reset())
    app.on('will-quit', () => void this.relay.close())
  }

  /** Sends the page the worklet's end of a new port, which replaces the last. */
  connect(): void {
    const { port1, port2 } = new MessageChannelMain()
    // Not sooner, since starting a process would hold up the window's first frame.
    if (!this.isWanted) this.relay.start()
    this.isWanted = true
    this.reset(port1)
    this.page.sendAudioPort(port2)
  }

  private reset(newPort?: MessagePortMain): void {
    const { child } = this.relay
    if (child && !this.port) return child.process.postMessage(null, newPort ? [newPort] : [])
    if (newPort) this.hold(newPort)
    this.awaitingReset = true
    this.engine.post({ type: 'resetAudio' })
  }

  private hold(port: MessagePortMain | null): void {
    this.port?.close()
    this.port = port
    port?.start()
  }

  private startRelay(fail: (reason: string) => void): Supervised & { readonly process: UtilityProcess } {
    const relay = utilityProcess.fork(RELAY, [], { serviceName: 'Knobloop sound relay' })
    relay.once('exit', (code) => fail(`it ended with code ${code}`))
    relay.on('message', (pipe: string) => {
      if (!this.port) return this.engine.post({ type: 'resetAudio', pipe })
      this.hold(null)
      this.connect()
    })
    // Electron ends it with the app.
    return { process: relay, close: () => {} }
  }

  /** After a first failure the relay is back at once. */
  private standIn({ count }: Failure): void {
    if (count === 1 || this.port) return
    this.connect()
    const text =
      'The process that carries the sound keeps failing. The sound goes on without it, but may pause while you hold ' +
      'a button of the title bar.'
    this.page.notify({ level: 'warning', text })
  }

  private forward(packet: AudioPacket): void {
    this.awaitingReset &&= packet.events[0]?.type !== 'reset'
    if (!this.awaitingReset) this.port?.postMessage(packet)
  }
}
