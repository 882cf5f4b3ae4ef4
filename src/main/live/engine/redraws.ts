import type { Engine } from '../../../core/engine/engine'
import type { RoomMaker } from './pacer'

/** A script's drawing gets at most this share of the thread, so a heavy picture is drawn less often. */
const SHARE = 0.1
/** The room that is made for a redraw is this many times the slowest recent one, which is forgotten bit by bit. */
const SAFETY = 1.5
const MEMORY = 0.9
const FIRST_GUESS_SECONDS = 0.01

/** Calls a script's `redraw` at a moment when it delays nothing that is already known. */
export class Redraws {
  private slowest = FIRST_GUESS_SECONDS
  private notBefore = -Infinity

  constructor(
    private readonly script: Pick<Engine, 'wantsRedraw' | 'redraw'>,
    private readonly host: RoomMaker,
  ) {}

  drawIfDue(): void {
    const { script, host } = this
    if (!script.wantsRedraw || host.now() < this.notBefore) return
    host.makeRoom(this.slowest * SAFETY)
    const began = host.now()
    script.redraw()
    const took = host.now() - began
    this.slowest = Math.max(took, this.slowest * MEMORY)
    this.notBefore = began + took / SHARE
  }
}
