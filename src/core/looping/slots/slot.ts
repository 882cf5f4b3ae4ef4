import type { SlotRecorder } from '../../model/contract/context'
import type { SlotPhase, SlotStatus } from '../../model/contract/state'
import { Looper } from '../looper/looper'
import { travelNow } from '../looper/playhead'
import type { Gesture } from '../../model/pattern/gesture'
import type { Pattern } from '../../model/pattern/pattern'
import { MAX_SPEED, MIN_SPEED, type SlotData } from '../../model/set/slot'
import { routeTo, sameRoute, type Route } from '../router/route'
import { SlotOutput } from '../router/slot-output'
import type { Json } from '../../util/json'
import type { Signal } from '../../util/signal'
import { UserError } from '../../util/user-error'
import type { SlotEnvironment } from './environment'
import { Launcher } from './launcher'
import { Recording, type Afterwards, type Closing } from './recording'
import { holding } from './sync'

/** One of the sixteen: a looper that follows its part of the set, and keeps to the transport. */
export class Slot implements SlotRecorder {
  readonly launcher: Launcher
  take: Recording | null = null
  /** The take was started by the script, and so hears it. */
  withScript = false

  private readonly looper: Looper
  private readonly output: SlotOutput
  /** Lets `rec_stop()` and then `start()` carry on in phase, as closing by hand does. */
  private justClosed: (Closing & { readonly time: number }) | null = null

  constructor(
    private place: number,
    private readonly environment: SlotEnvironment,
  ) {
    const { clock, router, store } = environment
    this.output = new SlotOutput(router, `slot ${place}`, this.route)
    this.looper = new Looper(clock, this.output, (target) => router.valueOf(target))
    this.launcher = new Launcher(this.looper, this.output, environment)
    this.looper.player.ended.listen(() => this.stop())
    this.looper.overdubbed.listen((pattern, step) =>
      step ? this.edit('Overdub', { pattern }, step) : store.update({ slots: { [this.place]: { pattern } } }),
    )
  }

  get number(): number {
    return this.place
  }

  set number(number: number) {
    this.place = number
    this.output.from = `slot ${number}`
  }

  get settings(): SlotData {
    return this.environment.store.set.slots[this.place - 1]!
  }

  get route(): Route {
    return routeTo(this.settings.destination, this.environment.store.set.midi.mainOutput)
  }

  get data(): Signal<[event: Json]> {
    return this.looper.data
  }

  get recording(): boolean {
    return this.take !== null && !this.take.isClosing
  }

  get playing(): boolean {
    return this.looper.playing && !this.take
  }

  get overdubbing(): boolean {
    return this.looper.overdubbing
  }

  /** What is played now goes into it. */
  get listening(): boolean {
    return this.take !== null || this.overdubbing
  }

  get pattern(): Pattern | null {
    return this.looper.pattern
  }

  get speed(): number {
    return this.settings.speed
  }

  get status(): SlotStatus {
    const { audible } = this
    if (this.take) return { ...this.take.status, audible, touches: [] }
    const { motion } = this.looper.player
    const touches = [...this.output.controls].flatMap(([lane, { touchedSince }]) =>
      motion && touchedSince !== null
        ? [{ lane, since: travelNow(this.environment.clock, motion, touchedSince) }]
        : [],
    )
    return {
      phase: this.phase,
      motion,
      changeAtBeat: this.launcher.pending?.timer.beat ?? null,
      audible,
      touches,
    }
  }

  startRecording({ withScript } = { withScript: false }): void {
    const { clock } = this.environment
    this.take?.cutShort('stop')
    this.stop()
    this.withScript = withScript
    if (this.settings.sync > 0 && !clock.running) clock.start()
    this.take = new Recording(this, this.looper, this.environment, (closing) => this.onClosed(closing))
  }

  stopRecording(afterwards: Afterwards = 'stop'): void {
    this.take?.close(afterwards)
  }

  watch(gesture: Gesture, time = this.environment.clock.now): void {
    if (this.take) this.take.watch(gesture, time)
    else this.looper.watch(gesture, time)
  }

  start(): void {
    if (this.take) return this.take.close('play')
    if (!this.settings.pattern) return
    const { clock } = this.environment
    const closed = this.justClosed?.time === clock.now ? this.justClosed : null
    this.justClosed = null
    if (closed && closed.endBeat !== null && clock.running)
      this.launcher.continueTake(closed.endBeat, closed.leadIn, closed.playedOn)
    else if (clock.running) this.launcher.launch(this.settings.sync)
    this.setPlaying(true)
    if (!clock.running) clock.start()
    this.looper.player.playDue()
  }

