<script lang="ts">
  import type { ParameterGroup } from '../../core/model/sound/parameter-table'
  import { PARAMETER_GROUPS, parametersOf } from '../../core/model/sound/parameters'
  import { isMixerParameter } from '../../core/model/sound/presets'
  import { decibels } from '../../core/util/numbers'
  import { audio } from '../audio/audio.svelte'
  import Knob from '../ui/Knob.svelte'
  import ParameterSwitch from './ParameterSwitch.svelte'

  const { group }: { group: ParameterGroup } = $props()

  const parameters = $derived(parametersOf(group))
  const colour = $derived(`var(--lane-${PARAMETER_GROUPS.indexOf(group)})`)
  const limiting = $derived(-decibels(1 - audio.levels.limiting))
</script>

<div class="controls">
  {#each parameters as parameter (parameter.name)}
    {#if parameter.choices}
      <ParameterSwitch {parameter} />
    {:else}
      <Knob
        target={{ kind: 'channel', name: parameter.name }}
        size={38}
        colour={isMixerParameter(parameter) ? undefined : colour}
      />
    {/if}
  {/each}
  {#if group === 'master'}
    <p
      class="numeric"
      title="The limiter keeps the output below −0.3 dB. If it works often, lower the volume."
    >
      <span class="muted">Limiter</span>
      {limiting < 0.05 ? 'Not needed' : `Taking off ${limiting.toFixed(1)} dB`}
    </p>
  {/if}
</div>

<style>
  .controls {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(78px, 1fr));
    gap: 6px 2px;
  }
  p {
    display: grid;
    grid-column: span 2;
    align-content: center;
    padding-left: 16px;
  }
</style>
