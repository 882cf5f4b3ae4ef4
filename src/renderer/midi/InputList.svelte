<script lang="ts">
  import { MAX_SYSEX_BYTES } from '../../core/model/pattern/sysex'
  import { session } from '../state/session.svelte'
  import PortName from './PortName.svelte'
  import { changeSettings, listPorts, withPort } from './settings'

  const ignored = $derived(session.set.midi.ignoredInputs)
  const sysExInputs = $derived(session.set.midi.sysExInputs)
  const mapped = $derived(
    session.set.mappings.map(({ source }) => (source.kind === 'osc' ? null : source.port)),
  )
  const inputs = $derived(listPorts(session.live.midi.ports.inputs, [...ignored, ...sysExInputs, ...mapped]))
</script>

<section aria-label="Inputs">
  <h3>Inputs</h3>
  {#each inputs as port, index (port.name)}
    <div class="row">
      <label class="spacer" title="Listen to this input">
        <input
          type="checkbox"
          checked={!ignored.includes(port.name)}
          onchange={(event) =>
            changeSettings({ ignoredInputs: withPort(ignored, port.name, !event.currentTarget.checked) })}
        />
        <PortName {port} direction="in" />
      </label>
      <label title="Pass on and loop its SysEx, of up to {MAX_SYSEX_BYTES} bytes">
        <input
          type="checkbox"
          aria-label="SysEx from input {index + 1}"
          checked={sysExInputs.includes(port.name)}
          onchange={(event) =>
            changeSettings({ sysExInputs: withPort(sysExInputs, port.name, event.currentTarget.checked) })}
        />
        SysEx
      </label>
    </div>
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
  .spacer {
    min-width: 0;
  }
</style>
