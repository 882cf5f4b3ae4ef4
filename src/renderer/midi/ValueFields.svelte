<script lang="ts">
  import { encodingOf, isRelative } from '../../core/midi/mapping/sources'
  import { limitsOf } from '../../core/midi/mapping/knob-scale'
  import { MAX_CURVE, type Mapping } from '../../core/model/set/mapping'
  import { parameterNamed } from '../../core/model/sound/parameters'
  import type { Range } from '../../core/util/range'
  import { session } from '../state/session.svelte'
  import NumberInput from '../ui/NumberInput.svelte'
  import { TAKEOVER_LABELS } from './mapping-text'

  interface Props {
    mapping: Mapping
    /** What the knob covers when the mapping has no range. */
    whole: Range
    onchange: (changes: Partial<Mapping>) => void
  }
  const { mapping, whole, onchange }: Props = $props()
  const { target, source, curve } = $derived(mapping)
  const range = $derived(mapping.range ?? whole)
  const limits = $derived(limitsOf(target, session.declared))
  const unit = $derived(
    target.kind === 'channel' ? parameterNamed(target.name, session.declared)?.unit : undefined,
  )
</script>

{#snippet rangeEnd(label: string, end: 'min' | 'max')}
  <NumberInput
    {label}
    value={range[end]}
    min={limits.min}
    max={limits.max}
    whole={limits.stepped}
    onchange={(value) => onchange({ range: { min: range.min, max: range.max, [end]: value } })}
  />
{/snippet}

<label>
  <span>Range</span>
  <span class="row">
    {@render rangeEnd('Range from', 'min')}
    to
    {@render rangeEnd('Range to', 'max')}
    {unit}
    <button
      class="quiet"
      title="Cover the whole range again"
      disabled={!mapping.range}
      onclick={() => onchange({ range: null })}
    >
      Reset
    </button>
  </span>
</label>
<label>
  <span>Curve</span>
  <span class="row">
    <input
      type="range"
      title="To the right, the knob starts slowly; to the left, quickly"
      min={-MAX_CURVE}
      max={MAX_CURVE}
      step="0.5"
      value={curve}
      oninput={(event) => onchange({ curve: event.currentTarget.valueAsNumber })}
    />
    <span class="muted numeric">
      {curve === 0 ? 'Even' : `Starts ${curve > 0 ? 'slowly' : 'quickly'}, ${Math.abs(curve)}`}
    </span>
  </span>
</label>
{#if !isRelative(encodingOf(source))}
  <label>
    <span>Takeover</span>
    <select
      title="What happens when the knob is not where the value is"
      disabled={mapping.toggle}
      bind:value={() => mapping.takeover, (takeover) => onchange({ takeover })}
    >
      {#each Object.entries(TAKEOVER_LABELS) as [takeover, label] (takeover)}<option value={takeover}>
          {label}
        </option>{/each}
    </select>
  </label>
  <label title="For a button: each press goes to the other end of the range">
    <span>Toggle</span>
    <input type="checkbox" bind:checked={() => mapping.toggle, (toggle) => onchange({ toggle })} />
  </label>
{/if}

<style>
  .row :global(input[type='number']) {
    width: 84px;
  }
</style>
