import { isMidiControl, type ControlTarget } from '../../model/pattern/target'
import { MAIN_OUTPUT, rampsOf } from '../../model/macros/ramps'
import type { SetStore } from '../../model/set/store'
import { isMacroChannel } from '../../model/set/declared'
import { SAME_TIME, type Timer } from '../../time/timer-queue'
import { RANK, type Performer } from './control'
import { RampOutput } from './ramp-output'
import { routeTo } from './route'
import type { Router } from './router'
import { isWithinStep, nextStep } from './slides'

export interface GlideValue {
  readonly target: ControlTarget
  readonly value: number
  /** Left out, it is where the control stands. A MIDI control that nobody has moved goes straight to its value. */
  readonly from?: number
}

interface Glide extends Performer {
  readonly output: RampOutput
  readonly beats: number
  startBeat: number
}

/** The values of scenes on their way, all on one timer. Whoever else moves a control ends its glide, unless that is a loop. */
export class Glides {
  private readonly running = new Set<Glide>()
  private timer: Timer | undefined

  constructor(
    private readonly router: Router,
    private readonly store: SetStore,
  ) {
    const { clock } = router
    clock.jumped.listen((fromBeat) => {
      for (const glide of this.running) glide.startBeat += clock.beat - fromBeat
    })
  }

  /** `startBeat` may have passed. Programs and switches do not wait for the glide. */
  begin(values: readonly GlideValue[], startBeat: number, beats: number): void {
    const { router, running } = this
    const { set } = this.store
    const route = routeTo(MAIN_OUTPUT, set.midi.mainOutput)
    const targets = values.map(({ target, value, from }) => ({
      target,
      from: from ?? router.valueOn(route, target) ?? value,
      to: value,
      curve: 0,
    }))
    // Macros go first, so that a control's own value counts where the scene holds both.
    const isMacro = (target: ControlTarget): boolean =>
      !isMidiControl(target) && isMacroChannel(set, target.name)
    const ramps = rampsOf(targets, set, 0).sort((a, b) => +isMacro(b.streams[0]!) - +isMacro(a.streams[0]!))
    const glides = ramps.map((ramp) => {
      const glide: Glide = {
        from: 'scene',
        rank: RANK.scene,
        yields: true,
        displaced: () => this.end(glide),
        output: new RampOutput(router, set.midi.mainOutput, ramp),
        startBeat,
        beats: ramp.switchesAt === undefined ? beats : 0,
      }
      running.add(glide)
      return glide
    })
    this.step(glides)
  }

  /** The controls stay where they have got to. */
  endAll(): void {
    if (this.running.size === 0) return
    for (const glide of this.running) this.end(glide)
    this.step([])
  }

  private step(glides: Iterable<Glide>): void {
    const { clock, released } = this.router
    for (const glide of glides) {
      const elapsed = clock.beat - glide.startBeat
      const hasArrived = elapsed >= glide.beats - SAME_TIME
      glide.output.moveTo(glide, hasArrived ? 1 : elapsed / glide.beats)
      if (hasArrived) this.end(glide)
    }
    let firstEnd = Infinity
    for (const { startBeat, beats } of this.running) firstEnd = Math.min(firstEnd, startBeat + beats)
    this.timer?.cancel()
    if (this.running.size === 0) return released.emit()
    const step = (): void => this.step(this.running)
    this.timer = isWithinStep(clock, firstEnd)
      ? clock.atBeat(firstEnd, step)
      : clock.at(nextStep(clock), step)
  }

  private end(glide: Glide): void {
    if (this.running.delete(glide)) glide.output.release(glide)
  }
}
