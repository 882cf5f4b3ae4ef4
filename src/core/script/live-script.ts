import type { EngineContext } from '../model/contract/context'
import type { HeardOsc } from '../model/osc'
import type { Json } from '../util/objects'
import { Api } from './api/api'
import { ApiState } from './api/api-state'
import { scriptMessage } from './api/midi-message'
import type { Screen } from './api/screen'
import { followEdit } from './follow-edit'
import type { CallbackName } from './guest/protocol'
import { prepareScript, type PreparedScript } from './sandbox/prepare'
import { Sandbox } from './sandbox/sandbox'
import { warmUp } from './sandbox/warm-up'
import { Allowance } from './tasks/allowance'
import { Handover } from './tasks/handover'
import { Scheduler } from './tasks/scheduler'
import type { Task, Wait } from './tasks/task'

/**
 * Owns the running script: starts, replaces and stops it, and calls its callbacks for the transport, keys, encoders
 * and MIDI.
 */
export class LiveScript {
  running = false
  hearsMidi = false
  hearsOsc = false
  private afterCountIn: (() => void)[] = []
  private readonly scheduler: Scheduler
  private readonly state: ApiState
  private readonly api: Api
  /** A callback that runs away stays off until code is run again. */
  private readonly allowances = new Map<CallbackName, Allowance>()
  private mentionsScreen = false
  private afterEvaluation: CallbackName[] = []

  static async load(context: EngineContext): Promise<LiveScript> {
    const sandbox = await Sandbox.load()
    if (context.realTime) warmUp(sandbox)
    return new LiveScript(context, sandbox)
  }

  private constructor(
    private readonly context: EngineContext,
    private readonly sandbox: Sandbox,
  ) {
    sandbox.budget.realTime = context.realTime
    this.scheduler = new Scheduler(context, sandbox)
    this.scheduler.collapsed.listen(() => this.stop())
    this.state = new ApiState(context, this.scheduler)
    this.api = new Api(this.state, {
      'midi.listen': (on) => void (this.hearsMidi = Boolean(on)),
      'osc.listen': (on) => void (this.hearsOsc = Boolean(on)),
      evaluated: () => {
        for (const name of this.afterEvaluation.splice(0))
          this.scheduler.afterwards(this.taskFor(name), 'callback', name)
      },
    })
  }

  /** `isStart` says that the transport has just started for it. Code that does not parse changes nothing. */
  run(source: string, isStart = false): void {
    const script = this.prepare(source, 1)
    if (!script) return
    if (this.mustCountIn) {
      this.stop()
      return this.countIn(() => this.run(source, true))
    }
    const { waits } = this.scheduler
    const isCold = isStart || !this.context.clock.running
    const old = [...waits.all.values()]
    // If the old script's loops came from its `start` callback, the new one's is called now, or they would end.
    const callsStart = isCold || old.some((wait) => wait.task.origin.callback === 'start')
    const handover = isCold ? null : new Handover(this.context.clock, this.scheduler, () => true)
    if (isCold) {
      this.api.rhythm.realign()
      waits.reschedules.clear()
    }
    this.restart()
    this.afterEvaluation = callsStart ? ['init', 'paramsAdded', 'start'] : ['init', 'paramsAdded']
    this.evaluate(script, handover)
    for (const wait of old) waits.cancel(wait)
    this.api.loops.endStale()
  }

  /** Adds to the running script. The block may take over the loops that its lines began, or that it defines. */
  runBlock(source: string, firstLine: number): void {
    const script = this.prepare(source, firstLine)
    if (!script) return
    if (this.mustCountIn) return this.countIn(() => this.runBlock(source, firstLine))
    if (!this.running) this.restart()
    else this.startTransport()
    const isReplaceable = ({ plan, task }: Wait): boolean => {
      const line = task.origin.line ?? 0
      const name = plan.kind === 'call' ? plan.name : task.name
      return (
        plan.kind === 'note' || script.names.has(name ?? '') || (line >= firstLine && line <= script.lastLine)
      )
    }
    this.afterEvaluation = []
    this.evaluate(script, new Handover(this.context.clock, this.scheduler, isReplaceable))
  }

  stop(): void {
    this.afterCountIn = []
    if (!this.running) return
    this.running = this.hearsMidi = this.hearsOsc = false
    this.scheduler.waits.cancelWhere(() => true)
    this.scheduler.waits.reschedules.clear()
    this.api.patterns.endAll()
    this.api.params.endAll()
    this.api.loops.endAll()
    this.api.rhythm.forget()
    this.api.screen.reset()
    this.context.scriptOutput.endSlides()
    this.release()
  }

