<script module lang="ts">
  import MappingsView from './MappingsView.svelte'
  import MonitorView from './MonitorView.svelte'
  import PortsView from './PortsView.svelte'
  import ProfilesView from './ProfilesView.svelte'

  const VIEWS = [
    { name: 'Ports', hint: 'Inputs, outputs, thru and clock out', View: PortsView },
    { name: 'Mappings', hint: 'Tie knobs, buttons and pedals to parameters and actions', View: MappingsView },
    { name: 'Profiles', hint: 'Mappings that belong to a controller, in every set', View: ProfilesView },
    { name: 'Monitor', hint: 'The messages that come in and go out', View: MonitorView },
  ]

  // Kept while another tab is shown.
  let shown = $state.raw(VIEWS[0]!)
</script>

<div class="midi">
  <div class="views" role="group" aria-label="MIDI views">
    {#each VIEWS as view (view.name)}
      <button class="quiet" title={view.hint} aria-current={view === shown} onclick={() => (shown = view)}>
        {view.name}
      </button>
    {/each}
  </div>
  <div><shown.View /></div>
</div>

<style>
  .midi {
    display: grid;
    height: 100%;
    grid-template: minmax(0, 1fr) / 92px minmax(0, 1fr);
    gap: 14px;
  }
  .views {
    display: grid;
    align-content: start;
    gap: 4px;
  }
  button {
    justify-content: start;
  }
  button[aria-current='true'] {
    background: var(--raised);
    color: var(--text);
    font-weight: 600;
  }
</style>
