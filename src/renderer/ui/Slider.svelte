<script lang="ts">
  import type { MappingTarget } from '../../core/model/set/mapping'
  import { learnable } from './learn.svelte'
  import { formatPercent } from './time-text'

  interface Props {
    label: string
    title: string
    value: number
    /** Unless these three say otherwise, it is a percentage from 0 to 1. */
    min?: number
    max?: number
    format?: (value: number) => string
    /** What a double click returns to. */
    initial: number
    onchange: (value: number, gesture: string) => void
    step?: number
    disabled?: boolean
    mappingTarget?: MappingTarget
  }
  const {
    label,
    title,
    value,
    initial,
    format = formatPercent,
    onchange,
    mappingTarget,
    min = 0,
    max = 1,
    step = 0.01,
    disabled,
  }: Props = $props()

  // The engine's echo of a drag lags behind the pointer, and must not pull the thumb back.
  let dragged = $state<number>()
  /** The edits of one drag share an id, which makes them one step to undo. */
  let gesture = crypto.randomUUID()
  const shown = $derived(dragged ?? value)

  function finish(): void {
    dragged = undefined
    gesture = crypto.randomUUID()
  }
</script>

<label title="{title}. A double click resets it.">
  <span>{label}</span>
  <span class="row">
    <input
      type="range"
      aria-label={label}
      aria-valuetext={format(shown)}
      {min}
      {max}
      {step}
      {disabled}
      value={shown}
      use:learnable={mappingTarget ?? null}
      oninput={(event) => onchange((dragged = event.currentTarget.valueAsNumber), gesture)}
      onpointerup={finish}
      onkeyup={finish}
      onblur={finish}
      ondblclick={() => onchange(initial, gesture)}
    />
    <span class="value numeric" aria-hidden="true">{format(shown)}</span>
  </span>
</label>

<style>
  input {
    flex: 1;
    width: 130px;
  }
  .value {
    width: 68px;
    text-align: right;
    white-space: nowrap;
  }
</style>
