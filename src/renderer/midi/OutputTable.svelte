<script lang="ts">
  import { MAX_OFFSET_MS, outputSettings } from '../../core/model/set/midi-settings'
  import DeviceMenu from '../hardware/DeviceMenu.svelte'
  import { session } from '../state/session.svelte'
  import NumberInput from '../ui/NumberInput.svelte'
  import PortName from './PortName.svelte'
  import PortSelect from './PortSelect.svelte'
  import { changeOutput, changeSettings, listPorts } from './settings'

  const midi = $derived(session.set.midi)
  const thru = $derived(midi.thru)
  const present = $derived(session.live.midi.ports.outputs)
  const outputs = $derived(listPorts(present, [midi.mainOutput, ...midi.outputs.map(({ port }) => port)]))
</script>

<section aria-label="Outputs">
  <div class="row heading">
    <h3>Outputs</h3>
    <span class="spacer"></span>
    <label class="main">
      <span class="muted">Main output</span>
      <PortSelect
        title="Where slots and scripts send MIDI unless they name a port"
        ports={present}
        value={midi.mainOutput}
        none="None"
        small
        onchange={(mainOutput) => changeSettings({ mainOutput })}
      />
    </label>
    <label
      title="What you play also goes to the selected slot’s MIDI port. Turn it off for a keyboard that makes its own sound."
    >
      <input type="checkbox" bind:checked={() => thru, (on) => changeSettings({ thru: on })} />
      Thru
    </label>
  </div>
  {#if outputs.length === 0}
    <p class="muted">No synthesiser or interface is plugged in.</p>
  {:else}
    <table>
      <thead>
        <tr>
          <th>Port</th><th>Offset (ms)</th><th>Send clock</th><th>If stopped</th><th> 5-pin limit </th>
        </tr>
      </thead>
      <tbody>
        {#each outputs as port (port.name)}
          {@const { name } = port}
          {@const output = outputSettings(midi, name)}
          <tr>
            <td>
              <div class="row">
                <PortName {port} direction="out" /><span class="spacer"></span><DeviceMenu port={name} />
              </div>
            </td>
            <td>
              <NumberInput
                label="Offset of {name}, in milliseconds"
                value={output.offsetMs}
                min={0}
                max={MAX_OFFSET_MS}
                class="small"
                onchange={(offsetMs) => changeOutput(name, { offsetMs })}
              />
            </td>
            <td>
              <input
                type="checkbox"
                aria-label="Send clock to {name}"
                title="Sends MIDI clock, start, stop and song position while the transport runs"
                checked={output.sendClock}
                onchange={(event) => changeOutput(name, { sendClock: event.currentTarget.checked })}
              />
            </td>
            <td>
              <input
                type="checkbox"
                aria-label="Keep the clock of {name} ticking while stopped"
                title="Sends clock while the transport stands too, so that the follower knows the tempo beforehand"
                disabled={!output.sendClock}
                checked={output.clockWhileStopped ?? false}
                onchange={(event) =>
                  changeOutput(name, { clockWhileStopped: event.currentTarget.checked || undefined })}
              />
            </td>
            <td>
              <input
                type="checkbox"
                aria-label="Limit {name} to the speed of a 5-pin cable"
                title="Thins controls to what a 5-pin cable carries. Notes, pedals and clock are never dropped."
                checked={output.rateLimit}
                onchange={(event) => changeOutput(name, { rateLimit: event.currentTarget.checked })}
              />
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  {/if}
</section>

<style>
  .heading {
    height: 28px;
    gap: 14px;
    white-space: nowrap;
  }
  .main {
    min-width: 0;
  }
  th:not(:first-child) {
    width: 88px;
    padding-right: 0;
  }
  td:not(:first-child) {
    padding-right: 0;
  }
  input {
    vertical-align: middle;
  }
</style>
