import type { SongCommand, SongStatus } from '../../model/contract/scene-commands'
import { UserError } from '../../util/user-error'
import type { SlotEnvironment } from '../slots/slot'
import { editSong } from './song-edits'

/** Takes the song's commands. */
export class SongPlayer {
  constructor(private readonly environment: SlotEnvironment) {}

  get status(): SongStatus {
    return { following: this.environment.store.set.followsSong, part: null, startBeat: null, looped: null }
  }

  handle(command: SongCommand): void {
    switch (command.type) {
      case 'song.play':
      case 'song.loop':
      case 'song.follow':
      case 'song.fromPerformance':
        throw new UserError('The song cannot be played yet.')
      default:
        return editSong(command, this.environment.store)
    }
  }
}
