import { powerSaveBlocker } from 'electron'
import type { LiveState } from '../../core/model/contract/state'
import type { EngineSession } from './engine-session'

/** The system does not count MIDI as activity, so the screen is kept on as well as the computer. */
const BLOCKERS = ['prevent-app-suspension', 'prevent-display-sleep'] as const

function isPlaying({ transport, performance }: LiveState): boolean {
  return transport.running || performance.playing !== null || performance.recordingSince !== null
}

export function keepAwakeWhilePlaying(engine: EngineSession): void {
  let blockers: number[] = []
  const check = (): void => {
    const live = engine.snapshot?.live
    if (!live || !isPlaying(live)) for (const id of blockers.splice(0)) powerSaveBlocker.stop(id)
    else if (blockers.length === 0) blockers = BLOCKERS.map((type) => powerSaveBlocker.start(type))
  }
  engine.replaced.listen(check)
  engine.updated.listen((update) => update.live && check())
}
