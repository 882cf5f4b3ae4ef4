import type { GestureCommand } from '../../model/contract/gesture-commands'
import type { TurningStatus } from '../../model/contract/state'
import { leadingLane } from '../../model/pattern/heard-curve'
import { findLane } from '../../model/pattern/lanes'
import { laneKey, takesOf, type Lane, type LaneSettings } from '../../model/pattern/pattern'
import { isContinuous, restValue, type ControlTarget } from '../../model/pattern/target'
import { limitsOf, settingAt } from '../../model/set/gesture-knobs'
import { declaredIn } from '../../model/set/declared'
import type { SlotData } from '../../model/set/slot'
import type { SetStore } from '../../model/set/store'
import { modulo } from '../../util/numbers'
import { fitToRange } from '../../util/range'
import { UserError } from '../../util/user-error'
import { arrivalKey, type Route } from '../router/route'
import type { SlotBank } from '../slots/bank'
import { patternToEdit } from '../slots/edits'
import { editLane } from '../slots/lane-commands'

type LaneName = TurningStatus['inHand']

/** Knows which gesture is in hand, so that a few spare knobs can shape any of them, and takes those knobs' commands. */
export class GestureInHand {
  /** The `arrivalKey` of each knob that has been touched, the latest last. */
  private readonly touched = new Set<string>()
  private latest = ''
  private known: { readonly slots: readonly SlotData[]; readonly lane: LaneName } | undefined

  constructor(
    private readonly bank: SlotBank,
    private readonly store: SetStore,
  ) {}

  touch(route: Route, target: ControlTarget): void {
    const key = arrivalKey(route, target)
    if (key === this.latest) return
    this.touched.delete(key)
    this.touched.add((this.latest = key))
    this.known = undefined
  }

  /** Of the knobs that loop, the one that was last touched. Of its lanes, or if none was touched, the newest. */
  get lane(): LaneName {
    const { slots } = this.store.set
    if (this.known?.slots !== slots) this.known = { slots, lane: this.find() }
    return this.known.lane
  }

  handle(command: GestureCommand): void {
    const name = command.lane === undefined ? this.lane : { slot: command.slot, lane: command.lane }
    if (!name) throw new UserError('No knob is looping. Turn one there and back with Keep turning on.')
    const slot = this.bank.slot(name.slot)
    const lane = findLane(patternToEdit(slot), name.lane)
    if (!lane) throw new UserError(`Slot ${slot.number} has no such lane any more.`)
    const settings = settingsAfter(command, lane)
    const isNew = Object.entries(settings).some(
      ([key, value]) => value !== lane.settings[key as keyof LaneSettings],
    )
    const gesture = 'gesture' in command ? command.gesture : undefined
    if (isNew) editLane(slot, { type: 'lane.update', lane: name.lane, settings, gesture })
  }

  private find(): LaneName {
    const instruments = declaredIn(this.store.set)
    const order = [...this.touched]
    const playing = this.bank.all
      .filter(({ settings, audible, take }) => settings.playing && settings.pattern && audible && !take)
      .sort((a, b) => a.settings.rank - b.settings.rank)
    let [found, latest]: [LaneName, number] = [undefined, -1]
    for (const { settings, route, number } of playing)
      for (const lane of settings.pattern!.lanes) {
        if (lane.kind !== 'control' || lane.settings.muted || lane.target.kind === 'field') continue
        if (!isContinuous(lane.target, instruments) || restValue(lane.target) !== undefined) continue
        const when = order.indexOf(arrivalKey(route, lane.target))
        if (when < latest) continue
        found = { slot: number, lane: laneKey(leadingLane(settings.pattern!, lane)) }
        latest = when
      }
    return found
  }
}

function settingsAfter(command: GestureCommand, lane: Lane): Partial<LaneSettings> {
  switch (command.type) {
    case 'gesture.turn':
      return {
        [command.knob]: settingAt(lane, command.knob, fitToRange(limitsOf(command.knob), command.value)),
      }
    case 'gesture.vary':
      return { vary: lane.settings.vary > 0 ? 0 : 1 }
    case 'gesture.step': {
      const last = takesOf(lane).length
      if (last === 0)
        throw new UserError('This knob has no earlier takes. Turn it again with Keep turning on.')
      const from = (command.by > 0 ? Math.floor : Math.ceil)(Math.min(lane.settings.blend, last))
      return { blend: modulo(from + command.by, last + 1) }
    }
  }
}
