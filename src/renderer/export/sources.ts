import type { ExportSource } from '../../core/model/contract/export'
import type { KnobSet } from '../../core/model/set/set'
import { slotLabel } from '../../core/model/set/slot'

interface SourceGroup {
  readonly label: string
  readonly choices: readonly { readonly label: string; readonly source: ExportSource }[]
}

export function sourceGroups({ slots, scenes, song, performances }: KnobSet): SourceGroup[] {
  const groups: SourceGroup[] = [
    { label: 'Set', choices: [{ label: 'The slots that play, and the script', source: { kind: 'set' } }] },
    { label: 'Song', choices: song.length > 0 ? [{ label: 'The song', source: { kind: 'song' } }] : [] },
    {
      label: 'Slots',
      choices: slots.flatMap((slot, index) =>
        slot.pattern ? { label: slotLabel(slot, index + 1), source: { kind: 'slot', slot: index + 1 } } : [],
      ),
    },
    {
      label: 'Scenes',
      choices: scenes.map(({ name }, index) => ({
        label: `Scene ${name || index + 1}`,
        source: { kind: 'scene', scene: index + 1 },
      })),
    },
    {
      label: 'Performances',
      choices: performances.map(({ id, name }) => ({ label: name, source: { kind: 'performance', id } })),
    },
  ]
  return groups.filter((group) => group.choices.length > 0)
}

/** The song if it is followed. Otherwise what plays now, or the latest performance, or what Play would play, or a slot. */
export function likelySource(set: KnobSet, isRunning: boolean): ExportSource {
  const { slots, selectedSlot, script } = set
  const latest = set.performances.at(-1)
  const hasStartedSlots = slots.some((slot) => slot.pattern && slot.playing)
  if (set.followsSong && set.song.length > 0) return { kind: 'song' }
  if (latest && !(isRunning && hasStartedSlots)) return { kind: 'performance', id: latest.id }
  if (hasStartedSlots) return { kind: 'set' }
  if (slots[selectedSlot - 1]!.pattern) return { kind: 'slot', slot: selectedSlot }
  const slot = slots.findIndex((candidate) => candidate.pattern) + 1
  return slot > 0 && !script ? { kind: 'slot', slot } : { kind: 'set' }
}