  stop(): void {
    this.take?.close('stop')
    this.silence()
    this.setPlaying(false)
  }

  /** Stops the playhead, though the set may still say that the slot plays. */
  silence(): void {
    this.launcher.cancel()
    this.looper.stop()
  }

  setOverdub(on: boolean): void {
    this.looper.setOverdub(on)
  }

  setSpeed(speed: number): void {
    if (!(speed >= MIN_SPEED && speed <= MAX_SPEED))
      throw new UserError('A slot plays from an eighth to eight times its speed.')
    if (speed !== this.speed) this.edit('Speed', { speed }, this)
  }

  clear(): void {
    this.settle()
    this.launcher.cancel()
    if (this.settings.pattern || this.speed !== 1)
      this.edit('Clear', { pattern: null, playing: false, speed: 1 })
  }

  load(pattern: Pattern | null): void {
    const change = { ...holding(pattern, this.settings, this.environment.store.set), playing: false }
    this.environment.store.checkRoom({ slots: { [this.place]: change } })
    this.settle()
    this.launcher.cancel()
    this.edit('Load pattern', change)
  }

  /** Changes this slot's part of the set, as a step that can be undone. */
  edit(label: string, change: Partial<SlotData>, gesture?: unknown): void {
    this.environment.store.edit(label, { slots: { [this.place]: change } }, gesture)
  }

  setPlaying(playing: boolean): void {
    if (playing !== this.settings.playing)
      this.environment.store.update({ slots: { [this.place]: { playing } } })
  }

  /** Puts what has been played so far into the set. */
  flush(): void {
    this.take?.publish()
    this.looper.flush()
  }

  /** Ends a take, and the strokes of an overdub, so that the set has the pattern as it will stay. */
  settle(): void {
    this.take?.cutShort('stop')
    this.looper.settle()
  }

  /** Brings the looper into line with the set, after any change to it. */
  follow(): void {
    const { settings, route, looper, audible } = this
    const { direction, quantise, closeSeam, sync } = settings
    const options = { direction, quantise, closeSeam, sync, audible }
    const pattern = this.take ? null : settings.pattern
    if (!settings.playing && !this.take && looper.playing) looper.stop()
    if (!sameRoute(route, this.output.route)) {
      // Everything is let go where it sounds, before the route changes.
      if (this.take) looper.player.stop()
      else looper.update(pattern, { ...options, audible: false })
      this.output.route = route
    }
    looper.setSpeed(settings.speed)
    looper.update(pattern, options)
    if (!settings.playing || looper.playing || this.take || this.launcher.pending) return
    this.launcher.begin(direction === 'oneShot' ? this.environment.clock.beat : undefined)
  }

  onTransportStart(): void {
    const { beat } = this.environment.clock
    if (beat === 0) this.launcher.anchor = 0
    if (this.settings.playing && !this.take && this.launcher.pending?.phase !== 'stopping')
      this.launcher.begin()
  }

  onTransportStop(): void {
    const take = this.take?.status.phase
    this.take?.cutShort('stop')
    // A take that Stop ended comes back with Play, like the loops around it.
    if (take && take !== 'armed') this.setPlaying(true)
    this.launcher.runPending(0)
    this.looper.stop()
  }

  onJump(beats: number): void {
    this.take?.followJump(beats)
    const { motion } = this.looper.player
    if (motion?.unit === 'beats') this.looper.restartAlong(motion)
  }

  private get audible(): boolean {
    const { muted, solo } = this.settings
    return !muted && (solo || !this.environment.store.set.slots.some((slot) => slot.solo))
  }

  private get phase(): SlotPhase {
    if (this.launcher.pending) return this.launcher.pending.phase
    if (this.looper.playing) return this.overdubbing ? 'overdubbing' : 'playing'
    if (!this.settings.pattern) return 'empty'
    return this.settings.playing ? 'ready' : 'stopped'
  }

  private onClosed(closing: Closing | null): void {
    this.take = null
    if (!closing) return this.follow()
    // A lead-in is playing already, and the set must not say otherwise.
    const { pattern, playing } = this.looper
    this.environment.store.update({ slots: { [this.place]: { pattern, playing } } })
    this.environment.endTouches()
    this.justClosed = { ...closing, time: this.environment.clock.now }
    if (closing.afterwards === 'stop') return this.stop()
    this.start()
    this.setOverdub(closing.afterwards === 'overdub')
  }
}
