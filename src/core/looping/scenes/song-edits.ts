import type { SongCommand } from '../../model/contract/scene-commands'
import type { KnobSet } from '../../model/set/set'
import { MAX_PARTS, type SongPart } from '../../model/set/song'
import type { SetStore } from '../../model/set/store'
import { UserError } from '../../util/user-error'
import { sceneNumbered } from './scene-edits'

export type SongEdit = Exclude<
  SongCommand,
  { type: 'song.play' | 'song.loop' | 'song.follow' | 'song.fromPerformance' }
>

export function partNumbered({ song }: KnobSet, number: number): SongPart {
  const part = song[number - 1]
  if (!part) throw new UserError(`The song has no part ${number}.`)
  return part
}

export function editSong(command: SongEdit, store: SetStore): void {
  const { set } = store
  const transaction = 'gesture' in command ? command.gesture : undefined
  const edit = (label: string, song: SongPart[]): void =>
    store.edit(label, { fields: { song } }, { transaction })
  if (command.type === 'song.add') {
    const { scene, bars = 4, at = MAX_PARTS } = command
    sceneNumbered(set, scene)
    if (set.song.length >= MAX_PARTS) throw new UserError(`A song has at most ${MAX_PARTS} parts.`)
    return edit('Add to song', set.song.toSpliced(at - 1, 0, { scene, bars }))
  }
  const part = partNumbered(set, command.part)
  const others = set.song.toSpliced(command.part - 1, 1)
  if (command.type === 'song.remove') return edit('Remove from song', others)
  if (command.type === 'song.move') return edit('Move in song', others.toSpliced(command.to - 1, 0, part))
  const { scene = part.scene, bars = part.bars } = command
  sceneNumbered(set, scene)
  edit('Change song', set.song.with(command.part - 1, { scene, bars }))
}
