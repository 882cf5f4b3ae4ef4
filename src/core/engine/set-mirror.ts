import { applyEdits } from '../looping/looper/overdub-edits'
import type { Pattern } from '../model/pattern/pattern'
import { applyPatch, diffSets, type SetPatch } from '../model/set/patch'
import type { KnobSet } from '../model/set/set'
import { finish } from '../util/job'
import type { EngineUpdate } from './updates'

/**
 * A copy of the engine's set on another thread. It also has the overdubs that the engine has put off writing, since
 * here the copying of a large lane holds up no music.
 */
export class SetMirror {
  /** As the engine has it. */
  private written: KnobSet
  /** By the slot's index. */
  private readonly overdubbed = new Map<number, Pattern>()

  constructor(public set: KnobSet) {
    this.written = set
  }

  /** Returns how `set` has changed. */
  apply({ set: patch, unwritten = [] }: Pick<EngineUpdate, 'set' | 'unwritten'>): SetPatch | undefined {
    if (!patch && unwritten.length === 0) return undefined
    const { set: before, overdubbed } = this
    const wasLevel = before === this.written
    const written = (this.written = patch ? applyPatch(this.written, patch) : this.written)
    for (const { index, edits, continues } of unwritten) {
      const pattern = continues ? overdubbed.get(index) : written.slots[index]!.pattern
      if (pattern && edits.length > 0) overdubbed.set(index, finish(applyEdits(pattern, edits)))
      else overdubbed.delete(index)
    }
    const slots = written.slots.map((slot, index) =>
      overdubbed.has(index) ? { ...slot, pattern: overdubbed.get(index)! } : slot,
    )
    this.set = overdubbed.size > 0 ? { ...written, slots } : written
    if (wasLevel && this.set === written) return patch
    const change = diffSets(before, this.set)
    return change && patch?.channelsWerePlayed ? { ...change, channelsWerePlayed: true } : change
  }
}
