<script lang="ts">
  import { session } from '../state/session.svelte'

  const { share }: { share: number } = $props()
</script>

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

<style>
  span {
    min-width: 3em;
    white-space: nowrap;
  }
</style>
