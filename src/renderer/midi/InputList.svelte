<script lang="ts">
  import { session } from '../state/session.svelte'
  import PortName from './PortName.svelte'
  import { changeSettings, listPorts } from './settings'

  const ignored = $derived(session.set.midi.ignoredInputs)
  const mapped = $derived(session.set.mappings.map(({ source }) => source.port))
  const inputs = $derived(listPorts(session.live.midi.ports.inputs, [...ignored, ...mapped]))

  function setHeard(port: string, heard: boolean): void {
    const others = ignored.filter((other) => other !== port)
    changeSettings({ ignoredInputs: heard ? others : [...others, port] })
  }
</script>

<section aria-label="Inputs">
  <h3>Inputs</h3>
  {#each inputs as port (port.name)}
    <label title="Listen to this input">
      <input
        type="checkbox"
        checked={!ignored.includes(port.name)}
        onchange={(event) => setHeard(port.name, event.currentTarget.checked)}
      />
      <PortName {port} direction="in" />
    </label>
  {:else}
    <p class="muted">Plug in a controller, and it plays at once.</p>
  {/each}
</section>

<style>
  h3,
  label {
    display: flex;
    height: 28px;
    align-items: center;
  }
</style>
