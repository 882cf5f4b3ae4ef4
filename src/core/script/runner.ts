import type { EngineContext } from '../model/contract/context'
import type { ScreenPicture } from '../model/contract/screen'
import type { ScriptCommand, ScriptStatus } from '../model/contract/script-commands'
import type { Timer } from '../time/timer-queue'
import { messageOf } from '../util/user-error'
import type { LiveScript } from './live-script'

/** QuickJS is loaded only once there is a script, so a set without one pays nothing for it. */
export async function createScriptRunner(context: EngineContext): Promise<ScriptRunner> {
  const runner = new ScriptRunner(context)
  if (context.set.script.trim()) await runner.prepare()
  return runner
}

/**
 * Carries out the engine's script commands. It loads QuickJS when it is first needed, and queues commands until then.
 */
export class ScriptRunner {
  private script: LiveScript | null = null
  private loading: Promise<void> | null = null
  /** What was asked for while QuickJS was loading. */
  private queued: ((script: LiveScript) => void)[] = []
  /** A set's script waits for the first Play. */
  private startsOnPlay = true
  /** The transport has started before beat 0, and for the script it starts there. */
  private isCountingIn = false
  private countInEnd: Timer | undefined
  private readonly subscriptions: (() => void)[]

  constructor(private readonly context: EngineContext) {
    const { clock } = context
    this.subscriptions = [
      clock.started.listen(() => (clock.beat < 0 ? (this.isCountingIn = true) : this.started())),
      clock.stopped.listen(() => this.stopped()),
      clock.jumped.listen((fromBeat) => this.jumped(fromBeat)),
      clock.tempoChanged.listen((bpm) => this.script?.tempoChanged(bpm)),
      context.midiReceived.listen((port, bytes) => this.script?.midiReceived(port, bytes)),
      context.oscReceived.listen((message) => this.script?.oscReceived(message)),
      context.panicked.listen(() => this.stopUntilPlay(this.startsOnPlay || this.status.running)),
      context.setOpened.listen(() => {
        this.stopUntilPlay(true)
        if (context.set.script.trim()) void this.prepare()
      }),
    ]
  }

  get status(): ScriptStatus {
    return { running: this.script?.running ?? false }
  }

  /** Whether starting the transport now would run the set's script. */
  get awaitsPlay(): boolean {
    return this.startsOnPlay && !this.context.clock.running && this.context.set.script.trim() !== ''
  }

  /** Whether a running script has set `midi.event`, which gets every message from the inputs, SysEx too. */
  get hearsMidi(): boolean {
    return this.script?.hearsMidi ?? false
  }

  get hearsOsc(): boolean {
    return this.script?.hearsOsc ?? false
  }

  get picture(): ScreenPicture | null {
    return this.script?.screen.picture ?? null
  }

  get wantsRedraw(): boolean {
    return this.script?.screen.wantsRedraw ?? false
  }

  redraw(): void {
    this.script?.redraw()
  }

  /** Loads QuickJS, which takes the thread for a moment. From then on, every command acts before it returns. */
  prepare(): Promise<void> {
    return (this.loading ??= this.load())
  }

  handle(command: ScriptCommand): void {
    switch (command.type) {
      case 'script.edit':
        return this.edit(command.source)
      case 'script.run':
        return this.run((script) => script.run(this.context.set.script))
      case 'script.runBlock':
        return this.run((script) => script.runBlock(command.source, command.firstLine))
      case 'script.stop':
        return this.stopUntilPlay(false)
      case 'script.key':
        return this.script?.played('key', command.number, Number(command.pressed))
      case 'script.encoder':
        return this.script?.played('enc', command.number, command.delta)
    }
  }

  dispose(): void {
    this.stopUntilPlay(false)
    this.script?.dispose()
    this.script = null
    for (const unsubscribe of this.subscriptions) unsubscribe()
  }

  private async load(): Promise<void> {
    try {
      const { LiveScript } = await import('./live-script')
      this.script = await LiveScript.load(this.context)
    } catch (error) {
      this.loading = null
      this.queued = []
      this.context.emit('script', {
        type: 'error',
        text: `Scripts cannot run: ${messageOf(error)}`,
        line: null,
      })
      return
    }
    for (const action of this.queued.splice(0)) action(this.script)
  }

  private edit(source: string): void {
    if (source === this.context.set.script) return
    this.script?.edited(this.context.set.script, source)
    this.context.updateSet({ script: source })
    void this.prepare()
  }

  private run(action: (script: LiveScript) => void): void {
    this.startsOnPlay = false
    if (this.script) return action(this.script)
    this.queued.push(action)
    void this.prepare()
  }

  private jumped(fromBeat: number): void {
    const { clock } = this.context
    this.countInEnd?.cancel()
    // Made before the script's own timers are, so that the start comes ahead of whatever waits for beat 0.
    if (clock.beat < 0 || this.isCountingIn)
      this.countInEnd = clock.atBeat(0, () => this.isCountingIn && this.started())
    this.script?.jumped(fromBeat)
  }

  private stopped(): void {
    this.isCountingIn = false
    this.script?.stopped()
  }

  private started(): void {
    this.isCountingIn = false
    this.script?.started()
    if (!this.startsOnPlay) return
    this.startsOnPlay = false
    const source = this.context.set.script
    if (source.trim()) this.run((script) => script.run(source, true))
  }

  private stopUntilPlay(startsOnPlay: boolean): void {
    this.queued = []
    this.script?.stop()
    this.startsOnPlay = startsOnPlay
  }
}
