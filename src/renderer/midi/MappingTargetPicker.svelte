<script lang="ts">
  import { mappingTargetKey } from '../../core/midi/mapping/targets'
  import type { MappingTarget } from '../../core/model/set/mapping'
  import { slotLabel } from '../../core/model/set/slot'
  import { withOwnName } from './mapping-text'
  import { session } from '../state/session.svelte'
  import { targetGroups } from './target-groups'

  interface Props {
    target: MappingTarget
    small?: boolean
    onchange: (target: MappingTarget) => void
  }
  const { target, small = false, onchange }: Props = $props()
  const groups = $derived(targetGroups(session.set, session.channelsInUse(), target))

  function choose(key: string): void {
    const option = groups.flatMap(({ options }) => options).find((each) => each.key === key)
    if (option) onchange(option.target)
  }
</script>

<select
  class:small
  aria-label="Action or parameter"
  title="What the control works"
  value={mappingTargetKey(target)}
  onchange={(event) => choose(event.currentTarget.value)}
>
  {#each groups as { name, options } (name)}
    <optgroup label={name}>
      {#each options as option (option.key)}<option value={option.key}>
          {withOwnName(option.label, option.target)}
        </option>{/each}
    </optgroup>
  {/each}
</select>
{#if 'slot' in target}
  <select
    class:small
    aria-label="Slot that it works"
    title="The slot that it works"
    value={target.slot ?? 0}
    onchange={(event) => onchange({ ...target, slot: Number(event.currentTarget.value) || null })}
  >
    <option value={0}>Selected slot</option>
    {#each session.set.slots as slot, index (index)}
      <option value={index + 1}>{slot.name ? `${index + 1} ` : ''}{slotLabel(slot, index + 1)}</option>
    {/each}
  </select>
{/if}

<style>
  select {
    max-width: 190px;
  }
</style>
