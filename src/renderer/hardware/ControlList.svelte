<script lang="ts">
  import type { Device } from '../../core/model/hardware/device'
  import {
    addressOf,
    namedControl,
    placeControl,
    searchControls,
  } from '../../core/model/hardware/named-control'
  import { isMidiControl, portOfTarget, type ControlTarget } from '../../core/model/pattern/target'
  import { selection } from '../state/selection.svelte'

  let { device, target = $bindable() }: { device: Device; target: ControlTarget } = $props()

  let query = $state('')
  const found = $derived(searchControls(device, query))
  const current = $derived(namedControl(device, target))
  const chosen = $derived(
    found.findIndex(({ kind, number }) => kind === current?.kind && number === current.number),
  )

  function choose(index: number): void {
    const control = found[index]
    const { destination } = selection.slot
    const slotChannel = destination.kind === 'port' ? destination.midiChannel : null
    const midiChannel = isMidiControl(target) ? target.midiChannel : (slotChannel ?? 1)
    if (control) target = placeControl(device, control, midiChannel, portOfTarget(target)).coarse
  }
</script>

<div class="list">
  <input
    type="search"
    aria-label="Search the controls of {device.name}"
    placeholder="Search {device.name}"
    title="By name, section or number. Enter takes the first"
    bind:value={query}
    onkeydown={(event) => event.key === 'Enter' && choose(0)}
  />
  <select size="7" aria-label="Controls of {device.name}" bind:value={() => chosen, choose}>
    {#each found as control, index (control)}
      <option value={index} title={control.section}>{control.name} · {addressOf(control)}</option>
    {:else}
      <option disabled>No control matches</option>
    {/each}
  </select>
</div>

<style>
  .list {
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
    min-width: 260px;
    contain: inline-size;
  }
  select {
    height: auto;
    padding: 4px;
    background-image: none;
  }
</style>
