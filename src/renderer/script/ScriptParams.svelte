<script lang="ts">
  import { isButton } from '../../core/model/sound/script-params'
  import ParameterSwitch from '../sound/ParameterSwitch.svelte'
  import { session } from '../state/session.svelte'
  import Knob from '../ui/Knob.svelte'

  const shown = $derived(session.set.params.filter(({ hidden }) => !hidden))
</script>

{#if shown.length > 0}
  <div class="params" role="group" aria-label="The script’s params">
    {#each shown as param, index (param.id)}
      {@const target = { kind: 'channel', name: param.id } as const}
      {#if param.heading !== (shown[index - 1]?.heading ?? '')}
        <h3 class="truncate small muted">{param.heading}</h3>
      {/if}
      {#if isButton(param)}
        <ParameterSwitch parameter={session.parameter(target)!} />
      {:else}
        <Knob {target} size={38} />
      {/if}
    {/each}
  </div>
{/if}

<style>
  .params {
    display: grid;
    width: min(4 * 78px, 24vw);
    grid-template-columns: repeat(auto-fill, minmax(72px, 1fr));
    align-content: start;
    gap: 4px 2px;
    overflow-y: auto;
  }
  h3 {
    grid-column: 1 / -1;
    border-bottom: 1px solid var(--line);
  }
</style>
