<script lang="ts">
  import type { Device } from '../../core/model/hardware/device'
  import { isShortPair } from '../../core/model/hardware/named-control'
  import { outputSettings, withOutput } from '../../core/model/set/midi-settings'
  import { counted } from '../../core/util/text'
  import { session } from '../state/session.svelte'
  import Icon from '../ui/Icon.svelte'
  import Popover from '../ui/Popover.svelte'

  const { port }: { port: string } = $props()
  const { device } = $derived(outputSettings(session.set.midi, port))

  const open = (): Promise<void> => session.request({ type: 'openDeviceList', port })

  function change(device: Device | undefined): void {
    session.send({
      type: 'midi.settings',
      settings: { outputs: withOutput(session.set.midi, port, { device }) },
    })
  }
</script>

{#if device}
  <Popover
    class="quiet small"
    aria-label="Names of {port}: {device.name}"
    title="The list that names this output’s controls"
  >
    {#snippet button()}<span class="truncate name">{device.name}</span><Icon name="down" />{/snippet}
    {#snippet children(close)}
      <div class="form">
        <p class="muted">{counted(device.controls.length, 'control')}, saved in the set</p>
        {#if device.controls.some(({ kind, max }) => kind === 'nrpn' && max <= 127)}
          <label
            title="Makers differ, and the list does not say. If a short NRPN does nothing, try the other"
          >
            <span>NRPN values up to 127</span>
            <select bind:value={() => device.shortNrpns, (shortNrpns) => change({ ...device, shortNrpns })}>
              <option value="coarse">In CC 6</option>
              <option value="fine">In CC 38</option>
            </select>
          </label>
        {/if}
        {#if device.controls.some(isShortPair)}
          <label
            title="Makers differ, and the list does not say. If such a knob hardly moves, or runs out early, try the other"
          >
            <span>In a pair of CCs, 201 of 255 is</span>
            <select
              bind:value={
                () => device.shortPairs ?? 'left', (shortPairs) => change({ ...device, shortPairs })
              }
            >
              <option value="left">100 and 64</option>
              <option value="right">1 and 73</option>
            </select>
          </label>
        {/if}
        <button onclick={() => (close(), open())}>Open another list…</button>
        <button title="The lanes keep their contents" onclick={() => change(undefined)}>
          Remove the names
        </button>
      </div>
    {/snippet}
  </Popover>
{:else}
  <button
    class="small"
    aria-label="Names for {port}: open a list of controls"
    title="Names this output’s controls, from a CSV file in MIDI Guide’s form"
    onclick={open}
  >
    Names…
  </button>
{/if}

<style>
  .name {
    max-width: 100px;
  }
</style>
