<script lang="ts">
  import Icon from '../ui/Icon.svelte'
  import { scriptLog } from './script-log.svelte'

  const { onshowline }: { onshowline: (line: number) => void } = $props()
</script>

<div class="console">
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard has to reach it) -->
  <div class="scroller" role="log" aria-label="Console" aria-live="off" tabindex="0">
    <div class="entries">
      {#each scriptLog.entries as { id, text, isError, line } (id)}
        <p class:error={isError}>
          {#if line}
            <button title="Go to this line" onclick={() => onshowline(line)}>Error, line {line}</button>
          {:else if isError}
            <b>Error</b>
          {/if}{text}
        </p>
      {:else}
        <p class="muted">Prints and errors appear here.</p>
      {/each}
    </div>
  </div>
  {#if scriptLog.entries.length > 0}
    <button
      class="clear icon small"
      aria-label="Clear the console"
      title="Clear the console"
      onclick={() => scriptLog.clear()}
    >
      <Icon name="close" />
    </button>
  {/if}
</div>

<style>
  .console {
    position: relative;
    flex: 1;
    min-width: 0;
    min-height: 0;
  }
  /* Reversed, so that it stays at the newest line unless it has been scrolled back. */
  .scroller {
    display: flex;
    height: 100%;
    flex-direction: column-reverse;
    padding: 5px 30px 5px 8px;
    overflow-y: auto;
    border-radius: var(--radius);
    background: var(--surface);
    font: 12px/1.45 var(--mono);
    outline-offset: -2px;
    user-select: text;
  }
  .entries {
    margin-bottom: auto;
  }
  p {
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }
  .error {
    color: var(--danger);
  }
  .error > * {
    height: auto;
    margin-right: 1ch;
    padding: 0;
    background: none;
    color: inherit;
    font-weight: 700;
  }
  .error button {
    text-decoration: underline;
  }
  .clear {
    position: absolute;
    top: 3px;
    right: 12px;
  }
</style>
