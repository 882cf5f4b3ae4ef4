import type { MessagePort } from 'node:worker_threads'
import { FailureStreak } from './failure-streak'
import { PortsThread } from './ports/ports-thread'
import type { PortChoice } from './ports/system'
import type { SenderConnection } from './sender/protocol'
import { SenderThread } from './sender/sender-thread'
import type { Doorbell } from './time/doorbell'

const FIRST_WAIT_MS = 500

/** A thread that fails again soon is not replaced at once, and each further failure doubles the wait. */
const waitAfter = (failures: number): number => (failures > 1 ? FIRST_WAIT_MS * 2 ** (failures - 2) : 0)

export type MidiThreadNews =
  | { readonly type: 'sender'; readonly connection: SenderConnection }
  | { readonly type: 'ports'; readonly link: MessagePort }
  | { readonly type: 'failed'; readonly thread: 'sender' | 'ports'; readonly reason: string }

/** Owns the two threads that call the MIDI addon, and replaces one that dies or hangs. The engine plays on meanwhile. */
export class MidiThreads {
  private sender: SenderThread | undefined
  private ports: PortsThread | undefined
  private readonly ledgers = new Map<string, SharedArrayBuffer>()
  private readonly failures = { sender: new FailureStreak(), ports: new FailureStreak() }
  private readonly restarts = new Map<string, NodeJS.Timeout>()

  constructor(
    /** Any built script that lies beside theirs. */
    private readonly beside: URL | string,
    private readonly choice: PortChoice,
    private readonly engineDoorbell: Doorbell,
    private readonly tellEngine: (news: MidiThreadNews, transfer: MessagePort[]) => void,
  ) {
    this.startSender()
    this.startPorts()
  }

  /** Resolves when every note is released and the ports are closed. */
  async close(): Promise<void> {
    for (const timer of this.restarts.values()) clearTimeout(timer)
    await Promise.all([this.sender?.close(), this.ports?.close()])
  }

  private startSender(): void {
    const entry = new URL(/* @vite-ignore */ './sender-thread.js', this.beside)
    const { connection } = (this.sender = new SenderThread(
      entry,
      this.engineDoorbell,
      this.ledgers,
      (reason) => {
        this.sender = undefined
        this.replace('sender', reason, () => this.startSender())
      },
    ))
    this.tellEngine({ type: 'sender', connection }, [connection.link])
  }

  private startPorts(): void {
    const entry = new URL(/* @vite-ignore */ './ports-thread.js', this.beside)
    const { link } = (this.ports = new PortsThread(entry, this.choice, this.engineDoorbell, (reason) => {
      this.ports = undefined
      this.replace('ports', reason, () => this.startPorts())
    }))
    this.tellEngine({ type: 'ports', link }, [link])
  }

  private replace(thread: 'sender' | 'ports', reason: string, start: () => void): void {
    this.restarts.set(thread, setTimeout(start, waitAfter(this.failures[thread].add(waitAfter))))
    this.tellEngine({ type: 'failed', thread, reason }, [])
  }
}
