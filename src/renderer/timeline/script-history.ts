import type { EngineEvent } from '../../core/model/events/events'
import { MidiDecoder } from '../../core/model/midi/decode'
import { PatternBuilder } from '../../core/model/pattern/build'
import type { Gesture } from '../../core/model/pattern/gesture'
import type { Lane } from '../../core/model/pattern/pattern'

export const ROLL_SECONDS = 8
const MOST_KEPT = 20_000

/** What the script has played lately, in bounded memory, as lanes on the engine's clock. */
export class ScriptHistory {
  /** When the last of it ends. */
  end = -Infinity
  private played: { readonly time: number; readonly gesture: Gesture }[] = []
  private builder = new PatternBuilder()
  private readonly decoder = new MidiDecoder()

  add(event: EngineEvent): void {
    const { time } = event
    for (const gesture of this.gesturesOf(event)) {
      this.played.push({ time, gesture })
      this.builder.add(time, gesture)
      this.end = Math.max(this.end, time + (gesture.type === 'tone' ? gesture.duration : 0))
    }
    const oldest = this.played[0]?.time ?? time
    if (time - oldest > 4 * ROLL_SECONDS || this.played.length > 2 * MOST_KEPT)
      this.keepSince(time - 2 * ROLL_SECONDS)
  }

  lanesAt(time: number): readonly Lane[] {
    // A loop's curve starts from its last value. This history does not loop, so it starts from its first.
    return this.builder
      .snapshot('seconds', time)
      .lanes.map((lane) => (lane.kind === 'control' ? { ...lane, initial: lane.values[0] ?? null } : lane))
  }

  private keepSince(since: number): void {
    this.played = this.played.filter(({ time }) => time >= since).slice(-MOST_KEPT)
    this.builder = new PatternBuilder()
    for (const { time, gesture } of this.played) this.builder.add(time, gesture)
  }

  private gesturesOf(event: EngineEvent): readonly Gesture[] {
    if (event.type === 'note') return [{ ...event, type: 'tone' }]
    if (event.type === 'midi') return this.decoder.decode(event.bytes)
    if (event.type !== 'value') return []
    return [{ type: 'control', target: { kind: 'channel', name: event.channel }, value: event.value }]
  }
}
