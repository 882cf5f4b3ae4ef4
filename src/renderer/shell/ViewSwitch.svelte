<script lang="ts">
  import { workspace } from '../state/workspace.svelte'

  const VIEWS = [
    { view: 'grid', label: 'Grid', title: 'Every slot’s clips (Shift+G)' },
    { view: 'slot', label: 'This slot', title: 'The selected slot’s lanes (I)' },
    { view: 'all', label: 'All slots', title: 'Every loop together (I)' },
    { view: 'script', label: 'Script roll', title: 'The script’s notes and slides, as they play' },
  ] as const
</script>

<div role="group" aria-label="View">
  {#each VIEWS as { view, label, title } (view)}
    <button
      class="quiet small"
      aria-pressed={workspace.view === view}
      {title}
      onclick={() => (workspace.view = view)}
    >
      {label}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    border-radius: var(--radius);
    background: var(--bg);
  }
  button {
    --tone: var(--hover);
    --on-colour: var(--text);
    flex: auto;
    padding: 0;
    font-weight: 500;
  }
</style>
