import type { Emitter } from '../../model/events/events'
import type { ControlRamp } from '../../model/macros/ramps'
import { MACRO_RANGE } from '../../model/sound/macro-channels'
import { RANK, type Performer } from '../router/control'
import { RampOutput } from '../router/ramp-output'
import type { Router } from '../router/router'

/** Ties one macro to its targets. It has them for as long as something moves the macro, and then leaves them where they are. */
export class MacroOutput implements Performer {
  from: Emitter = 'engine'
  rank: number = RANK.handOnMacro
  /** Who moved the macro since it was last passed on. Null if it may only have changed hands. */
  movedBy: Performer | null | undefined
  /** Of two looping macros, the one with the higher place has a control that they share. */
  place = 0
  readonly ramps: readonly RampOutput[]
  private hasTargets = false

  constructor(
    private readonly router: Router,
    readonly channel: string,
    readonly mainOutput: string | null,
    ramps: readonly ControlRamp[],
  ) {
    this.ramps = ramps.map((ramp) => new RampOutput(router, mainOutput, ramp))
  }

  get yields(): boolean {
    return this.rank === RANK.handOnMacro || this.rank === RANK.sceneOnMacro
  }

  passOn(): void {
    const { router, channel, movedBy } = this
    const { driver, isMoving } = router.channel(channel)
    this.movedBy = undefined
    this.from = (movedBy ?? driver ?? this).from
    const rank = this.rankNow()
    const hasChangedHands = isMoving && this.hasTargets && rank !== this.rank
    if (hasChangedHands) this.release()
    // A loop has the targets from its start, also if it begins where the macro stands.
    const beginsToLoop = !this.hasTargets && driver !== undefined && !driver.yields
    if (movedBy || hasChangedHands || beginsToLoop) {
      this.rank = rank
      this.hasTargets = true
      const position = router.heardValue(channel) / MACRO_RANGE.max
      for (const ramp of this.ramps) ramp.moveTo(this, position)
    }
    if (!isMoving) this.release()
  }

  release(): void {
    this.hasTargets = false
    for (const ramp of this.ramps) ramp.release(this)
  }

  private rankNow(): number {
    const { driver, isLayered } = this.router.channel(this.channel)
    // A loop that takes the macro home has let go of it already.
    const loops = isLayered || this.from.startsWith('slot') || (driver !== undefined && !driver.yields)
    if (loops) return RANK.loopOnMacro + this.place
    return this.from === 'engine' ? RANK.sceneOnMacro : RANK.handOnMacro
  }
}
