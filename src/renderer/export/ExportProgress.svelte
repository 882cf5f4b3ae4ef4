<script lang="ts">
  import { session } from '../state/session.svelte'

  const share = $derived(session.app.exportProgress)
</script>

{#if share !== null}
  <div class="row">
    <progress class="spacer" aria-label="Export progress" value={share}></progress>
    <span class="numeric">{Math.floor(100 * share)} %</span>
    <button
      class="small"
      title="Stop the export. No file is changed"
      onclick={() => session.request({ type: 'cancelExport' })}
    >
      Cancel export
    </button>
  </div>
{/if}

<style>
  span {
    min-width: 3em;
    white-space: nowrap;
  }
</style>
