import { chooseRest, loneValues, rampsOfChannel, type RestOf } from '../../model/macros/morph'
import { MAIN_OUTPUT, type ControlRamp } from '../../model/macros/ramps'
import { targetKey } from '../../model/pattern/target'
import { declaredIn } from '../../model/set/declared'
import { macroOrder } from '../../model/set/macro-order'
import type { SceneValue } from '../../model/set/scene'
import type { KnobSet } from '../../model/set/set'
import type { SetStore } from '../../model/set/store'
import { macroChannel, MORPH_CHANNEL } from '../../model/sound/macro-channels'
import { sameData } from '../../util/objects'
import type { Control } from '../router/control'
import { routeTo } from '../router/route'
import type { Router } from '../router/router'
import { MacroOutput } from './macro-output'

const FOLLOWED = ['macros', 'morph', 'scenes', 'instruments', 'midi'] as const
const ENGINE = { from: 'engine', rank: 0 } as const

/** A value that only one of the morph's scenes holds. Its other end is where the musician last left the knob. */
interface Lone extends SceneValue {
  readonly control: Control
  rest: number | undefined
}

/** Passes the moves of the macros and the morph on to their targets. */
export class MacroOutputs {
  /** In `macroOrder`. */
  private outputs = new Map<string, MacroOutput>()
  /** By `targetKey`. */
  private lones = new Map<string, Lone>()
  private followed: KnobSet | undefined
  private suspended: string | null = null
  private isPassingOn = false

  constructor(
    private readonly router: Router,
    private readonly store: SetStore,
  ) {
    router.macroMoved.listen((channel, by) => {
      const output = this.outputs.get(channel)
      if (!output) return
      output.movedBy = by ?? output.movedBy ?? null
      this.passOn()
    })
    store.changed.listen(() => {
      if (FOLLOWED.some((field) => store.set[field] !== this.followed?.[field])) this.follow()
    })
    this.follow()
  }

  /** What the set's `morphRests` should be. */
  get rests(): KnobSet['morphRests'] {
    this.followRests()
    return Object.fromEntries([...this.lones].map(([key, { rest }]) => [key, rest!]))
  }

  /** Before another set is opened, whose controls are new. */
  reset(): void {
    this.outputs.clear()
    this.lones.clear()
    this.followed = undefined
  }

  /** That macro moves nothing, while its targets are being turned. */
  suspend(channel: string | null): void {
    this.suspended = channel
    this.follow()
  }

  private follow(): void {
    const { router } = this
    const set = (this.followed = this.store.set)
    const { mainOutput } = set.midi
    const before = this.outputs
    const places = set.macros.map(({ name }) => macroChannel(name))
    this.followMorph()
    this.outputs = new Map()
    for (const channel of macroOrder(set)) {
      const ramps = channel === this.suspended ? [] : rampsOfChannel(set, channel, this.restOf)
      const old = before.get(channel)
      const isSame =
        old?.mainOutput === mainOutput &&
        sameData(
          ramps,
          old.ramps.map(({ ramp }) => ramp),
        )
      const output = isSame ? old : new MacroOutput(router, channel, mainOutput, ramps)
      const { driver, isLayered, value } = router.channel(channel)
      // Until now it was a script's own channel, which is not kept when a loop moves it.
      if (!old && value !== undefined) router.markUnstored(channel)
      // Only a loop has to be heard at once. What a hand set earlier may have been turned since.
      if (!isSame && (isLayered || (driver && !driver.yields))) output.movedBy = driver ?? old ?? ENGINE
      if (!isSame && channel in set.channels) this.markUnlisted(ramps)
      output.place = places.indexOf(channel) + 1
      this.outputs.set(channel, output)
    }
    this.passOn()
    for (const [channel, output] of before) {
      if (this.outputs.get(channel) !== output) output.release()
      if (!declaredIn(set).macroChannels!.has(channel) && channel !== MORPH_CHANNEL)
        router.forgetChannel(channel)
    }
  }

  /** A target that the set does not list would start where its macro has it, and not where it is. */
  private markUnlisted(ramps: readonly ControlRamp[]): void {
    for (const target of ramps.flatMap(({ streams }) => streams))
      if (target.kind === 'channel' && !(target.name in this.store.set.channels))
        this.router.markUnstored(target.name)
  }

  /** Each once and in order, or macros that move macros would multiply the work. */
  private passOn(): void {
    if (this.isPassingOn) return
    this.isPassingOn = true
    try {
      for (const output of this.outputs.values()) {
        if (output.movedBy === undefined) continue
        if (output.channel === MORPH_CHANNEL && output.movedBy) this.followRests()
        output.passOn()
      }
    } finally {
      this.isPassingOn = false
    }
  }

  private readonly restOf: RestOf = ({ target }) => this.lones.get(targetKey(target))!.rest!

  private followMorph(): void {
    const { set } = this.store
    const route = routeTo(MAIN_OUTPUT, set.midi.mainOutput)
    const lones = loneValues(set).map((lone): [string, Lone] => {
      const key = targetKey(lone.target)
      const rest = this.lones.get(key)?.rest ?? set.morphRests[key] ?? this.router.valueOn(route, lone.target)
      return [key, { ...lone, control: this.router.control(route, lone.target), rest }]
    })
    this.lones = new Map(lones)
    this.findRests()
  }

  /** Returns whether any has changed. */
  private findRests(): boolean {
    let hasChanged = false
    for (const lone of this.lones.values()) {
      const rest = chooseRest(lone, [...(lone.control.placed ?? []), lone.rest], this.store.set)
      hasChanged ||= rest !== lone.rest
      lone.rest = rest
    }
    return hasChanged
  }

  private followRests(): void {
    if (!this.findRests()) return
    const { ramps } = this.outputs.get(MORPH_CHANNEL)!
    for (const [index, ramp] of rampsOfChannel(this.store.set, MORPH_CHANNEL, this.restOf).entries())
      ramps[index]!.ramp = ramp
  }
}
