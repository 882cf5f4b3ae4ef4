import { MAX_TEMPO, MIN_TEMPO } from '../../time/clock'
import { clamp, modulo } from '../../util/numbers'
import { findLane } from '../pattern/lanes'
import { MAX_TRANSPOSE } from '../transpose'
import type { Action, Subject } from './action'
import { gestureKnob, laneActedOn, laneNamed, settleSpeed } from './gesture-knobs'
import { MAX_SPEED, MIN_SPEED, SLOT_COUNT, type SlotSettings } from './slot'

/** Narrower than `string`, so that each row keeps the exact type of its command. */
type CommandType = `${string}.${string}` | 'undo' | 'redo' | 'panic'
type Rows = Record<string, Action<{ type: CommandType }, { type: string }>>

/**
 * Every action, by what it works on and then by its id. Mappings, shortcuts, the key sheet, the application menu and
 * the slot menu all come from here, in this order. Sets store the ids of mapped actions, so those never change.
 * The rows are laid out by hand, since the formatter would give every field a line.
 */
// prettier-ignore
export const ACTIONS = {
  slot: {
    cycle: { label: 'Record, play, stop', key: 'R', command: onSlot('slot.cycle'),
      light: ({ recorder }) => recorder.recording || recorder.playing },
    footswitch: { label: 'Footswitch', footswitch: true, light: ({ recorder }) => recorder.recording || recorder.overdubbing },
    record: { label: 'Record', key: 'Shift+R', menu: ['record', 'record', 'Record'], command: onSlot('slot.record'),
      light: ({ recorder }) => recorder.recording },
    overdub: { label: 'Overdub', key: 'O', menu: ['record', 'overdub', 'Overdub'], command: onSlot('slot.overdub'),
      light: ({ recorder }) => recorder.overdubbing },
    holdOverdub: { label: 'Overdub while held', command: ({ slot }) => ({ type: 'slot.overdub', slot, on: true }),
      release: ({ slot }) => ({ type: 'slot.overdub', slot, on: false }), tap: onSlot('slot.overdub'),
      light: ({ recorder }) => recorder.overdubbing },
    latchOverdub: { label: 'Latch overdubs', ...slotSwitch('overdubMode', 'latch', 'touch') },
    capture: { label: 'Capture', key: 'C', menu: ['record', 'capture', 'Capture'], command: onSlot('slot.capture') },
    toggle: { label: 'Play or stop', key: 'P', command: onSlot('slot.toggle'), light: ({ recorder }) => recorder.playing },
    play: { label: 'Play', command: onSlot('slot.play'), light: ({ recorder }) => recorder.playing },
    stop: { label: 'Stop', command: onSlot('slot.stop'), light: ({ recorder }) => recorder.status.phase === 'stopped' },
    stopOnBar: { label: 'Stop on the bar', command: ({ slot }) => ({ type: 'slot.stop', slot, at: 'bar' as const }),
      light: ({ recorder }) => recorder.playing },
    stopAtLoopEnd: { label: 'Stop at the loop’s end', command: ({ slot }) => ({ type: 'slot.stop', slot, at: 'loopEnd' as const }),
      light: ({ recorder }) => recorder.playing },
    mute: { label: 'Mute', key: 'M', ...slotSwitch('muted', true, false) },
    solo: { label: 'Solo', key: 'Shift+M', ...slotSwitch('solo', true, false) },
    select: { label: 'Select', command: onSlot('slot.select'), light: ({ selected }) => selected },
    reverse: { label: 'Reverse', key: '\\', ...slotSwitch('direction', 'reverse', 'forward') },
    halve: { label: 'Halve the loop', key: '[', command: onSlot('slot.halve') },
    double: { label: 'Double the loop', key: ']', command: onSlot('slot.double') },
    setTempo: { label: 'Set tempo from loop', command: onSlot('slot.setTempo') },
    speed: { label: 'Speed', value: {
      range: { min: MIN_SPEED, max: MAX_SPEED, logarithmic: true }, get: ({ settings }) => settings.speed,
      set: ({ slot }, speed, gesture) => ({ type: 'slot.update', slot, settings: { speed: settleSpeed(speed) }, gesture }) } },
    transpose: { label: 'Transpose', value: {
      range: { min: -12, max: 12, stepped: true }, limits: { min: -MAX_TRANSPOSE, max: MAX_TRANSPOSE, stepped: true },
      get: ({ settings }) => settings.transpose,
      set: ({ slot }, semitones) => ({ type: 'slot.update', slot, settings: { transpose: Math.round(semitones) + 0 } }) } },
    transposeDown: { label: 'Transpose down', key: 'Shift+Z', command: stepTranspose(-1) },
    transposeUp: { label: 'Transpose up', key: 'Shift+X', command: stepTranspose(1) },
    keysTranspose: { label: 'Keys transpose', ...slotSwitch('keysTranspose', true, false) },
    stepSpeed: { label: 'Half or double speed', key: ', .', window: true },
    quantise: { label: 'Quantise to sixteenths', key: 'Q', window: true },
    chooseSound: { label: 'Choose a sound…', key: 'Shift+B', menu: ['view', 'sounds', 'Sounds…', 'Ctrl+B'], slotMenu: 'arrange',
      window: true },
    rename: { label: 'Rename', key: 'F2', slotMenu: 'arrange', window: true },
    duplicate: { label: 'Duplicate', key: 'Ctrl+D', menu: ['editSlot', 'duplicate-slot', 'Duplicate Slot'],
      slotMenu: 'arrange', enabled: hasPattern, command: onSlot('slot.duplicate') },
    moveUp: { label: 'Move up', key: 'Alt+Up', slotMenu: 'arrange', enabled: ({ number }) => number > 1, window: true },
    moveDown: { label: 'Move down', key: 'Alt+Down', slotMenu: 'arrange', enabled: ({ number }) => number < SLOT_COUNT,
      window: true },
    clear: { label: 'Clear', key: 'Shift+Delete', menu: ['editSlot', 'clear-slot', 'Clear Slot'], command: onSlot('slot.clear') },
    openPattern: { label: 'Open pattern…', menu: ['import', 'open-pattern', 'Import Pattern, MIDI File or norns Pattern…', 'Ctrl+I'],
      slotMenu: 'file', request: withSlotNumber('openPattern') },
    savePattern: { label: 'Save pattern…', menu: ['savePattern', 'save-pattern', 'Save Pattern…'],
      slotMenu: 'file', enabled: hasPattern, request: withSlotNumber('savePattern') },
    saveToLibrary: { label: 'Save to the library', menu: ['savePattern', 'save-to-library', 'Save Pattern to Library'],
      slotMenu: 'file', enabled: hasPattern, request: withSlotNumber('saveToLibrary') },
    exportSlot: { label: 'Export audio…', slotMenu: 'export', enabled: hasPattern, window: true },
    exportMidi: { label: 'Export MIDI file…', menu: ['exportSlot', 'export-slot-midi', 'Export Slot as MIDI File…'],
      slotMenu: 'export', enabled: hasPattern,
      request: ({ number }) => ({ type: 'exportMidi', source: { kind: 'slot', slot: number } }) as const },
    exportNorns: { label: 'Export for norns…', menu: ['exportSlot', 'export-norns', 'Export Slot as norns Pattern…'],
      slotMenu: 'export', enabled: hasPattern, request: withSlotNumber('exportNorns') },
  },

  lane: {
    mute: { label: 'Mute', light: isLaneMuted,
      command: (it) => ({ type: 'lane.update', slot: it.number, lane: it.lane, settings: { muted: !isLaneMuted(it) } }) },
    clear: { label: 'Clear', command: ({ number, lane }) => ({ type: 'lane.clear', slot: number, lane }) },
    depth: { label: 'Depth', value: gestureKnob('depth') },
    offset: { label: 'Offset', value: gestureKnob('offset') },
    speed: { label: 'Speed', value: gestureKnob('speed') },
    fade: { label: 'Fade', value: gestureKnob('fade') },
    blend: { label: 'Blend', value: gestureKnob('blend') },
    vary: { label: 'Vary', value: gestureKnob('vary') },
    earlierTake: { label: 'Earlier take', command: stepTake(1) },
    laterTake: { label: 'Later take', command: stepTake(-1) },
    duplicateSelection: { label: 'Duplicate the selection', menu: ['selection', 'duplicate', 'Duplicate'], window: true },
    deleteSelection: { label: 'Delete the selection', menu: ['selection', 'delete', 'Delete'], window: true },
    semitoneUp: { label: 'A semitone up', menu: ['reshape', 'semitone-up', 'Transpose Up'], window: true },
    semitoneDown: { label: 'A semitone down', menu: ['reshape', 'semitone-down', 'Transpose Down'], window: true },
    stretchSelection: { label: 'Stretch', menu: ['reshape', 'stretch', 'Stretch to Double'], window: true },
    squeezeSelection: { label: 'Squeeze', menu: ['reshape', 'squeeze', 'Squeeze to Half'], window: true },
    reverseSelection: { label: 'Reverse the selection', menu: ['reshape', 'reverse', 'Reverse'], window: true },
    flipSelection: { label: 'Flip the selection', menu: ['reshape', 'flip', 'Flip Curve'], window: true },
  },

  global: {
    togglePlay: { label: 'Play or stop', key: 'Space', menu: ['play', 'play-stop', 'Play or Stop', 'Ctrl+P'],
      command: plain('transport.toggle'), light: ({ clock }) => clock.running },
    play: { label: 'Play', command: plain('transport.play'), light: ({ clock }) => clock.running },
    stop: { label: 'Stop', command: plain('transport.stop'), light: ({ clock }) => !clock.running },
    tap: { label: 'Tap tempo', key: 'B', command: plain('transport.tap') },
    // The range gives one BPM for each step of a 7-bit knob or an encoder.
    tempo: { label: 'Tempo', value: {
      range: { min: 60, max: 187 }, limits: { min: MIN_TEMPO, max: MAX_TEMPO }, get: ({ clock }) => clock.tempo,
      set: (_, bpm) => ({ type: 'transport.tempo', bpm: Math.round(bpm * 100) / 100 }) } },
    metronome: { label: 'Metronome', key: 'N', light: ({ set }) => set.metronome,
      command: ({ set }) => ({ type: 'set.update', fields: { metronome: !set.metronome } }) },
    keepTurning: { label: 'Keep turning', key: 'Shift+K', menu: ['record', 'keep-turning', 'Keep Turning'], light: ({ set }) => set.keepTurning,
      command: ({ set }) => ({ type: 'set.update', fields: { keepTurning: !set.keepTurning } }) },
    holdKeepTurning: { label: 'Loop while held', key: '`', command: () => ({ type: 'turning.hold', on: true }),
      release: () => ({ type: 'turning.hold', on: false }), tap: plain('turning.hold'), light: ({ turning }) => turning.held },
    loopThat: { label: 'Loop that', key: 'Shift+L', command: plain('turning.loop'), light: ({ turning }) => turning.offered.length > 0 },
    gestureDepth: { label: 'Depth of the last knob', value: gestureKnob('depth') },
    gestureOffset: { label: 'Offset of the last knob', value: gestureKnob('offset') },
    gestureSpeed: { label: 'Speed of the last knob', value: gestureKnob('speed') },
    gestureFade: { label: 'Fade of the last knob', value: gestureKnob('fade') },
    gestureBlend: { label: 'Blend of the last knob', value: gestureKnob('blend') },
    gestureVary: { label: 'Vary of the last knob', value: gestureKnob('vary') },
    toggleVary: { label: 'Vary the last knob, or stop', key: 'Shift+V', command: plain('gesture.vary'),
      light: (it) => (laneActedOn(it)?.settings.vary ?? 0) > 0 },
    earlierTake: { label: 'Earlier take of the last knob', key: 'Shift+[', command: stepTake(1) },
    laterTake: { label: 'Later take of the last knob', key: 'Shift+]', command: stepTake(-1) },
    layerNext: { label: 'Layer next', key: 'Shift+A', command: plain('turning.layer'), light: ({ turning }) => turning.layering },
    home: { label: 'Knobs home', key: 'Shift+H', menu: ['record', 'knobs-home', 'Knobs Home'], command: plain('knobs.home') },
    learnMacro: { label: 'New macro', command: plain('macro.learn'), light: ({ macros }) => macros.learning !== null },
    undo: { label: 'Undo', key: 'Ctrl+Z', menu: ['history', 'undo', 'Undo', 'Ctrl+Z'], command: plain('undo'), window: true },
    redo: { label: 'Redo', key: 'Ctrl+Shift+Z', menu: ['history', 'redo', 'Redo', 'Ctrl+Shift+Z'], command: plain('redo'),
      window: true },
    panic: { label: 'Panic', key: 'Shift+Esc', menu: ['panic', 'panic', 'Panic', 'Ctrl+.'], command: plain('panic') },
    nextSlot: { label: 'Next slot', command: stepSlot(1) },
    previousSlot: { label: 'Previous slot', command: stepSlot(-1) },
    stopSlots: { label: 'Stop all slots', command: ({ set }) => set.slots.map((_, index) => ({ type: 'slot.stop', slot: index + 1 })) },
    selectNeighbour: { label: 'Select a slot', key: 'Up Down', repeats: true, window: true },
    selectLow: { label: 'Slots 1 to 8', key: digits(''), window: true },
    selectHigh: { label: 'Slots 9 to 16', key: digits('Shift+'), window: true },
    launchScene: { label: 'Launch a scene', key: digits('Alt+'), window: true },
    nextScene: { label: 'Next scene', command: stepScene(1) },
    previousScene: { label: 'Previous scene', command: stepScene(-1) },
    addScene: { label: 'Add a scene', key: 'Shift+N', command: plain('scene.add') },
    addToSong: { label: 'Add this scene to the song', command: ({ scene }) => (scene ? [{ type: 'song.add', scene }] : []) },
    playSong: { label: 'Play the song from its top', command: plain('song.play') },
    followSong: { label: 'Follow the song', command: plain('song.follow'), light: ({ song }) => song.following },
    loopPart: { label: 'Loop this part of the song', command: plain('song.loop'), light: ({ song }) => song.looped !== null },
    songFromPerformance: { label: 'Make the last performance the song',
      command: ({ set }) => set.performances.slice(-1).map(({ id }) => ({ type: 'song.fromPerformance', id })) },
    runScript: { label: 'Run the script', command: plain('script.run') },
    stopScript: { label: 'Stop the script', command: plain('script.stop') },
    recordPerformance: { label: 'Record performance', key: 'Shift+P', menu: ['record', 'record-performance', 'Record Performance'],
      command: plain('performance.record'), light: ({ performance }) => performance.recordingSince !== null },
  },

  file: {
    newSet: { label: 'New set', menu: ['open', 'new', 'New Set', 'Ctrl+N'], request: plain('newSet') },
    openSet: { label: 'Open', menu: ['open', 'open', 'Open…', 'Ctrl+O'], request: plain('openSet') },
    saveSet: { label: 'Save', menu: ['save', 'save', 'Save Set', 'Ctrl+S'], request: plain('saveSet') },
    saveSetAs: { label: 'Save as', menu: ['save', 'save-as', 'Save Set As…', 'Ctrl+Shift+S'], request: plain('saveSetAs') },
    openTuning: { label: 'Import a tuning', menu: ['import', 'open-tuning', 'Import Tuning…'], request: plain('openTuning') },
    export: { label: 'Export', menu: ['exportSet', 'export', 'Export WAV…', 'Ctrl+E'], window: true },
    exportMidi: { label: 'Export MIDI', menu: ['exportSet', 'export-midi', 'Export Set as MIDI File…'],
      request: () => ({ type: 'exportMidi', source: { kind: 'set' } }) as const },
  },

  view: {
    zoom: { label: 'Zoom out or in', key: '− =', repeats: true, window: true },
    fit: { label: 'Fit the loop', key: '0', window: true },
    allSlots: { label: 'This slot or all slots', key: 'I', window: true },
    grid: { label: 'The grid', key: 'Shift+G', menu: ['view', 'grid', 'Grid', 'Ctrl+G'], window: true },
    script: { label: 'Script', menu: ['view', 'script', 'Script', 'Ctrl+J'], window: true },
    library: { label: 'Library', menu: ['view', 'library', 'Library', 'Ctrl+L'], window: true },
    learn: { label: 'Learn mode', key: 'L', window: true },
    stage: { label: 'Stage view', key: 'V', menu: ['view', 'stage', 'Stage View', 'Ctrl+Shift+F'], window: true },
    leave: { label: 'Leave them; dismiss notices', key: 'Esc', window: true },
    keys: { label: 'This sheet', key: '?', menu: ['help', 'keys', 'All Keys', 'F1'], window: true },
  },

  piano: {
    octave: { label: 'Octave down or up', key: 'Z X', window: true },
  },
} as const satisfies Record<string, Rows>

