<script lang="ts">
  import { laneKey, type ControlLane, type LaneSettings } from '../../core/model/pattern/pattern'
  import type { LANE_ACTIONS } from '../../core/model/set/mapping'
  import { patternsOf } from '../../core/model/set/clips'
  import { slotLabel } from '../../core/model/set/slot'
  import type { ActionTarget } from '../../core/model/contract/actions'
  import { modulo } from '../../core/util/numbers'
  import { formatSpeed } from '../slots/slot-text'
  import { session } from '../state/session.svelte'
  import ActionButton from '../ui/ActionButton.svelte'
  import Choice from '../ui/Choice.svelte'
  import Slider from '../ui/Slider.svelte'
  import { formatBlend, keysOfSlot } from './gesture-text'

  /** Rows for a `.form`, in a lane's menu or a knob's. Without `clip`, the lane is in the slot's present one. */
  const { slot, clip, lane }: { slot: number; clip?: number; lane: ControlLane } = $props()

  const SPEEDS = [1 / 8, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4, 1, 1.5, 2, 3, 4, 6, 8]
  const NO_TRIGGER = 0

  const { depth, offset, speed, fade, mode, trigger, vary } = $derived(lane.settings)
  const oldest = $derived(lane.takes.length)
  const blend = $derived(Math.min(lane.settings.blend, oldest))
  const address = $derived({ slot, clip: clip ?? session.set.slots[slot - 1]!.clip, lane: laneKey(lane) })
  const source = $derived(trigger ? (trigger.slot ?? slot) : NO_TRIGGER)
  const sources = $derived(
    session.set.slots.flatMap((other, index) =>
      index + 1 !== slot && patternsOf(other).length > 0 ? index + 1 : [],
    ),
  )

  function update(settings: Partial<LaneSettings>, gesture?: string): void {
    session.send({ type: 'lane.update', ...address, settings, gesture })
  }

  function playTake(back: number): void {
    update({ blend: modulo(back, oldest + 1) })
  }

  function learned(action: (typeof LANE_ACTIONS)[number]): ActionTarget {
    return { kind: 'lane', slot, lane: address.lane, action }
  }

  function describeSource(number: number): string {
    if (number === NO_TRIGGER) return 'Round and round'
    return `At a note of ${number === slot ? 'this slot' : slotLabel(session.set.slots[number - 1]!, number)}`
  }
</script>

<Slider
  label="Depth"
  title="Scales the movement; below zero it is mirrored"
  min={-2}
  max={2}
  initial={1}
  value={depth}
  mappingTarget={learned('depth')}
  onchange={(depth, gesture) => update({ depth }, gesture)}
/>
<Slider
  label="Offset"
  title="Shifts the whole curve"
  min={-1}
  initial={0}
  value={offset}
  mappingTarget={learned('offset')}
  onchange={(offset, gesture) => update({ offset }, gesture)}
/>
<Slider
  label="Fade"
  title="The share of its depth that it loses on each pass, as an echo dies"
  initial={0}
  value={fade}
  mappingTarget={learned('fade')}
  onchange={(fade, gesture) => update({ fade }, gesture)}
/>
<label title="Its own rate, while the rest of the slot keeps its speed">
  <span>Speed</span>
  <Choice
    aria-label="Speed"
    options={SPEEDS}
    value={speed}
    format={formatSpeed}
    mappingTarget={learned('speed')}
    onchange={(speed) => update({ speed })}
  />
</label>
<label title="A gesture that a note triggers plays once from its start, and holds its end">
  <span>Plays</span>
  <Choice
    aria-label="Plays"
    options={[NO_TRIGGER, slot, ...sources]}
    value={source}
    format={describeSource}
    onchange={(from) =>
      update({ trigger: from === NO_TRIGGER ? null : { slot: from === slot ? null : from, pitch: null } })}
  />
</label>
{#if trigger}
  {@const { keys, name } = keysOfSlot(source)}
  <label title="Only this key or drum triggers it">
    <span>Note</span>
    <Choice
      aria-label="Note"
      options={[null, ...keys]}
      value={trigger.pitch}
      format={(pitch) => (pitch === null ? 'Any' : name(pitch))}
      onchange={(pitch) => update({ trigger: { ...trigger, pitch } })}
    />
  </label>
{/if}
<label title="A layer adds its movement to wherever your hand, a scene or another loop has the control">
  <span>Layer</span>
  <input
    type="checkbox"
    bind:checked={() => mode === 'add', (adds) => update({ mode: adds ? 'add' : 'set' })}
  />
</label>
{#if oldest > 0}
  <hr />
  <div class="takes" role="group" aria-label="Takes">
    <span class="muted">{oldest + 1} takes</span>
    <span class="row">
      <ActionButton
        class="small"
        title="Play the next newer take"
        action={learned('laterTake')}
        onclick={() => playTake(Math.ceil(blend) - 1)}
      >
        Later
      </ActionButton>
      <ActionButton
        class="small"
        title="Play the take before this one"
        action={learned('earlierTake')}
        onclick={() => playTake(Math.floor(blend) + 1)}
      >
        Earlier
      </ActionButton>
      <button
        class="quiet small"
        title="Make what you hear the latest take"
        disabled={blend === 0}
        onclick={() => session.send({ type: 'lane.keepBlend', ...address })}
      >
        Keep
      </button>
      <button
        class="quiet small"
        title="Forget the other takes"
        onclick={() => session.send({ type: 'lane.clearTakes', ...address })}
      >
        Forget
      </button>
    </span>
  </div>
  <Slider
    label="Blend"
    title="Goes back through the takes. Between two, their shapes are matched in time"
    max={oldest}
    initial={0}
    value={blend}
    format={formatBlend}
    mappingTarget={learned('blend')}
    onchange={(blend, gesture) => update({ blend }, gesture)}
  />
  <Slider
    label="Vary"
    title="Each pass takes a new blend of the takes"
    initial={0}
    value={vary}
    mappingTarget={learned('vary')}
    onchange={(vary, gesture) => update({ vary }, gesture)}
  />
{:else}
  <p class="small muted">With Keep turning, play it again to have takes to blend.</p>
{/if}

<style>
  .takes {
    display: grid;
    grid-template-columns: subgrid;
    align-items: center;
  }
  .row {
    gap: 3px;
  }
  .row > :global(button) {
    padding: 0 7px;
  }
</style>
