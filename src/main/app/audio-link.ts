import { MessageChannelMain, type MessagePortMain } from 'electron'
import type { AudioPacket } from '../../core/model/events/events'
import type { EngineSession } from './engine-session'

/** Carries the engine's audio packets to the worklet, past the page's own thread. */
export class AudioLink {
  private port: MessagePortMain | null = null
  private awaitingReset = false

  constructor(private readonly engine: EngineSession) {
    engine.audio.listen((packet) => this.forward(packet))
    engine.restarted.listen(() => this.reset())
  }

  /** Returns the worklet's end of a new port, which replaces the last. */
  connect(): MessagePortMain {
    const { port1, port2 } = new MessageChannelMain()
    this.port?.close()
    this.port = port1
    port1.start()
    this.reset()
    return port2
  }

  private reset(): void {
    this.awaitingReset = true
    this.engine.post({ type: 'resetAudio' })
  }

  private forward(packet: AudioPacket): void {
    this.awaitingReset &&= packet.events[0]?.type !== 'reset'
    if (!this.awaitingReset) this.port?.postMessage(packet)
  }
}
