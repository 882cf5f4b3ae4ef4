<script lang="ts">
  import { session } from '../state/session.svelte'
  import Icon from '../ui/Icon.svelte'
  import InputList from './InputList.svelte'
  import OutputTable from './OutputTable.svelte'

  const midi = $derived(session.live.midi)
</script>

{#if midi.ports.unavailable}
  <div class="empty-state" role="status">
    <strong class="row"><Icon name="warning" /> There is no MIDI</strong>
    <p>{midi.ports.unavailable}</p>
    <p>The knobs on screen and the computer keyboard still play and record.</p>
  </div>
{:else}
  <div class="ports">
    {#each midi.loops as { output, input } (`${output} ${input}`)}
      <p class="row loop">
        <Icon name="warning" /> Feedback: “{output}” comes back on “{input}”. Its echoes are ignored.
      </p>
    {/each}
    <InputList />
    <OutputTable />
    {#if midi.ports.timing}
      <p class="timing">Timing: {midi.ports.timing}</p>
    {/if}
  </div>
{/if}

<style>
  .ports {
    display: grid;
    max-width: 1200px;
    max-height: 100%;
    padding: 0 4px 4px;
    grid-template-columns: minmax(0, 2fr) minmax(0, 5fr);
    gap: 0 28px;
    overflow-y: auto;
  }
  .timing {
    margin-top: 8px;
    grid-column: 1 / -1;
    color: var(--muted);
  }
  .loop {
    grid-column: 1 / -1;
    color: var(--warning);
  }
  /* Beside the inputs, the outputs' settings would leave no room for their names. */
  @media (width < 1180px) {
    .ports {
      grid-template-columns: minmax(0, 1fr);
    }
  }
</style>
