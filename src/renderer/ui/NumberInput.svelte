<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements'
  import { fitToRange } from '../../core/util/range'
  import { session } from '../state/session.svelte'

  interface Props extends Omit<HTMLInputAttributes, 'onchange'> {
    label: string
    value: number
    min: number
    max: number
    whole?: boolean
    onchange: (value: number) => void
  }
  const { label, value, min, max, whole = false, onchange, ...attributes }: Props = $props()
  const bounded = $derived(Number.isFinite(max - min))

  function commit({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const typed = input.valueAsNumber
    const fits = typed >= min && typed <= max
    input.valueAsNumber = fits ? fitToRange({ min, max, stepped: whole }, typed) : value
    if (fits) return onchange(input.valueAsNumber)
    session.warn(`${label} must be a number${bounded ? ` from ${min} to ${max}` : ''}.`)
  }
</script>

<input
  title={label}
  {...attributes}
  class={['numeric', attributes.class]}
  type="number"
  aria-label={label}
  min={bounded ? min : undefined}
  max={bounded ? max : undefined}
  step={whole ? 1 : 'any'}
  {value}
  onchange={commit}
/>
