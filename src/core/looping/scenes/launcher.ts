import { isProgramPart } from '../../model/pattern/groups'
import { leadInOf } from '../../model/pattern/pattern'
import { MAIN_OUTPUT } from '../../model/macros/ramps'
import { isControl, type Setting } from '../../model/set/scene-settings'
import { beatsPerBar, slotAtClip } from '../../model/set/set'
import { nextTempoStep, secondsUntil, tempoAt, type TempoGlide } from '../../model/set/song-tempo'
import { lineAtOrAfter } from '../../time/grid'
import { SAME_TIME, type Timer } from '../../time/timer-queue'
import type { Glides, GlideValue } from '../router/glides'
import { routeTo } from '../router/route'
import type { SlotBank } from '../slots/bank'
import { carryOn, cueOn } from '../slots/cues'
import { playsAlong } from '../slots/phase'
import { whileArmed } from '../slots/reflexes'
import type { Slot, SlotEnvironment } from '../slots/slot'
import { cueClip, stop } from '../slots/transitions'
import type { HandChanges } from './hand-changes'
import { loopedBy, travelOf, type PlacedClip } from './layout'
import type { BeatAndTime } from '../slots/alignment'

const SCENE = { from: 'scene', rank: 0 } as const

export interface SceneEnvironment extends SlotEnvironment {
  readonly bank: SlotBank
  readonly glides: Glides
  readonly handChanges: HandChanges
}

/** Settings that take `beats` to arrive, of which `elapsed` have passed at the line. */
export interface Recall {
  readonly settings: readonly (Setting & { readonly from?: number })[]
  readonly beats: number
  readonly elapsed: number
}

/** For controls that loops have from the line on. The values arrive a moment after those, and wait for them to end. */
export function beneathLoops(settings: readonly Setting[]): Recall {
  return {
    settings: settings.map((setting) => ({ ...setting, from: setting.value })),
    beats: 1 / 64,
    elapsed: 0,
  }
}

export interface Launch {
  readonly line: BeatAndTime
  /** Every other slot stops, unless it is recording or `spared`. */
  readonly clips: readonly PlacedClip[]
  readonly spared?: readonly Slot[]
  readonly recalls: readonly Recall[]
  /** The glides that are under way end at the line. */
  readonly isJump?: boolean
}

interface Waiting {
  readonly launch: Launch
  readonly line: number
  readonly timers: readonly Timer[]
  readonly onArrival: () => void
}

/** Carries out one launch at a time: it cues the slots, and on the line, ahead of any note, recalls the settings. */
export class Launcher {
  private waiting: Waiting | null = null
  private tempo: { readonly glide: TempoGlide; readonly timer: Timer } | null = null

  constructor(private readonly environment: SceneEnvironment) {
    const { clock, store } = environment
    // As with a slot's cue, what waits for a line that will never come happens now.
    for (const signal of [clock.stopped, clock.starting]) signal.listen(() => this.arrive())
    clock.jumped.listen((fromBeat) => {
      const glide = this.tempo?.glide
      if (glide) this.glideTempo({ ...glide, startBeat: glide.startBeat + clock.beat - fromBeat })
      this.findLine()
    })
    store.changed.listen(({ signature }) => signature !== store.set.signature && this.findLine())
  }

  /** The beat that it waits for. */
  get line(): number | undefined {
    return this.waiting?.line
  }

  /** A coming beat, with the time at which a tempo that is gliding will reach it. */
  momentOf(beats: number): BeatAndTime {
    const { clock } = this.environment
    const glides = this.tempo && beats > clock.beat ? [this.tempo.glide] : null
    const seconds = glides
      ? clock.now + secondsUntil(glides, beats) - secondsUntil(glides, clock.beat)
      : clock.timeOfBeat(beats)
    return { beats, seconds }
  }

  /** It takes the place of any launch that still waits. A transport that stands is started. */
  cue(launch: Launch, onArrival: () => void): void {
    const { clock, store, bank, alignment, handChanges } = this.environment
    const wasRunning = clock.running
    const settings = launch.recalls.flatMap((recall) => recall.settings)
    this.drop()
    const lanes = store.set.followsSong ? loopedBy(store.set, launch.clips) : []
    handChanges.beforeLaunch([...settings.map(({ target }) => target), ...lanes])
    // A silent slot takes its mute now, since its first notes may come ahead of the line.
    this.setMutes(settings.filter(({ target }) => target.kind === 'mute' && !bank.slot(target.slot).playing))
    alignment.together(() => this.cueSlots(launch))
    if (!wasRunning) clock.start()
    const line = launch.line.beats
    this.wait(launch, line, onArrival)
    if (line < clock.beat || (line === clock.beat && (!wasRunning || launch.isJump))) this.arrive()
  }

  /** Takes back the launch that waits. What plays goes on. */
  cancel(): void {
    const { line } = this
    this.drop()
    this.environment.alignment.together(() => {
      for (const slot of this.environment.bank.all) {
        if (!slot.cue || slot.cue.beat !== line || slot.cue.load) continue
        if (slot.playing) carryOn(slot)
        else stop(slot)
      }
    })
  }

  endTempoGlide(): void {
    this.tempo?.timer.cancel()
    this.tempo = null
  }

  private cueSlots(launch: Launch): void {
    const { bank } = this.environment
    const starting = launch.clips.map(({ slot }) => bank.slot(slot))
    for (const slot of [...bank.all.filter((slot) => !starting.includes(slot)), ...starting])
      if (!slot.take) this.cueSlot(slot, launch)
  }

