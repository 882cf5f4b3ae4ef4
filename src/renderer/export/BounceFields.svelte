<script lang="ts">
  import { describePart } from '../../core/engine/export/hardware-parts'
  import InputChooser from '../audio/InputChooser.svelte'
  import MeasureButton from '../audio/MeasureButton.svelte'
  import { session } from '../state/session.svelte'
  import { exportForm as form } from './export-form.svelte'

  const SENTENCES = 3
  const parts = $derived(form.hardwareParts(session.set))
  const ports = $derived([...new Set(parts.flatMap(({ port }) => port ?? []))])
</script>

<section aria-label="Hardware">
  <p>
    {#if parts.length > 0}
      {parts.slice(0, SENTENCES).map(describePart).join(' ')}
      {parts.length > SENTENCES ? 'So do others.' : ''} Only a bounce has that sound in it.
    {:else}
      Only a bounce has the audio input in it.
    {/if}
  </p>
  <label
    class="row"
    title="Stops the loops, plays the source once, and records the audio input with the built-in sound"
  >
    <input type="checkbox" bind:checked={() => form.bounces(session.set), (on) => (form.bounceChoice = on)} />
    Bounce in real time, with the audio input
  </label>
  {#if form.bounces(session.set)}
    <InputChooser />
    {#each ports as port (port)}
      <div class="row"><span class="truncate spacer">{port}</span><MeasureButton {port} /></div>
    {/each}
  {/if}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
    margin-top: 14px;
    padding-top: 12px;
    border-top: 1px solid var(--line);
    /* The dialog keeps the width of its other fields. */
    contain: inline-size;
  }
</style>
