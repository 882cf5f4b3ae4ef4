<script lang="ts">
  import { exportOptionsSchema } from '../../core/model/contract/export'
  import { kilohertz } from '../audio/readings'
  import { exportForm as form } from './export-form.svelte'
</script>

<label title="How much to export">
  <span>Length</span>
  <span class="row">
    <select class="spacer" aria-label="Length" bind:value={form.unit}>
      <option value="natural">
        {form.isWhole ? `The whole ${form.source.kind}` : 'One pass of the longest loop'}
      </option>
      <option value="bars">A number of bars</option>
      <option value="seconds">A number of seconds</option>
    </select>
    {#if form.unit !== 'natural'}
      <input
        type="number"
        min="0"
        step="any"
        aria-label="Number of {form.unit}"
        bind:value={form.counts[form.unit]}
      />
    {/if}
  </span>
</label>
<label title="What becomes of the notes, echoes and reverb that sound at the end">
  <span>Tail</span>
  <select bind:value={form.format.tail}>
    <option value="ring">Ring out</option>
    <option value="cut">Cut at the end</option>
    <option value="wrap">Wrap round, for a seamless loop</option>
  </select>
</label>
<label title="Stems are written beside the name that you choose, each with its own effects">
  <span>Tracks</span>
  <select bind:value={form.format.stems}>
    <option value={false}>One stereo mix</option>
    <option value={true}>Stems: a file for each instrument</option>
  </select>
</label>
<label title="44.1 kHz is usual for music, and 48 kHz for video">
  <span>Sample rate</span>
  <select bind:value={form.format.sampleRate}>
    {#each exportOptionsSchema.shape.sampleRate.values as rate (rate)}
      <option value={rate}>{kilohertz(rate)}</option>
    {/each}
  </select>
</label>
<label title="16-bit for a finished file; 24-bit or float for further work">
  <span>Bit depth</span>
  <select bind:value={form.format.bitDepth}>
    <option value={16}>16-bit, with dither</option>
    <option value={24}>24-bit</option>
    <option value={32}>32-bit float</option>
  </select>
</label>
<label title="Stems all get the same gain, so that they keep their balance">
  <span>Normalise</span>
  <span class="row">
    <input type="checkbox" bind:checked={form.format.normalise} />Bring the peak to −1 dBFS
  </span>
</label>