  private cueSlot(slot: Slot, { clips, line, spared = [] }: Launch, beat = line.beats): void {
    const placed = clips.find((placed) => placed.slot === slot.number)
    if (!placed) {
      if (!slot.settings.pattern || spared.includes(slot)) return
      return slot.playing || slot.cue?.load ? cueOn(slot, 'bar', { beat, plays: false }) : stop(slot)
    }
    if (carriesOn(slot, placed)) return carryOn(slot)
    const { at, unit, travel } = placed.motion
    const since = at < line[unit] - SAME_TIME ? travel : undefined
    const rank = this.environment.ranks.next()
    cueClip(slot, placed.clip, 'bar', { beat, travel: travelOf(placed, line), since, rank })
  }

  /** A slot cannot be both armed and cued, so one that still waits for its first note follows only now. */
  private moveArmedSlots({ launch, line }: Waiting): void {
    const { bank, alignment, clock } = this.environment
    for (const slot of bank.all) {
      if (!clock.running || !slot.take || slot.inTake) continue
      // The clip that is armed is about to be replaced, and stays silent.
      const clips = launch.clips.filter(({ clip }) => clip !== slot.nextClip)
      alignment.together(() => whileArmed(slot, () => this.cueSlot(slot, { ...launch, clips }, line)))
    }
  }

  private wait(launch: Launch, line: number, onArrival: () => void): void {
    const { clock, glides } = this.environment
    const programs = launch.recalls.flatMap(controlsIn).filter(({ target }) => isProgramPart(target))
    const lead = programs.length > 0 ? Math.max(...launch.clips.map((placed) => this.leadInBeats(placed))) : 0
    const timers = [
      ...(lead > 0 ? [clock.firstAtBeat(line - lead, () => glides.begin(programs, clock.beat, 0))] : []),
      clock.firstAtBeat(line, () => this.arrive()),
    ]
    this.waiting = { launch, line, timers, onArrival }
  }

  private findLine(): void {
    const { waiting, environment } = this
    if (!waiting) return
    const line = lineAtOrAfter(environment.clock.beat, beatsPerBar(environment.store.set.signature))
    this.drop()
    this.wait(waiting.launch, line, waiting.onArrival)
  }

  private drop(): void {
    for (const timer of this.waiting?.timers ?? []) timer.cancel()
    this.waiting = null
  }

  private arrive(): void {
    const { waiting } = this
    if (!waiting) return
    const { clock, glides, router } = this.environment
    const { recalls, isJump } = waiting.launch
    this.drop()
    if (isJump) glides.endAll()
    this.setMutes(recalls.flatMap(({ settings }) => settings))
    this.moveArmedSlots(waiting)
    this.releaseControls(recalls.flatMap(controlsIn), waiting.line)
    for (const recall of recalls) {
      const { settings, beats } = recall
      const startBeat = Math.min(waiting.line, clock.beat) - recall.elapsed
      const controls = controlsIn(recall)
      if (controls.length > 0) glides.begin(controls, startBeat, beats)
      for (const { target, value, from = clock.tempo } of settings) {
        if (target.kind === 'tempo') this.glideTempo({ from, to: value, startBeat, beats })
        if (target.kind !== 'controller') continue
        const route = routeTo({ kind: 'instrument', instrument: target.instrument }, null)
        router.control(route, target.control).set(SCENE, value)
      }
    }
    waiting.onArrival()
  }

  /** A loop that ends on the line lets go first, or it would keep these from the scene for the first notes. */
  private releaseControls(values: readonly GlideValue[], line: number): void {
    const { router, store, bank } = this.environment
    const route = routeTo(MAIN_OUTPUT, store.set.midi.mainOutput)
    const wanted = new Set(values.map(({ target }) => router.control(route, target)))
    for (const { playing, cue, output, looper } of bank.all) {
      const ends = playing && cue?.beat === line && !cue.load
      if (ends && [...output.controls.values()].some((control) => wanted.has(control))) looper.stop()
    }
  }

  private setMutes(settings: readonly Setting[]): void {
    const { bank, handChanges } = this.environment
    handChanges.asScene(() => {
      for (const { target, value } of settings)
        if (target.kind === 'mute') bank.slot(target.slot).update({ muted: value > 0 })
    })
  }

  /** Whoever else sets the tempo ends the glide, and an outside clock has it in any case. */
  private glideTempo(glide: TempoGlide): void {
    const { clock, handChanges } = this.environment
    this.endTempoGlide()
    if (clock.isLed) return
    handChanges.asScene(() => clock.setTempo(tempoAt(glide, clock.beat)))
    const [last, next] = [clock.tempo, nextTempoStep(glide, clock.beat)]
    if (next === Infinity) return
    const step = (): void => (clock.tempo === last ? this.glideTempo(glide) : this.endTempoGlide())
    this.tempo = { glide, timer: clock.firstAtBeat(next, step) }
  }

  /** How far ahead of the line its first note may come. */
  private leadInBeats({ slot, clip }: PlacedClip): number {
    const { clock, store } = this.environment
    const { pattern, speed } = slotAtClip(store.set, slot, clip)
    const ahead = pattern ? leadInOf(pattern) / speed : 0
    return pattern?.unit === 'seconds' ? (ahead * clock.tempo) / 60 : ahead
  }
}

function carriesOn(slot: Slot, { clip, muted, motion }: PlacedClip): boolean {
  const { playing, cue, settings, looper } = slot
  const isSame = playing && !cue?.load && settings.clip === clip && settings.muted === muted
  return isSame && (motion === looper.player.motion || playsAlong(slot, motion))
}

function controlsIn({ settings }: Recall): GlideValue[] {
  return settings.flatMap(({ target, value, from }) => (isControl(target) ? [{ target, value, from }] : []))
}
