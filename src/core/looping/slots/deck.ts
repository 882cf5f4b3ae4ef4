import type { KeyGesture } from '../../model/pattern/gesture'
import type { ControlTarget } from '../../model/pattern/target'
import type { SlotData } from '../../model/set/slot'
import type { SetStore } from '../../model/set/store'
import { playsDrums } from '../../model/transpose'
import { Looper } from '../looper/looper'
import { keyNumber } from '../looper/player-output'
import type { NoteWatcher } from '../looper/player-output'
import { travelNow } from '../looper/playhead'
import type { Route } from '../router/route'
import type { Router } from '../router/router'
import { SlotOutput } from '../router/slot-output'
import { Transposer } from './transposer'

interface DeckOwner {
  readonly environment: { readonly router: Router; readonly store: SetStore }
  readonly number: number
  readonly route: Route
  startingValue(target: ControlTarget): number | undefined
}

class RememberingOutput extends SlotOutput {
  /** Each key's latest note, by `keyNumber`. */
  readonly struck = new Map<number, { readonly key: KeyGesture; readonly at: number }>()

  override key(key: KeyGesture, endDueNotes?: () => void): void {
    if (key.type === 'noteOn') this.struck.set(keyNumber(key), { key, at: this.router.clock.now })
    super.key(key, endDueNotes)
  }
}

/**
 * What plays one clip: from the looper, through the transposer, to the output. A slot has one, and a second while the
 * next clip needs it before the present one has ended.
 */
export class Deck {
  readonly looper: Looper
  readonly transposer: Transposer
  readonly output: RememberingOutput

  constructor(
    private readonly owner: DeckOwner,
    private readonly settings: () => SlotData,
    notes: NoteWatcher,
  ) {
    const { router, store } = owner.environment
    this.output = new RememberingOutput(router, `slot ${owner.number}`, owner.route)
    this.transposer = new Transposer(settings, this.output, () => store.set.instruments)
    this.looper = new Looper(router.clock, this.transposer, (target) => owner.startingValue(target), notes)
  }

  /** A clip that is launched late catches up, but must not repeat the hits that the last one has played since `time`. */
  skipDrumsSince(time: number): void {
    const { router, store } = this.owner.environment
    const { player } = this.looper
    for (const { key, at } of this.output.struck.values())
      if (
        at >= time &&
        playsDrums(this.settings().destination, { ...key, instrument: null }, store.set.instruments)
      )
        player.skipNote(key.midiChannel, key.pitch, travelNow(router.clock, player.motion!))
  }
}
