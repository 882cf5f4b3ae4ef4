<script lang="ts">
  import { joinValue } from '../../core/model/hardware/named-control'
  import { controlNames, controlOfLane } from '../../core/model/named-lanes'
  import {
    laneKey,
    MIN_LOOP_LENGTH,
    spanLength,
    type Lane,
    type LaneSettings,
  } from '../../core/model/pattern/pattern'
  import { isContinuous, targetKey } from '../../core/model/pattern/target'
  import { LIMITS } from '../../core/util/limits'
  import { slotDestination } from '../hardware/control-view'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import NumberInput from '../ui/NumberInput.svelte'
  import Slider from '../ui/Slider.svelte'
  import TargetPicker from '../ui/TargetPicker.svelte'
  import { formatLength } from '../ui/time-text'
  import GestureOptions from './GestureOptions.svelte'
  import { usualName } from './lane-text'
  import { viewport } from './viewport.svelte'

  const { lane }: { lane: Lane } = $props()

  const LONGEST = 100_000
  const { depth, offset, smoothing, length } = $derived(lane.settings)
  const address = $derived({ ...selection.cell, lane: laneKey(lane) })
  const target = $derived(lane.kind === 'control' ? lane.target : undefined)
  const named = $derived(controlOfLane(lane, controlNames(session.set.midi, slotDestination())))
  // Shaping works on the high byte, which stands for the value only where the value fills both.
  const shapes = $derived(!named?.fine || named.max === joinValue(named, 127, 127))
  let newTarget = $derived(target)

  function update(settings: Partial<LaneSettings>, gesture?: string): void {
    session.send({ type: 'lane.update', ...address, settings, gesture })
  }
</script>

<div class="columns">
  {#if lane.kind === 'control' && shapes}
    <div class="form"><GestureOptions {...selection.cell} {lane} /></div>
  {/if}
  <div class="form">
    <label title="Your own name for this lane. Leave it empty for the usual one">
      <span>Name</span>
      <input
        maxlength={LIMITS.nameLength}
        placeholder={usualName(lane, slotDestination())}
        value={lane.settings.name ?? ''}
        onchange={(event) => update({ name: event.currentTarget.value.trim() })}
      />
    </label>
    {#if lane.kind === 'notes'}
      <Slider
        label="Depth"
        title="Scales the velocities"
        max={2}
        initial={1}
        value={depth}
        onchange={(depth, gesture) => update({ depth }, gesture)}
      />
      <Slider
        label="Offset"
        title="Is added to the velocities"
        min={-1}
        initial={0}
        value={offset}
        onchange={(offset, gesture) => update({ offset }, gesture)}
      />
    {/if}
    {#if target && isContinuous(target, session.declared) && shapes}
      <Slider
        label="Smoothing"
        title="Averages the curve over this long"
        max={4}
        initial={0}
        value={smoothing}
        format={(width) => (width ? formatLength(width, viewport.unit, session.set.signature) : 'Off')}
        onchange={(smoothing, gesture) => update({ smoothing }, gesture)}
      />
    {/if}
    <label title="A lane with a length of its own drifts against the others">
      <span>Own length</span>
      <input
        type="checkbox"
        bind:checked={
          () => length !== null, (own) => update({ length: own ? spanLength(viewport.loop) : null })
        }
      />
    </label>
    {#if length !== null}
      <label>
        <span>In {viewport.unit}</span>
        <NumberInput
          label="Length in {viewport.unit}"
          min={MIN_LOOP_LENGTH}
          max={LONGEST}
          value={Number(length.toFixed(3))}
          onchange={(length) => update({ length })}
        />
      </label>
    {/if}
    {#if target && newTarget}
      <hr />
      <TargetPicker label="Target" bind:target={newTarget} />
      <button
        disabled={targetKey(newTarget) === targetKey(target)}
        title="The same movement, on the control chosen above"
        onclick={() => session.send({ type: 'lane.retarget', ...address, target: newTarget! })}
      >
        Send the lane there
      </button>
    {/if}
  </div>
</div>

<style>
  /* Side by side, so that the menu is low enough to leave its lane in view. */
  .columns {
    display: flex;
    gap: 16px;
  }
  .form {
    --control-height: 26px;
    align-content: start;
    max-width: 320px;
    row-gap: 4px;
  }
  .form + .form {
    padding-left: 16px;
    border-left: 1px solid var(--line);
  }
</style>
