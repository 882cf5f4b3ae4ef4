import type { ClipCommand } from '../../model/contract/clip-commands'
import { moveGestures } from '../../model/pattern/move-gestures'
import { clipAt, clipFieldsOf, EMPTY_CLIP, isSameCell, type Cell } from '../../model/set/clips'
import { clipKey, type LoopId } from '../../model/set/history'
import { instrumentsBetween } from '../../model/set/instrument-edits'
import { clipInScene, type Scene } from '../../model/set/scene'
import { clipMeant } from '../../model/set/set'
import { CLIP_COUNT, type ClipData, type SlotData } from '../../model/set/slot'
import type { ClipChanges, Playheads } from '../../model/set/store'
import { UserError } from '../../util/user-error'
import type { SlotBank } from './bank'
import { editSlot, patternToEdit } from './edits'
import { beginFill, endFill } from './fills'
import { atClip } from './resting-clip'
import type { Slot, SlotEnvironment } from './slot'
import type { SlotCommands } from './slot-commands'
import { cutTake, replacePattern } from './transitions'

/** What the cells of the grid, and their pads, do. */
export class ClipCommands {
  constructor(
    private readonly bank: SlotBank,
    private readonly slotCommands: SlotCommands,
    private readonly environment: SlotEnvironment,
  ) {}

  handle(command: ClipCommand): void {
    const slot = this.bank.slot(command.slot)
    const clip = command.clip ?? clipMeant(this.environment.store.set, slot.number)
    const cell = { slot: slot.number, clip }
    switch (command.type) {
      case 'clip.launch':
        return this.slotCommands.launch(slot, clip)
      case 'clip.hold':
        if (command.on) beginFill(slot, clip)
        else if (slot.fill?.pad === clip) endFill(slot)
        return
      case 'clip.select':
        return this.slotCommands.select(slot, clip)
      case 'clip.delete':
        return this.slotCommands.clear(slot, clip)
      case 'clip.rename':
        return this.rename(atClip(slot, clip), command.name)
      case 'clip.copy':
        return this.copy(cell, command.to ?? { ...cell, clip: emptyClipAfter(slot, clip) })
      case 'clip.move':
        return this.move(cell, command.to)
    }
  }

  private rename(clip: Slot, clipName: string): void {
    if (!clip.inTake) patternToEdit(clip)
    if (clipName !== clip.settings.clipName) editSlot(clip, 'Rename clip', { clipName })
  }

  private copy(from: Cell, to: Cell): void {
    patternToEdit(this.bank.clip(from))
    if (isSameCell(from, to)) return
    const { alignment } = this.environment
    const slot = this.bank.slot(to.slot)
    const origin = alignment.originOf(this.bank.slot(from.slot).id, from.clip)
    this.finishTakeIn(to)
    replacePattern(this.bank.clip(to), 'Copy clip', { ...this.carried(from, to), sync: slot.settings.sync })
    alignment.setOrigin(slot.id, to.clip, origin)
    this.slotCommands.select(slot, to.clip)
  }

  /** A clip plays on while it stays in its slot, and stops if it leaves. */
  private move(a: Cell, b: Cell): void {
    patternToEdit(this.bank.clip(a))
    if (isSameCell(a, b)) return
    const { store, alignment } = this.environment
    const ways = [
      [a, b],
      [b, a],
    ] as const
    for (const cell of [a, b]) this.finishTakeIn(cell)
    const clips: ClipChanges = {}
    const loops: Record<LoopId, Partial<SlotData>> = {}
    const playheads: Record<LoopId, Playheads[LoopId]> = {}
    const origins = ways.map(([from]) => alignment.originOf(this.bank.slot(from.slot).id, from.clip))
    for (const [from, to] of ways) {
      const { id, settings, playhead } = this.bank.slot(to.slot)
      clips[clipKey(id, to.clip)] = this.carried(from, to)
      alignment.retire(id, to.clip)
      if (a.slot === b.slot || settings.clip !== to.clip) continue
      loops[id] = { playing: false, sync: settings.sync }
      playheads[id] = playhead
    }
    const slot = this.bank.slot(b.slot)
    const { cue, fill } = slot
    const scenes = store.set.scenes.map((scene) => withClipsExchanged(scene, a, b))
    const fields = scenes.some((scene, index) => scene !== store.set.scenes[index]) ? { scenes } : {}
    alignment.together(() => {
      store.edit('Move clip', { fields, loops, clips }, { playheads })
      ways.forEach(([, to], index) =>
        alignment.setOrigin(this.bank.slot(to.slot).id, to.clip, origins[index]!),
      )
    })
    if (a.slot === b.slot) {
      // What was queued or held is still the same clip.
      const moved = (clip: number): number => (clip === a.clip ? b.clip : clip === b.clip ? a.clip : clip)
      if (cue?.clip) slot.enter({ name: 'waiting', cue: { ...cue, clip: moved(cue.clip) } })
      if (fill) slot.fill = { ...fill, clip: moved(fill.clip), back: moved(fill.back) }
    }
    this.slotCommands.select(slot, b.clip)
  }

  /** A clip as it arrives in another cell, where its gestures turn that slot's instrument. */
  private carried(from: Cell, to: Cell): ClipData {
    const [source, target] = [this.bank.slot(from.slot).settings, this.bank.slot(to.slot).settings]
    const clip = clipFieldsOf(clipAt(source, from.clip))
    if (!clip.pattern) return EMPTY_CLIP
    const moved = instrumentsBetween(this.environment.store.set, source.destination, target.destination)
    return moved ? { ...clip, pattern: moveGestures(clip.pattern, ...moved) } : clip
  }

  /** Leaves the set with that clip as it will stay. A take or an overdub in another clip of the slot goes on. */
  private finishTakeIn({ slot: number, clip }: Cell): void {
    const slot = this.bank.slot(number)
    const isPresent = clip === slot.settings.clip
    if (isPresent ? slot.inTake : slot.take && clip === slot.nextClip) cutTake(slot, 'play')
    if (isPresent) slot.looper.settle()
  }
}

/** Going round. One that is armed is taken. */
function emptyClipAfter(slot: Slot, clip: number): number {
  const numbers = Array.from({ length: CLIP_COUNT }, (_, index) => ((clip + index) % CLIP_COUNT) + 1)
  const empty = numbers.find((number) => number !== slot.nextClip && atClip(slot, number).phase === 'empty')
  if (!empty)
    throw new UserError(`All ${CLIP_COUNT} clips of slot ${slot.number} are in use. Delete one first.`)
  return empty
}

/** A scene follows its clips. It plays one in each slot, so a clip that arrives beside another of its own drops out. */
function withClipsExchanged(scene: Scene, a: Cell, b: Cell): Scene {
  const names = ({ slot, clip }: Cell): boolean => clipInScene(scene, slot) === clip
  if (!names(a) && !names(b)) return scene
  const members = scene.slots.flatMap((slot, index) => {
    const cell = { slot, clip: clipInScene(scene, slot)! }
    const to = isSameCell(cell, a) ? b : isSameCell(cell, b) ? a : cell
    const isTaken = to.slot !== slot && scene.slots.includes(to.slot) && !names(to)
    return isTaken ? [] : [{ ...to, start: scene.starts?.[index] }]
  })
  return {
    ...scene,
    slots: members.map(({ slot }) => slot),
    clips: members.map(({ clip }) => clip),
    ...(scene.starts && { starts: members.map(({ start }) => start ?? { entry: 0, rank: 0, serial: 0 }) }),
  }
}