  dispose(): void {
    this.sandbox.dispose()
  }

  edited(oldSource: string, newSource: string): void {
    const origins = new Set([...this.scheduler.waits.all.values()].map((wait) => wait.task.origin))
    if (origins.size === 0) return
    const follow = followEdit(oldSource, newSource)
    for (const origin of origins) origin.line &&= follow(origin.line)
  }

  /** For a key, an encoder, MIDI or OSC, whose notes sound even while the transport is stopped. */
  played(name: 'key' | 'enc' | 'midi' | 'osc', ...args: Json[]): void {
    this.state.asPlayedByHand(() => this.callback(name, ...args))
  }

  midiReceived(port: string, bytes: readonly number[]): void {
    if (this.hearsMidi) this.played('midi', scriptMessage(port, bytes))
  }

  oscReceived({ address, args, from }: HeardOsc): void {
    if (this.hearsOsc) this.played('osc', address, [...args], [...from])
  }

  get screen(): Screen {
    return this.api.screen
  }

  redraw(): void {
    this.screen.wantsRedraw = false
    this.callback('redraw')
  }

  tempoChanged(bpm: number): void {
    this.callback('tempo', bpm)
  }

  jumped(fromBeat: number): void {
    this.scheduler.waits.jump(fromBeat)
    this.api.loops.findPlace()
  }

  started(): void {
    this.scheduler.waits.start()
    if (this.running && this.context.clock.beat === 0) this.api.rhythm.rewind()
    this.callback('start')
    for (const run of this.afterCountIn.splice(0)) run()
  }

  stopped(): void {
    this.afterCountIn = []
    this.scheduler.waits.stop()
    if (!this.running) return
    this.api.loops.findPlace()
    this.release()
    this.callback('stop')
  }

  release(): void {
    this.api.midiOut.forget()
    this.context.scriptOutput.release()
  }

  private prepare(source: string, firstLine: number): PreparedScript | null {
    this.scheduler.errors.clear()
    const prepared = prepareScript(source, firstLine)
    if ('code' in prepared) return prepared
    this.scheduler.errors.report(prepared.problem, prepared.line)
    return null
  }

  /** Ends the old script's code, but not what it has set sounding, and leaves a fresh sandbox under a running transport. */
  private restart(): void {
    const { api, context, scheduler } = this
    this.running = this.hearsMidi = this.hearsOsc = false
    scheduler.waits.cancelWhere((wait) => wait.plan.kind !== 'note')
    api.patterns.endAll()
    api.params.endAll()
    api.midiOut.releaseUntimed()
    api.scale.reset()
    api.screen.reset()
    this.mentionsScreen = false
    this.startTransport()

    const began = context.clock.now
    this.sandbox.reset({
      answer: (name, args) => api.answer(name, args),
      milliseconds: () => (context.clock.now - began) * 1000,
    })
    scheduler.reset()
    api.loops.begin(context.set.seed)
    scheduler.call(scheduler.newTask({ line: null }), 'seed', context.set.seed)
    this.running = true
  }

  /** The transport has yet to reach beat 0, or would begin before it, as it does to meet a shared bar. */
  private get mustCountIn(): boolean {
    const { clock } = this.context
    return (clock.running ? clock.beat : (clock.placeStart?.(0) ?? 0)) < 0
  }

  private countIn(run: () => void): void {
    this.afterCountIn.push(run)
    this.startTransport()
  }

  private startTransport(): void {
    if (!this.context.clock.running) this.context.command({ type: 'transport.play' })
  }

  private evaluate(script: PreparedScript, handover: Handover | null): void {
    this.allowances.clear()
    this.mentionsScreen ||= script.mentionsScreen
    if (this.mentionsScreen) this.afterEvaluation.unshift('adoptRedraw')
    this.state.handover = handover
    this.scheduler.evaluate(this.scheduler.newTask({ line: script.firstLine }), script.code)
    this.state.handover = null
    if (this.running) handover?.finish()
  }

  private callback(name: CallbackName, ...args: Json[]): void {
    if (this.running) this.scheduler.call(this.taskFor(name), 'callback', name, ...args)
  }

  private taskFor(name: CallbackName): Task {
    // All three keys share one callback, and cannot flood it, so a runaway does not switch it off.
    if (name === 'key' || !this.allowances.has(name)) this.allowances.set(name, new Allowance())
    return this.scheduler.newTask({ line: null, callback: name }, this.allowances.get(name))
  }
}
