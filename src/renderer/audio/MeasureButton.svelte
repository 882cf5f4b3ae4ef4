<script lang="ts">
  import { outputSettings } from '../../core/model/set/midi-settings'
  import { session } from '../state/session.svelte'
  import { input } from './input.svelte'
  import { measure, measuring } from './measure.svelte'

  const { port }: { port: string } = $props()
  const { roundTrip } = $derived(outputSettings(session.set.midi, port))
</script>

<button
  class="small"
  aria-label="Measure {port}"
  title="Stops the loops, sends seven notes and times their sound, to line the hardware up with the built-in sound. It needs an audio input"
  disabled={!input.stream || input.inUse}
  onclick={() => measure(port)}
>
  Measure
</button>
<span class="small muted numeric">
  {#if measuring.port === port}Listening…{:else if roundTrip}{roundTrip.recordedMs.toFixed(0)} ms round trip{:else}Not
    measured{/if}
</span>

<style>
  span {
    white-space: nowrap;
  }
</style>
