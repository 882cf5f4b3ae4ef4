<script lang="ts">
  import { findInstrument } from '../../core/model/sound/instruments'
  import { isMixerWord } from '../../core/model/sound/parameter-spec'
  import { parametersOf } from '../../core/model/sound/parameters'
  import { decibels } from '../../core/util/numbers'
  import { audio } from '../audio/audio.svelte'
  import { firstSlotOf } from '../mixer/strips'
  import { session } from '../state/session.svelte'
  import { slotColour } from '../ui/lane-colours'
  import Knob from '../ui/Knob.svelte'
  import ParameterSwitch from './ParameterSwitch.svelte'
  import Samples from './Samples.svelte'

  /** An instrument's id, or a shared part. */
  const { group }: { group: string } = $props()

  const instrument = $derived(findInstrument(session.set.instruments, group))
  const parameters = $derived(parametersOf(group, session.set.instruments))
  const colour = $derived(slotColour(firstSlotOf(session.set, group)) ?? 'var(--accent)')
  const limiting = $derived(-decibels(1 - audio.levels.limiting))
</script>

{#if instrument?.type === 'sampler'}<Samples {instrument} {colour} />{/if}
<div class="controls">
  {#each parameters as parameter (parameter.name)}
    {#if parameter.choices}
      <ParameterSwitch {parameter} />
    {:else}
      <Knob
        target={{ kind: 'channel', name: parameter.name }}
        size={38}
        colour={isMixerWord(parameter.word) ? undefined : colour}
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
