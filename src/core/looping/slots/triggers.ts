import type { EngineEvent, EventBody } from '../../model/events/events'
import type { Trigger } from '../../model/pattern/pattern'
import { clipAt, clipNumbers } from '../../model/set/clips'
import { clipKey, type LoopId } from '../../model/set/history'
import type { Change, SetStore } from '../../model/set/store'
import { withTriggerSlots } from '../../model/set/trigger-slots'
import type { Clock } from '../../time/clock'
import type { Player } from '../looper/player'

const ANY_PITCH = 128

interface TriggeredSlot {
  readonly id: LoopId
  readonly number: number
  readonly looper: { readonly player: Player }
  /** For a clip that has begun ahead of its line. */
  readonly nextDeck?: Pick<TriggeredSlot, 'looper'>
}

/**
 * Tells the lanes that wait for a note when one begins, in a loop or under a hand. It remembers the latest ones, so a
 * lane that comes in on the same beat as its note is struck by it, whichever of the two is first.
 */
export class Triggers {
  /** For each slot, when each pitch last began, and then when any did. */
  private readonly begun = new Map<LoopId, Float64Array>()
  private answersHand = false

  constructor(
    private readonly clock: Clock,
    private readonly slots: () => readonly TriggeredSlot[],
  ) {
    clock.starting.listen(() => this.begun.clear())
  }

  /** Call it just before the note goes out, so that the lanes' first values are there ahead of it. */
  noteBegins(source: TriggeredSlot, pitch: number): void {
    let times = this.begun.get(source.id)
    if (!times) this.begun.set(source.id, (times = new Float64Array(ANY_PITCH + 1).fill(-Infinity)))
    times[ANY_PITCH] = times[pitch] = this.clock.now
    for (const slot of this.slots()) {
      strike(slot.looper.player, slot.number, source.number, pitch)
      if (slot.nextDeck) strike(slot.nextDeck.looper.player, slot.number, source.number, pitch)
    }
  }

  /** The same for a live note, which overtakes whatever the loops have sent ahead of time. So must those values. */
  handBegins(source: TriggeredSlot, pitch: number): void {
    this.answersHand = true
    try {
      this.noteBegins(source, pitch)
    } finally {
      this.answersHand = false
    }
  }

  /** Every event that the loops send passes through here. */
  marked(body: EventBody): EventBody & Pick<EngineEvent, 'answersHand'> {
    return this.answersHand ? { ...body, answersHand: true } : body
  }

  /** The time of the last note since Play that would have triggered a lane of `owner`. */
  latest(owner: TriggeredSlot, { slot, pitch }: Trigger): number | undefined {
    const time = this.begun.get(slot === null ? owner.id : this.slots()[slot - 1]!.id)?.[pitch ?? ANY_PITCH]
    return time === -Infinity ? undefined : time
  }
}

function strike(player: Player, own: number, source: number, pitch: number): void {
  if (player.hasTriggers)
    player.strike((trigger) => (trigger.slot ?? own) === source && (trigger.pitch ?? pitch) === pitch)
}

/** The changes that keep every trigger listening to its loop when the slots are given other numbers. */
export function triggersAfterMove(store: SetStore, moved: (slot: number) => number): Change['clips'] {
  const changes = store.order.flatMap((id) =>
    clipNumbers(store.loop(id)).flatMap((clip) => {
      const before = clipAt(store.loop(id), clip).pattern!
      const pattern = withTriggerSlots(before, ({ slot }) => slot && moved(slot))
      return pattern === before ? [] : [[clipKey(id, clip), { pattern }] as const]
    }),
  )
  return Object.fromEntries(changes)
}
