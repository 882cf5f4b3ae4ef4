import { pinnedTarget } from '../../core/looping/router/route'
import { describeTarget, describeWithinSlot } from '../../core/midi/mapping/labels'
import { knobTargets, mappingTargetFor, mappingTargetKey } from '../../core/midi/mapping/targets'
import { CC } from '../../core/model/midi/message'
import { laneKey } from '../../core/model/pattern/pattern'
import { declaredIn } from '../../core/model/set/declared'
import {
  CLIP_ACTIONS,
  GLOBAL_ACTIONS,
  LANE_ACTIONS,
  MAX_SHIFT,
  PAGE_AXES,
  SCENE_ACTIONS,
  SLOT_ACTIONS,
  STRIP_CONTROLS,
  type MappingTarget,
} from '../../core/model/set/mapping'
import type { KnobSet } from '../../core/model/set/set'
import { CLIP_COUNT } from '../../core/model/set/slot'
import { macroChannel, MORPH_CHANNEL } from '../../core/model/sound/macro-channels'
import { allParameters } from '../../core/model/sound/parameters'

interface TargetOption {
  readonly key: string
  readonly label: string
  readonly target: MappingTarget
}

const SCRIPT_CONTROLS = [1, 2, 3]
/** Scenes can be mapped before they are made. */
const SCENES_OFFERED = 8
const PAGE_STEPS = [-8, 8, -4, 4, -1, 1]
/** A pattern can have thousands of lanes. The rest are learned from their headers. */
const LANES_OFFERED = 32

/** Everything that can be mapped, in named groups. Slot and lane actions are for the same slot as `current`. */
export function targetGroups(
  set: KnobSet,
  channels: readonly string[],
  current: MappingTarget,
): { readonly name: string; readonly options: readonly TargetOption[] }[] {
  const slot = 'slot' in current ? current.slot : null
  const lanes = set.slots[(slot ?? set.selectedSlot) - 1]!.pattern?.lanes.slice(0, LANES_OFFERED) ?? []
  const groups: Record<string, MappingTarget[]> = {
    Slot: SLOT_ACTIONS.map((action) => ({ kind: 'slot', action, slot })),
    'Its instrument': STRIP_CONTROLS.map((control) => ({ kind: 'strip', control, slot })),
    Lanes: lanes.flatMap((lane) =>
      LANE_ACTIONS.map((action) => ({ kind: 'lane', action, slot, lane: laneKey(lane) })),
    ),
    'Transport and set': GLOBAL_ACTIONS.map((action) => ({ kind: 'global', action })),
    Clips: [undefined, ...CLIP_ACTIONS].flatMap((action) =>
      upTo(CLIP_COUNT).map((clip) => ({ kind: 'clip', slot, clip, ...(action && { action }) })),
    ),
    Scenes: [undefined, ...SCENE_ACTIONS].flatMap((action) =>
      upTo(Math.max(SCENES_OFFERED, set.scenes.length)).map((scene) => ({
        kind: 'scene',
        scene,
        ...(action && { action }),
      })),
    ),
    Morph: [{ kind: 'channel', name: MORPH_CHANNEL }],
    Macros: set.macros.map(({ name }) => ({ kind: 'channel', name: macroChannel(name) })),
    Controller: [
      ...upTo(MAX_SHIFT).map((number) => ({ kind: 'shift', number }) as const),
      ...PAGE_AXES.flatMap((of) => PAGE_STEPS.map((step) => ({ kind: 'page', of, step }) as const)),
    ],
    Script: (['scriptKey', 'scriptEncoder'] as const).flatMap((kind) =>
      SCRIPT_CONTROLS.map((number) => ({ kind, number })),
    ),
    Knobs: set.knobs.map((_, index) => ({ kind: 'knob', number: index + 1 })),
    MIDI: [current.kind === 'midi' ? current : firstMidiTarget(set)],
    Sound: allParameters(declaredIn(set)).map(({ name }) => ({ kind: 'channel', name })),
    Other: [...knobTargets(set), ...channels.map((name) => ({ kind: 'channel', name }) as const), current],
  }
  const offered = new Set<string>()
  return Object.entries(groups)
    .map(([name, targets]) => ({
      name,
      options: targets
        .map((target) => optionFor(target, set))
        .filter(({ key }) => !offered.has(key) && offered.add(key)),
    }))
    .filter(({ options }) => options.length > 0)
}

function upTo(last: number): number[] {
  return Array.from({ length: last }, (_, index) => index + 1)
}

/** Something to begin from, on the selected slot's port. The mapping's dialog makes any other control of it. */
function firstMidiTarget({ slots, selectedSlot, midi }: KnobSet): MappingTarget {
  const brightness = { kind: 'cc', midiChannel: 1, number: CC.brightness } as const
  return mappingTargetFor(pinnedTarget(brightness, slots[selectedSlot - 1]!.destination, midi.mainOutput))!
}

function optionFor(target: MappingTarget, set: KnobSet): TargetOption {
  const instruments = declaredIn(set)
  const label =
    'slot' in target ? describeWithinSlot(target, instruments) : describeTarget(target, instruments)
  return { key: mappingTargetKey(target), label, target }
}
