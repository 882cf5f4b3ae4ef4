<script lang="ts" generics="Value extends string | number | null">
  import type { HTMLSelectAttributes } from 'svelte/elements'
  import type { MappingTarget } from '../../core/model/set/mapping'
  import { learnable } from './learn.svelte'

  interface Props extends Omit<HTMLSelectAttributes, 'onchange'> {
    value: Value
    /** A value that is not among them, as a file or a script may set, is added. */
    options: readonly Value[]
    format?: (value: Value) => string
    onchange: (value: Value) => void
    mappingTarget?: MappingTarget
  }
  const { value, options, format = String, onchange, mappingTarget, ...attributes }: Props = $props()
  const all = $derived(options.includes(value) ? options : [...options, value])
</script>

<select {...attributes} bind:value={() => value, onchange} use:learnable={mappingTarget ?? null}>
  {#each all as option (option)}
    <option value={option}>{format(option)}</option>
  {/each}
</select>