type ActionTable = typeof ACTIONS
export type ActionKind = keyof ActionTable

/** The ids of the rows of a kind that have certain fields. */
export type ActionId<Kind extends ActionKind, Fields = unknown> = Kind extends unknown
  ? {
      [Id in keyof ActionTable[Kind]]: ActionTable[Kind][Id] extends Fields ? Id : never
    }[keyof ActionTable[Kind]]
  : never

type Mappable = { command: unknown } | { value: unknown } | { footswitch: true }

export function mappableIds<Kind extends ActionKind>(kind: Kind): ActionId<Kind, Mappable>[] {
  const rows: Rows = ACTIONS[kind]
  const ids = Object.entries(rows).flatMap(([id, row]) =>
    row.command || row.value || row.footswitch ? id : [],
  )
  return ids as ActionId<Kind, Mappable>[]
}

function plain<Type extends string>(type: Type) {
  return () => ({ type })
}

function onSlot<Type extends string>(type: Type) {
  return ({ slot }: Subject) => ({ type, slot })
}

function withSlotNumber<Type extends string>(type: Type) {
  return ({ number }: Subject) => ({ type, slot: number })
}

interface SlotSwitch {
  light(subject: Subject): boolean
  command(subject: Subject): { type: 'slot.update'; slot: number; settings: Partial<SlotSettings> }
}

