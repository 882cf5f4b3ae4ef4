<script lang="ts">
  import { counted } from '../../core/util/text'
  import Icon from '../ui/Icon.svelte'
  import Popover from '../ui/Popover.svelte'
  import { audio } from './audio.svelte'
  import AudioSettings from './AudioSettings.svelte'
  import { kilohertz } from './readings'

  const warning = $derived.by(() => {
    const dropouts = audio.figures?.dropouts ?? 0
    if (audio.problem) return 'No sound'
    if (audio.devices?.length === 0) return 'No audio device'
    if (dropouts > 0) return counted(dropouts, 'dropout')
    return audio.usesFallback ? 'Default device' : null
  })
</script>

<Popover title="Audio output: device, buffer size, latency and load" class="quiet small numeric">
  {#snippet button()}
    {#if audio.figures}
      {@const { sampleRate, latencyMs, load } = audio.figures}
      {kilohertz(sampleRate)} · {latencyMs} ms · load {Math.round(100 * load)} %
    {:else if !warning}
      Starting the sound…
    {/if}
    {#if warning}<span class="row warning"><Icon name="warning" />{warning}</span>{/if}
  {/snippet}
  <div class="panel"><AudioSettings /></div>
</Popover>

<style>
  .warning {
    gap: 4px;
    color: var(--warning);
  }
  .panel {
    width: 340px;
    white-space: normal;
  }
</style>
