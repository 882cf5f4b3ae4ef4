<script lang="ts">
  import { destinationOf, outputOf } from '../../core/model/destination'
  import type { Device } from '../../core/model/hardware/device'
  import { addressOf, chooseRow, placeControl, searchControls } from '../../core/model/hardware/named-control'
  import { controlNames } from '../../core/model/named-lanes'
  import { isMidiControl, portOfTarget, type ControlTarget } from '../../core/model/pattern/target'
  import { withOutput } from '../../core/model/set/midi-settings'
  import { session } from '../state/session.svelte'
  import { slotDestination } from './control-view'

  let { device, target = $bindable() }: { device: Device; target: ControlTarget } = $props()

  let query = $state('')
  const found = $derived(searchControls(device, query))
  const current = $derived(controlNames(session.set.midi, slotDestination())(target))
  const chosen = $derived(current ? found.indexOf(current.row) : -1)

  function choose(index: number): void {
    const [row, { midi }, to] = [found[index], session.set, destinationOf(target, slotDestination())]
    if (!row || to.kind !== 'port') return
    const midiChannel = isMidiControl(target) ? target.midiChannel : (to.midiChannel ?? 1)
    const changed = chooseRow(device, row, to.midiChannel ?? midiChannel)
    const outputs = withOutput(midi, outputOf(to, midi.mainOutput)!, { device: changed })
    if (changed !== device) session.send({ type: 'midi.settings', settings: { outputs } })
    target = placeControl(device, row, midiChannel, portOfTarget(target)).coarse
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
    {#each found as control, index (index)}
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
