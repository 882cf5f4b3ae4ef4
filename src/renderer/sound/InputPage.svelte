<script lang="ts">
  import { input } from '../audio/input.svelte'
  import InputChooser from '../audio/InputChooser.svelte'
  import MeasureButton from '../audio/MeasureButton.svelte'
  import { session } from '../state/session.svelte'
  import GroupPage from './GroupPage.svelte'

  let chosenPort = $state<string>()
  const ports = $derived(session.live.midi.ports.outputs)
  const port = $derived.by(() => {
    const { slots, selectedSlot, midi } = session.set
    const played = [slots[selectedSlot - 1]!, ...slots].map(({ destination }) =>
      destination.kind === 'port' ? destination.port || midi.mainOutput : null,
    )
    return [chosenPort, ...played, midi.mainOutput, ports[0]].find((name) => name && ports.includes(name))
  })
</script>

<div class="input">
  <div class="cables">
    <InputChooser />
    <div class="row">
      <label class="row" title="Hear the input through its strip. A bounce does not need it">
        <input type="checkbox" disabled={!input.chosen} bind:checked={input.monitoring} />Monitor
      </label>
      <span class="small" class:muted={!input.problem} class:problem={input.problem}>
        {input.problem ?? 'A microphone near the speakers will feed back: use headphones.'}
      </span>
    </div>
    {#if port}
      <div class="row">
        <select
          class="small"
          aria-label="Output to measure"
          bind:value={() => port, (name) => (chosenPort = name)}
        >
          {#each ports as name (name)}<option value={name}>{name}</option>{/each}
        </select>
        <MeasureButton {port} />
      </div>
    {/if}
  </div>
  <div class="strip"><GroupPage group="input" /></div>
</div>

<style>
  .input {
    display: flex;
    flex-wrap: wrap;
    align-items: start;
    gap: 8px 24px;
  }
  .cables {
    display: grid;
    flex: 0 1 460px;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
  }
  .strip {
    flex: 1 1 320px;
  }
  select {
    flex: 0 1 190px;
  }
</style>
