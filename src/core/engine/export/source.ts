import type { ExportSource } from '../../model/contract/export'
import { instrumentAt } from '../../model/destination'
import { cycleOf } from '../../model/pattern/motion'
import type { Lane } from '../../model/pattern/pattern'
import { isMidiControl, portOfTarget } from '../../model/pattern/target'
import { beatsPerBar, slotAsShown, slotAtClip, type KnobSet } from '../../model/set/set'
import { isMacroChannel } from '../../model/set/declared'
import { songBars } from '../../model/set/song'
import { secondsUntil, songTempos } from '../../model/set/song-tempo'
import { clipInScene, entryInScene, muteInScene, type SceneSettings } from '../../model/set/scene'
import { isAudible, slotLabel, type SlotData } from '../../model/set/slot'
import { triggerSlotsOf } from '../../model/set/trigger-slots'
import { instrumentIds, type Instruments } from '../../model/sound/instruments'
import type { MixerWord } from '../../model/sound/parameter-spec'
import { parameterNamed, type Parameter } from '../../model/sound/parameters'
import { UserError } from '../../util/user-error'
import { performanceOnBars } from './performance-on-bars'

/** A message played in as if from a controller. A list of them is in order of time. */
export interface InputMessage {
  readonly time: number
  readonly bytes: readonly number[]
}

/** The set in which only the source plays. A slot is heard even if it or its instrument is muted, or another is solo. */
export function isolate(set: KnobSet, source: ExportSource): KnobSet {
  if (source.kind === 'slot') {
    const chosen = slotAsShown(set, source.slot)
    if (!chosen.pattern)
      throw new UserError(`${slotLabel(chosen, source.slot)} is empty: record into it first.`)
    const slots = set.slots.map((slot, index) => {
      if (index + 1 === source.slot)
        return { ...chosen, playing: true, entry: topOfPass(chosen), muted: false, solo: true }
      // Those that trigger its lanes play along unheard, from the same moment.
      const playing = slot.pattern !== null && triggerSlotsOf(chosen.pattern!).includes(index + 1)
      const earlier = (chosen.entry - topOfPass(chosen)) / travelPerSecond(chosen, set.tempo)
      const entry =
        playing && slot.direction !== 'oneShot' ? slot.entry - earlier * travelPerSecond(slot, set.tempo) : 0
      return { ...slot, playing, entry, solo: false }
    })
    return {
      ...set,
      script: '',
      followsSong: false,
      slots,
      channels: switchedOff(set, ['stripMute', 'stripSolo']),
    }
  }
  if (source.kind === 'song') return atStartOfSong(set)
  if (source.kind !== 'scene') return { ...set, followsSong: false }
  const scene = set.scenes[source.scene - 1]
  if (!scene) throw new UserError(`The set has no scene ${source.scene}.`)
  const isolated = inScene(set, source.scene)
  if (!isolated.slots.some((slot) => slot.playing))
    throw new UserError(`Nothing plays in scene ${scene.name || source.scene}: its slots are empty.`)
  return isolated
}

/** The sets that are heard one after another: for the song, one for each of its scenes. */
export function setsHeard(set: KnobSet, source: ExportSource): KnobSet[] {
  const isolated = isolate(set, source)
  if (source.kind !== 'song') return [isolated]
  let { slots } = set
  const withMutes = ({ mutes = [] }: SceneSettings): KnobSet['slots'] =>
    (slots = mutes.reduce((all, { slot, muted }) => all.with(slot - 1, { ...all[slot - 1]!, muted }), slots))
  withMutes(set.songStart)
  return set.song.map(({ scene }) => ({
    ...inScene({ ...isolated, slots: withMutes(set.scenes[scene - 1]!) }, scene),
    script: set.script,
  }))
}

/** As it is once the scene has arrived. */
function inScene(set: KnobSet, number: number): KnobSet {
  const scene = set.scenes[number - 1]!
  const slots = set.slots.map((_, index) => {
    const clip = clipInScene(scene, index + 1)
    const slot = slotAtClip(set, index + 1, clip)
    return {
      ...slot,
      ...entryInScene(scene, index + 1, slot),
      playing: slot.pattern !== null && clip !== undefined,
      muted: muteInScene(scene, index + 1) ?? slot.muted,
      solo: false,
    }
  })
  return {
    ...set,
    script: '',
    followsSong: false,
    slots,
    scenes: set.scenes.with(number - 1, { ...scene, glide: 0 }),
    channels: { ...switchedOff(set, ['stripSolo']), ...scene.values },
    tempo: scene.tempo ?? set.tempo,
  }
}

/** The sound begins with its opening values, and so does not slide to them from wherever the knobs are now. */
function atStartOfSong(set: KnobSet): KnobSet {
  if (set.song.length === 0) throw new UserError('The song is empty: add scenes to it first.')
  const { values, controllers = [], tempo = set.tempo, ...songStart } = set.songStart
  const first = set.scenes[set.song[0]!.scene - 1]!
  const opening: SceneSettings = first.glide ? {} : first
  const preset = Object.entries({ ...values, ...opening.values }).filter(
    ([name]) => !isMacroChannel(set, name),
  )
  return {
    ...set,
    followsSong: true,
    // They are recalled all the same, since a macro among them has to move its targets.
    songStart: { ...songStart, values },
    slots: set.slots.map((_, index) => slotAtClip(set, index + 1, clipInScene(first, index + 1))),
    channels: { ...set.channels, ...Object.fromEntries(preset) },
    controllers: [...set.controllers, ...controllers],
    tempo: opening.tempo ?? tempo,
  }
}