/** The command and the light of a setting that each press turns on or off. */
function slotSwitch<Name extends keyof SlotSettings>(
  name: Name,
  on: SlotSettings[Name],
  off: SlotSettings[Name],
): SlotSwitch {
  const light = ({ settings }: Subject): boolean => settings[name] === on
  return {
    light,
    command: (it) => ({ type: 'slot.update', slot: it.number, settings: { [name]: light(it) ? off : on } }),
  }
}

function stepSlot(step: number) {
  return ({ number }: Subject) =>
    ({ type: 'slot.select', slot: modulo(number - 1 + step, SLOT_COUNT) + 1 }) as const
}

function stepTake(by: 1 | -1) {
  return (subject: Subject) => ({ type: 'gesture.step', ...laneNamed(subject), by }) as const
}

function stepTranspose(step: number) {
  return ({ number, settings }: Subject) => {
    const transpose = clamp(settings.transpose + step, -MAX_TRANSPOSE, MAX_TRANSPOSE)
    return { type: 'slot.update', slot: number, settings: { transpose } } as const
  }
}

function stepScene(step: number) {
  return ({ set, scene }: Subject) => {
    const from = scene ?? (step > 0 ? 0 : 1)
    return {
      type: 'scene.launch',
      scene: modulo(from - 1 + step, Math.max(1, set.scenes.length)) + 1,
    } as const
  }
}

function hasPattern({ settings }: Subject): boolean {
  return settings.pattern !== null
}

function isLaneMuted({ settings: { pattern }, lane }: Subject): boolean {
  return pattern !== null && findLane(pattern, lane)?.settings.muted === true
}

function digits(modifier: string): string {
  return [...'12345678'].map((digit) => modifier + digit).join(' ')
}
