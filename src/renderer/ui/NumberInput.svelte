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

  function commit({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const typed = input.valueAsNumber
    if (typed >= min && typed <= max) return onchange(fitToRange({ min, max, stepped: whole }, typed))
    input.value = String(value)
    session.notify({ level: 'warning', text: `${label} must be a number from ${min} to ${max}.` })
  }
</script>

<input
  {...attributes}
  type="number"
  aria-label={label}
  {min}
  {max}
  step={whole ? 1 : 'any'}
  {value}
  onchange={commit}
/>
