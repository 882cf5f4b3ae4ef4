<script lang="ts">
  import { describeMessage } from '../../core/model/midi/describe'
  import { traffic, type NumberedEntry } from './traffic.svelte'

  /** While the list moves, more rows could not be read and would slow the window. Paused, it shows all that is kept. */
  const LIVE_ROWS = 30

  let paused = $state.raw<{ in: readonly NumberedEntry[]; out: readonly NumberedEntry[] }>()
  let direction = $state<'in' | 'out' | 'both'>('both')

  const entries = $derived.by(() => {
    const source = paused ?? traffic
    const all =
      direction === 'both' ? [...source.in, ...source.out].sort((a, b) => b.id - a.id) : source[direction]
    return paused ? all : all.slice(0, LIVE_ROWS)
  })

  function hex(bytes: readonly number[]): string {
    return bytes.map((byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' ')
  }

  function clear(): void {
    paused = undefined
    traffic.clear()
  }
</script>

<div class="monitor">
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard has to be able to scroll it) -->
  <div class="log" role="region" aria-label="MIDI messages, newest first" tabindex="0">
    {#if entries.length === 0}
      <p class="empty-state">
        Messages appear here, newest first. Clock ticks and active sensing are left out.
      </p>
    {:else}
      <table class="numeric">
        <thead>
          <tr>
            <th class="time">Seconds</th><th class="way">Way</th><th>Port</th><th>Message</th><th
              class="bytes"
            >
              Bytes
            </th>
          </tr>
        </thead>
        <tbody>
          {#each entries as entry (entry.id)}
            <tr>
              <td class="muted">{entry.time.toFixed(3)}</td>
              <td>{entry.direction}</td>
              <td class="truncate">{entry.port}</td>
              <td class="truncate">{describeMessage(entry.bytes)}{entry.named ? ` · ${entry.named}` : ''}</td>
              <td class="truncate muted hex" title={hex(entry.bytes)}>{hex(entry.bytes)}</td>
            </tr>
          {/each}
        </tbody>
      </table>
    {/if}
  </div>
  <div class="stack">
    <select class="small" aria-label="Messages to show" title="Messages to show" bind:value={direction}>
      <option value="both">In and out</option>
      <option value="in">In only</option>
      <option value="out">Out only</option>
    </select>
    <button
      class="small"
      title="Hold the list still, and show more of it"
      aria-pressed={paused !== undefined}
      onclick={() => (paused = paused ? undefined : { in: traffic.in, out: traffic.out })}
    >
      Pause
    </button>
    <button class="small" title="Empty the list" onclick={clear}>Clear</button>
  </div>
</div>

<style>
  .monitor {
    display: grid;
    height: 100%;
    grid-template: minmax(0, 1fr) / minmax(0, 900px) max-content;
    gap: 12px;
  }
  .log {
    padding: 0 4px;
    overflow-y: auto;
    outline-offset: -2px;
  }
  table {
    font-size: 12px;
    user-select: text;
  }
  .time {
    width: 80px;
  }
  .way {
    width: 40px;
  }
  .bytes {
    width: 18%;
  }
  .hex {
    font-family: var(--mono);
  }
</style>
