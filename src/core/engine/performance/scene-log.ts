import type { EngineContext } from '../../model/contract/context'
import type { Scene } from '../../model/set/scene'
import { renumbered, sceneAfterEdit } from '../../model/set/scene-edits'
import { beatsPerBar } from '../../model/set/set'
import type { SongPart } from '../../model/set/song'
import { lineAtOrAfter } from '../../time/grid'
import type { Timer } from '../../time/timer-queue'

/** Counts the bars of each scene during a performance. It looks in the middle of the bar, when even a late launch is there. */
export class SceneLog {
  private counted: readonly SongPart[] = []
  private scenes: readonly Scene[]
  private timer: Timer | undefined
  private readonly stopListening: () => void

  constructor(private readonly context: EngineContext) {
    this.scenes = context.set.scenes
    this.stopListening = context.clock.jumped.listen(() => this.awaitBar(0))
    this.awaitBar(0)
  }

  /** With the numbers that the scenes have now. */
  get parts(): readonly SongPart[] {
    const [before, { scenes }] = [this.scenes, this.context.set]
    if (scenes !== before)
      this.counted = renumbered(this.counted, (scene) => sceneAfterEdit(before, scenes, scene))
    this.scenes = scenes
    return this.counted
  }

  end(): void {
    this.timer?.cancel()
    this.stopListening()
  }

  private awaitBar(margin: number): void {
    const { clock, set } = this.context
    const bar = beatsPerBar(set.signature)
    this.timer?.cancel()
    this.timer = clock.atBeat(lineAtOrAfter(clock.beat + margin - bar / 2, bar) + bar / 2, () => {
      this.count()
      this.awaitBar(1e-6)
    })
  }

  private count(): void {
    const { clock, set, sceneStatus } = this.context
    const { current: scene, changed, pending } = sceneStatus
    const hasBeenStopped = changed && pending === null && !set.slots.some(({ playing }) => playing)
    if (!clock.running || clock.beat < 0 || scene === null || hasBeenStopped) return
    const { parts } = this
    const last = parts.at(-1)
    this.counted =
      last?.scene === scene ? parts.with(-1, { scene, bars: last.bars + 1 }) : [...parts, { scene, bars: 1 }]
  }
}
