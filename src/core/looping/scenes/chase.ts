// Works out how the song stands at any beat, had it been played from the start.
import { cycleOf } from '../../model/pattern/motion'
import { isContinuous, targetRange, type ControlTarget } from '../../model/pattern/target'
import { MAIN_OUTPUT } from '../../model/macros/ramps'
import { declaredIn } from '../../model/set/declared'
import type { Scene } from '../../model/set/scene'
import { isControl, settingKey, settingsIn, TEMPO, type Setting } from '../../model/set/scene-settings'
import { beatsPerBar, slotAtClip, type KnobSet } from '../../model/set/set'
import { isAudible } from '../../model/set/slot'
import { secondsUntil, songTempos, type TempoGlide } from '../../model/set/song-tempo'
import { Clock } from '../../time/clock'
import { SAME_TIME } from '../../time/timer-queue'
import { between } from '../../util/range'
import { Looper } from '../looper/looper'
import { DEFAULT_OPTIONS } from '../looper/playback'
import { NO_OUTPUT } from '../looper/player-output'
import { beneathLoops, type Launch, type Recall } from './launcher'
import { hasPlayedOut, layOut, travelOf, type PlacedClip } from './layout'
import { settingTargetOf } from './song-start'
import type { BeatAndTime } from '../slots/alignment'

/** A loop that ends on a line has played up to here. */
const JUST_BEFORE = 1e-6

interface Gliding extends Setting {
  readonly startBeat: number
  readonly beats: number
}

/** Where a loop has a control, and where that goes when the loop ends. */
interface LaneValue extends Setting {
  readonly home?: number
}

/**
 * The launch that puts `beat` of the song on `line`. With `leadersTempo`, an outside clock has set the pace all along.
 * `valueOf` gives the present value of a channel.
 */
export function launchFromMiddle(
  set: KnobSet,
  beat: number,
  line: BeatAndTime,
  valueOf: (channel: string) => number,
  leadersTempo?: number,
): Launch {
  const tempos = leadersTempo
    ? [{ from: leadersTempo, to: leadersTempo, startBeat: 0, beats: 0 }]
    : songTempos(set)
  const chase = new Chase(set, tempos, valueOf)
  let startBeat = 0
  for (const { scene, bars } of set.song) {
    if (startBeat > beat + SAME_TIME) break
    chase.launch(set.scenes[scene - 1]!, startBeat)
    startBeat += bars * beatsPerBar(set.signature)
  }
  if (startBeat <= beat + SAME_TIME) return { line, clips: [], recalls: [] }
  return chase.launchAt(beat, line)
}

/** Goes through the song from line to line, with no sound, by the rules that the launcher and the router keep. */
class Chase {
  private readonly set: KnobSet
  private clips: readonly PlacedClip[] = []
  /** Where things were left, the latest last. Those that were set together have the same `turn`. */
  private readonly settled = new Map<string, Setting & { readonly turn: number }>()
  private turn = 0
  private readonly gliding = new Map<string, Gliding>()
  /** The values of scenes that wait for a loop to end. */
  private readonly beneath = new Map<string, Setting>()

  constructor(
    set: KnobSet,
    private readonly tempos: readonly TempoGlide[],
    private readonly valueOf: (channel: string) => number,
  ) {
    this.set = { ...set, slots: set.slots.map((slot) => ({ ...slot, playing: false })) }
    for (const setting of settingsIn(set.songStart)) this.settle(setting)
  }

  launch(scene: Scene, beat: number): void {
    const { set, gliding, beneath } = this
    const line = this.instantOf(beat)
    const settings = settingsIn(scene).map((setting) => this.pinned(setting))
    const beats = scene.glide ?? 0
    this.advanceTo(line)
    for (const setting of settings) if (setting.target.kind === 'mute') this.settle(setting)
    const before = this.clips
    this.clips = layOut(set, scene, before, line, (slot) => this.isMuted(slot))
    const kept = before.filter((placed) => this.clips.includes(placed))
    const looped = this.laneValues(before, line)
    this.endLoops(before, kept, line)
    const held = this.laneValues(this.clips, line)
    this.turn++
    for (const setting of settings) {
      const { target } = setting
      if (!isControl(target)) continue
      const key = settingKey(target)
      const glides = beats > 0 && isContinuous(target, declaredIn(set))
      const from =
        looped.get(key) ?? (gliding.has(key) ? this.partWay(gliding.get(key)!, target, beat) : undefined)
      gliding.delete(key)
      beneath.delete(key)
      if (glides && from) this.settle(from)
      if (glides) gliding.set(key, { ...setting, startBeat: beat, beats })
      else this.settle(setting)
      if (!glides && held.has(key)) beneath.set(key, setting)
    }
  }

