import type { Clock } from '../../time/clock'
import { SAME_TIME, type Timer } from '../../time/timer-queue'
import type { Slide } from '../../model/contract/context'
import { STEP_SECONDS } from '../../model/pattern/touch'
import { fitChannel } from '../../model/sound/parameters'
import { clamp, curved, interpolate } from '../../util/numbers'
import type { Performer, Ranks } from './control'
import type { Router } from './router'

interface RunningSlide extends Performer {
  readonly slide: Slide
  startBeat: number
  /** Null until it has begun. */
  startValue: number | null
  timer: Timer | null
}

/** The script's slides. Each is a formula on the beat, sent as a value every few milliseconds. */
export class Slides {
  private readonly running = new Map<string, RunningSlide>()

  constructor(
    private readonly router: Router,
    private readonly ranks: Ranks,
    /** Hears each value just before it goes out. */
    private readonly onValue: (name: string, value: number) => void,
  ) {
    const { clock } = router
    clock.jumped.listen((fromBeat) => {
      for (const [name, slide] of this.running) {
        slide.startBeat += clock.beat - fromBeat
        this.schedule(name, slide)
      }
    })
    clock.tempoChanged.listen(() =>
      this.running.forEach((slide, name) => this.isNearEnd(slide) && this.schedule(name, slide)),
    )
  }

  begin(name: string, slide: Slide): void {
    this.router.channel(name)
    const reached = this.valueOf(name)
    if (reached !== undefined && reached !== this.router.channelValue(name))
      this.send(name, this.running.get(name)!, reached)
    this.end(name)
    const running: RunningSlide = {
      from: 'script',
      rank: this.ranks.of(this.ranks.next()),
      slide,
      startBeat: slide.startBeat,
      startValue: null,
      timer: null,
    }
    this.running.set(name, running)
    this.step(name, running)
  }

  end(name: string): void {
    const slide = this.running.get(name)
    if (!slide) return
    this.running.delete(name)
    slide.timer?.cancel()
    this.router.channel(name).release(slide)
  }

  endAll(): void {
    for (const name of this.running.keys()) this.end(name)
  }

  /** The exact value now, or undefined if the channel is not sliding. */
  valueOf(name: string): number | undefined {
    const running = this.running.get(name)
    if (!running || running.startValue === null) return undefined
    const { to, curve } = running.slide
    const progress = this.progress(running)
    return fitChannel(
      name,
      progress === 1 ? to : interpolate(running.startValue, to, curved(progress, curve)),
      this.router.declared,
    )
  }

  private step(name: string, running: RunningSlide): void {
    if (this.router.clock.beat < running.startBeat - SAME_TIME) return this.schedule(name, running)
    const startValue = (running.startValue ??= running.slide.from ?? this.router.channelValue(name))
    this.send(name, running, this.valueOf(name)!)
    if (this.progress(running) < 1) return this.schedule(name, running)
    if (running.slide.returnAtEnd)
      this.send(name, running, fitChannel(name, startValue, this.router.declared))
    this.end(name)
  }

  private schedule(name: string, running: RunningSlide): void {
    const { clock } = this.router
    const step = (): void => this.step(name, running)
    running.timer?.cancel()
    if (running.startValue === null) running.timer = clock.atBeat(running.startBeat, step)
    else if (this.isNearEnd(running))
      running.timer = clock.atBeat(running.startBeat + running.slide.beats, step)
    else running.timer = clock.at(nextStep(clock), step)
  }

  private isNearEnd({ startBeat, slide }: RunningSlide): boolean {
    return isWithinStep(this.router.clock, startBeat + slide.beats)
  }

  private progress({ startBeat, slide }: RunningSlide): number {
    const elapsed = this.router.clock.beat - startBeat
    return elapsed >= slide.beats - SAME_TIME ? 1 : clamp(elapsed / slide.beats, 0, 1)
  }

  private send(name: string, running: RunningSlide, value: number): void {
    this.onValue(name, value)
    this.router.channel(name).drive(running, value, false)
  }
}

/** A slide or a glide that ends this soon takes its last step on that very beat. */
export function isWithinStep(clock: Clock, beat: number): boolean {
  return clock.timeOfBeat(beat) <= clock.now + STEP_SECONDS * 1.01
}

/** On a common grid, so that many slides and glides cost one wake-up. */
export function nextStep({ now }: Clock): number {
  return (Math.floor(now / STEP_SECONDS + 1e-6) + 1) * STEP_SECONDS
}