/** The set's channels, without those switches of the mixer. */
function switchedOff({ channels, instruments }: KnobSet, words: readonly string[]): KnobSet['channels'] {
  const isKept = (name: string): boolean => !words.includes(parameterNamed(name, instruments)?.word ?? '')
  return Object.fromEntries(Object.entries(channels).filter(([name]) => isKept(name)))
}

/** In seconds: the whole of a song or performance, or one pass of the longest lane that is heard, or all of the input if longer. */
export function lengthOf(set: KnobSet, source: ExportSource, input: readonly InputMessage[] = []): number {
  if (source.kind === 'performance') return performanceOnBars(set, source.id).seconds
  if (source.kind === 'song') return secondsOfBars(set, source, songBars(set.song))
  const heard = isolate(set, source)
  const { slots, tempo } = heard
  const playing = slots.filter((slot) => slot.playing && slot.pattern)
  const shut = shutStrips(heard, playing)
  const longestHeard = playing
    .filter((slot) => isAudible(slot, slots))
    .flatMap((slot) =>
      slot
        .pattern!.lanes.filter((lane) => isHeard(lane) && !shut.includes(stripOf(lane, slot, heard)))
        .map((lane) => passSeconds(slot, tempo, lane)),
    )
    .reduce((longest, pass) => Math.max(longest, pass), 0)
  // Where no loop is heard, the silent ones still give a script its length.
  const passes = longestHeard > 0 ? [longestHeard] : playing.map((slot) => passSeconds(slot, tempo))
  const last = input.at(-1)
  // A length is a half-open span, which has to reach past the last message.
  const seconds = Math.max(...passes, last ? last.time + 0.001 : 0)
  if (seconds > 0) return seconds
  throw new UserError(
    'No slot is playing, so there is no loop to take the length from. Give it in seconds or bars.',
  )
}

/** The song's bars follow its scenes' tempos. Any others are reckoned at the starting tempo. */
export function secondsOfBars(set: KnobSet, source: ExportSource, bars: number): number {
  const beats = bars * beatsPerBar(set.signature)
  if (source.kind === 'performance') return (beats * 60) / performanceOnBars(set, source.id).soundState.bpm
  const isolated = isolate(set, source)
  return source.kind === 'song' ? secondsUntil(songTempos(isolated), beats) : (beats * 60) / isolated.tempo
}

/** A loop by itself is exported from its top. Lanes of their own length keep the places that they have there. */
function topOfPass({ pattern, direction, entry }: SlotData): number {
  const cycle = pattern ? cycleOf(pattern, direction) : 1
  return Math.floor(entry / cycle + 1e-9) * cycle
}

/** The instruments that the mixer silences. None, if a loop works one of its switches. */
function shutStrips(
  { channels, instruments }: KnobSet,
  playing: readonly SlotData[],
): (string | undefined)[] {
  const worksSwitch = (lane: Lane): boolean =>
    isHeard(lane) && /^strip(Mute|Solo)$/.test(parameterOf(lane, instruments)?.word ?? '')
  if (playing.some(({ pattern }) => pattern!.lanes.some(worksSwitch))) return []
  return instrumentIds(instruments).filter((id) => isStripShut(id, channels, instruments))
}

/** Whether its strip is muted, or another is solo. */
export function isStripShut(id: string, channels: KnobSet['channels'], instruments: Instruments): boolean {
  const isOn = (strip: string, word: MixerWord): boolean => (channels[`${strip}.${word}`] ?? 0) >= 0.5
  const hasSolo = [...instrumentIds(instruments), 'input'].some((strip) => isOn(strip, 'stripSolo'))
  return isOn(id, 'stripMute') || (hasSolo && !isOn(id, 'stripSolo'))
}

/** The instrument that a lane plays or turns. */
function stripOf(lane: Lane, { destination }: SlotData, { instruments }: KnobSet): string | undefined {
  if (lane.kind === 'notes') return lane.instrument ?? instrumentAt(destination)
  if (lane.kind !== 'control' || portOfTarget(lane.target)) return undefined
  return isMidiControl(lane.target) ? instrumentAt(destination) : parameterOf(lane, instruments)?.group
}

function parameterOf(lane: Lane, instruments: Instruments): Parameter | undefined {
  return lane.kind === 'control' && lane.target.kind === 'channel'
    ? parameterNamed(lane.target.name, instruments)
    : undefined
}

function isHeard({ settings, times }: Lane): boolean {
  return !settings.muted && times.length > 0
}

function passSeconds(slot: SlotData, tempo: number, lane?: Lane): number {
  return cycleOf(slot.pattern!, slot.direction, lane) / travelPerSecond(slot, tempo)
}

function travelPerSecond({ pattern, speed }: SlotData, tempo: number): number {
  return pattern!.unit === 'beats' ? (speed * tempo) / 60 : speed
}