  launchAt(beat: number, line: BeatAndTime): Launch {
    const now = this.instantOf(beat)
    this.advanceTo(now)
    const clips = this.clips.map((placed) => {
      const { motion } = placed
      return { ...placed, motion: { ...motion, at: motion.at - now[motion.unit] + line[motion.unit] } }
    })
    const tempo = this.tempos.findLast(({ startBeat }) => startBeat <= beat + SAME_TIME)!
    const hasTempo = this.tempos.length > 1 || this.settled.has(settingKey(TEMPO))
    this.settled.delete(settingKey(TEMPO))
    const recalls: Recall[] = [
      ...groups(this.settled.values(), ({ turn }) => turn).map((settings) => ({
        settings,
        beats: 0,
        elapsed: 0,
      })),
      ...groups(this.gliding.values(), ({ startBeat }) => startBeat).map((settings) => ({
        settings,
        beats: settings[0]!.beats,
        elapsed: beat - settings[0]!.startBeat,
      })),
      beneathLoops([...this.beneath.values()]),
      {
        settings: hasTempo ? [{ target: TEMPO, value: tempo.to, from: tempo.from }] : [],
        beats: tempo.beats,
        elapsed: beat - tempo.startBeat,
      },
    ]
    return { line, clips, recalls, isJump: true }
  }

  /** One-shots play out, and glides arrive. */
  private advanceTo(now: BeatAndTime): void {
    const playing = this.clips.filter((placed) => !hasPlayedOut(this.set, placed, now))
    this.endLoops(this.clips, playing, now)
    this.clips = playing
    const arrived = [...this.gliding].filter(
      ([, { startBeat, beats }]) => startBeat + beats <= now.beats + SAME_TIME,
    )
    if (arrived.length === 0) return
    const held = this.laneValues(playing, now)
    this.turn++
    for (const [key, glide] of arrived) {
      this.gliding.delete(key)
      if (held.has(key)) this.beneath.set(key, glide)
      else this.settle(glide)
    }
  }

  private endLoops(all: readonly PlacedClip[], kept: readonly PlacedClip[], now: BeatAndTime): void {
    if (kept.length === all.length) return
    const held = this.laneValues(kept, now)
    this.turn++
    for (const [key, { target, value, home }] of this.laneValues(all, now)) {
      if (held.has(key) || this.gliding.has(key)) continue
      this.settle({ target, value: this.beneath.get(key)?.value ?? home ?? value })
      this.beneath.delete(key)
    }
  }

  private settle({ target, value }: Setting): void {
    const key = settingKey(target)
    this.settled.delete(key)
    this.settled.set(key, { target, value, turn: this.turn })
  }

  private partWay({ value: to, startBeat, beats }: Gliding, target: ControlTarget, beat: number): Setting {
    const from =
      this.settled.get(settingKey(target))?.value ??
      (target.kind === 'channel' ? this.valueOf(target.name) : to)
    const [range, progress] = [targetRange(target, declaredIn(this.set)), (beat - startBeat) / beats]
    return { target, value: between(range, from, to, progress) }
  }

  /** Where the loops have their controls, found by playing each for an instant. */
  private laneValues(clips: readonly PlacedClip[], now: BeatAndTime): Map<string, LaneValue> {
    const { set } = this
    const values = new Map<string, LaneValue>()
    for (const placed of clips) {
      const data = slotAtClip(set, placed.slot, placed.clip)
      const { direction, quantise, closeSeam, freeGrid, destination } = data
      const lanes = data.pattern!.lanes.filter((lane) => lane.kind === 'control')
      if (lanes.length === 0 || !isAudible({ ...data, muted: placed.muted }, set.slots)) continue
      const note = (control: ControlTarget, change: Partial<LaneValue>): void => {
        const target = settingTargetOf(set, destination, control)
        const known = target && { target, ...values.get(settingKey(target)), ...change }
        if (known?.value !== undefined) values.set(settingKey(known.target), { ...known, value: known.value })
      }
      const looper = new Looper(new Clock(0, set.tempo), {
        ...NO_OUTPUT,
        control: (target, value) => note(target, { value }),
        releaseControl: (target, home) => note(target, { home }),
      })
      const [{ seed }, instruments] = [set, declaredIn(set)]
      const options = { ...DEFAULT_OPTIONS, direction, quantise, closeSeam, freeGrid, seed, instruments }
      const end = direction === 'oneShot' ? cycleOf(data.pattern!, direction) : Infinity
      const travel = Math.max(0, Math.min(end, travelOf(placed, now)) - JUST_BEFORE)
      looper.update({ ...data.pattern!, lanes }, options)
      looper.playAlong(
        { ...placed.motion, at: 0, travel },
        { travel, leadIn: 0, since: placed.motion.travel },
      )
      looper.player.playDue()
      looper.stop()
    }
    return values
  }

  private isMuted(slot: number): boolean {
    const setting = this.settled.get(settingKey({ kind: 'mute', slot }))
    return setting ? setting.value > 0 : this.set.slots[slot - 1]!.muted
  }

  /** The main output is one port, whether or not it is called by its name. */
  private pinned(setting: Setting): Setting {
    const target = isControl(setting.target) && settingTargetOf(this.set, MAIN_OUTPUT, setting.target)
    return target ? { ...setting, target } : setting
  }

  private instantOf(beats: number): BeatAndTime {
    return { beats, seconds: secondsUntil(this.tempos, beats) }
  }
}

/** Runs of neighbours that have the same key. */
function groups<Item>(items: Iterable<Item>, keyOf: (item: Item) => number): Item[][] {
  const runs: Item[][] = []
  for (const item of items) {
    const run = runs.at(-1)
    if (run && keyOf(run[0]!) === keyOf(item)) run.push(item)
    else runs.push([item])
  }
  return runs
}
