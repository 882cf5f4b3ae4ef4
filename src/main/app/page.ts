import type { BrowserWindow, MessagePortMain } from 'electron'
import type { Notice } from '../../core/model/contract/state'
import { withPatternsSpeltOut } from '../../core/model/set/patch'
import { messageOf } from '../../core/util/user-error'
import type { AppMessage, AppState } from '../../preload/api'
import { CHANNELS } from '../../preload/channels'
import type { EngineSession } from './engine-session'

const MAX_WAITING_NOTICES = 20

/** Owns the messages to the window's page: a snapshot after each load or crash, then updates and notices. */
export class Page {
  private connected = false
  private hasState = false
  /** No listener is from before there were clips. */
  private knowsClips = true
  /** Notices are held back until the page has its state and can show them. */
  private waitingNotices: Notice[] = []

  constructor(
    private readonly window: BrowserWindow,
    private readonly engine: EngineSession,
    private readonly appState: () => AppState,
  ) {
    engine.replaced.listen(() => this.sendSnapshot())
    let before = engine.set
    engine.patched.listen((_, set) => (before = set))
    engine.updated.listen((update) => {
      const set = this.knowsClips ? undefined : update.set && withPatternsSpeltOut(update.set, before)
      if (this.connected) this.send({ type: 'update', update: set ? { ...update, set } : update })
      else update.notices?.forEach((notice) => this.notify(notice))
    })
    engine.notices.listen((notice) => this.notify(notice))
    window.webContents.on('did-navigate', () => this.disconnect())
    window.webContents.on('render-process-gone', (_event, { reason }) => {
      this.disconnect()
      this.notify({
        level: 'warning',
        text: `The window failed (${reason}) and was brought back. Nothing was lost.`,
      })
    })
  }

  connect(connection: number, knowsClips: boolean): void {
    this.knowsClips &&= knowsClips
    this.connected = true
    this.sendSnapshot(connection)
  }

  send(message: AppMessage, onlyFor?: number): void {
    if (this.connected && !this.window.isDestroyed())
      this.window.webContents.send(CHANNELS.message, message, onlyFor)
  }

  sendAudioPort(port: MessagePortMain): void {
    // A page that has crashed asks for another when it is back.
    if (this.window.isDestroyed() || this.window.webContents.isCrashed()) return port.close()
    this.window.webContents.postMessage(CHANNELS.audioPort, null, [port])
  }

  notify(notice: Notice): void {
    if (this.hasState) this.send({ type: 'notice', notice })
    else this.waitingNotices = [...this.waitingNotices, notice].slice(-MAX_WAITING_NOTICES)
  }

  /** Shows a task's failure as a notice. */
  async attempt(task: () => unknown): Promise<void> {
    try {
      await task()
    } catch (error) {
      this.notify({ level: 'error', text: messageOf(error) })
    }
  }

  private disconnect(): void {
    this.connected = false
    this.hasState = false
    this.knowsClips = true
  }

  private sendSnapshot(onlyFor?: number): void {
    const { snapshot } = this.engine
    if (!snapshot || !this.connected) return
    this.send({ type: 'snapshot', ...snapshot, app: this.appState() }, onlyFor)
    this.hasState = true
    for (const notice of this.waitingNotices.splice(0)) this.notify(notice)
  }
}
