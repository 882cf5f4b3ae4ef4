<script lang="ts">
  import { session } from '../state/session.svelte'
  import Icon from '../ui/Icon.svelte'
  import ExportDialog from './ExportDialog.svelte'
  import PerformanceRow from './PerformanceRow.svelte'

  const performances = $derived(session.set.performances)
  // A recording in progress is always the last in the set.
  const recordingId = $derived(
    session.live.performance.recordingSince === null ? null : performances.at(-1)?.id,
  )
  let exportedId = $state<number | null>(null)
</script>

{#if performances.length === 0}
  <div class="empty-state">
    <p>A performance keeps everything that sounds: your hands, loops, scenes, tempo and script.</p>
    <button
      title="Record everything that sounds, to replay or export it later"
      onclick={() => session.send({ type: 'performance.record', on: true })}
    >
      <Icon name="record" />Record the first one
    </button>
  </div>
{:else}
  <ul aria-label="Performances">
    {#each performances.toReversed() as performance (performance.id)}
      <PerformanceRow
        {performance}
        recording={performance.id === recordingId}
        onexport={() => (exportedId = performance.id)}
      />
    {/each}
  </ul>
{/if}

{#if exportedId !== null}
  <ExportDialog source={{ kind: 'performance', id: exportedId }} onclose={() => (exportedId = null)} />
{/if}

<style>
  ul {
    max-height: 100%;
    overflow-y: auto;
  }
</style>
