<script lang="ts">
  import { untrack } from 'svelte'
  import { capitalise, counted } from '../../core/util/text'
  import type { SongChoice, SongOffer } from '../../preload/api'
  import Dialog from '../ui/Dialog.svelte'

  interface Props {
    song: SongOffer
    onopen: (choice: SongChoice) => void
    onclose: () => void
  }
  const { song, onopen, onclose }: Props = $props()

  const { parts, slots, opened, tempoChanges } = untrack(() => song)
  /** The parts with the most notes. */
  const busiest = [...parts.keys()].sort((a, b) => parts[b]!.notes - parts[a]!.notes).slice(0, slots.length)

  let ticked = $state([...(opened?.parts ?? busiest)])
  let timing = $state(untrack(() => song.timing))

  const chosen = $derived(ticked.toSorted((a, b) => a - b))
  const isFull = $derived(chosen.length >= slots.length)

  function open(parts: SongChoice['parts']): void {
    onopen({ parts, timing })
  }
</script>

<Dialog title="Open “{song.name}”" width={560} {onclose}>
  <div class="stack">
    <p role="status">
      It has {counted(parts.length, 'part')}, and there is room for {slots.length}.
      {#if isFull && parts.length > slots.length}Untick one to choose another.{/if}
    </p>
    <fieldset class="parts" aria-label="Parts">
      {#each parts as { name, instrument, program, notes }, index (index)}
        {@const place = chosen.indexOf(index)}
        <label class:muted={place < 0}>
          <input type="checkbox" value={index} bind:group={ticked} disabled={isFull && place < 0} />
          <span class="truncate" title={name}>{name}</span>
          <span class="muted">{program ?? capitalise(instrument)}</span>
          <span class="muted numeric end">{notes > 0 ? counted(notes, 'note') : 'Controls'}</span>
          <span class="numeric end">{place < 0 ? '' : `Slot ${slots[place]}`}</span>
        </label>
      {/each}
    </fieldset>
    {#if tempoChanges > 0}
      <fieldset class="stack">
        <legend>It has {counted(tempoChanges, 'tempo change')}. Keep its</legend>
        <label>
          <input type="radio" name="timing" value="seconds" bind:group={timing} />
          Seconds <span class="muted">It plays as it was written, free of the set’s tempo.</span>
        </label>
        <label>
          <input type="radio" name="timing" value="beats" bind:group={timing} />
          Beats <span class="muted">It follows the set’s tempo, in time with synced loops.</span>
        </label>
      </fieldset>
    {/if}
  </div>
  {#snippet footer()}
    <button
      title="All of its parts. Drums keep a slot of their own, if one is free"
      onclick={() => open(null)}
    >
      Merge into one slot
    </button>
    <span class="spacer"></span>
    <button onclick={onclose}>Cancel</button>
    <button class="primary" disabled={chosen.length === 0} onclick={() => open(chosen)}>
      Open {counted(chosen.length, 'part')}
    </button>
  {/snippet}
</Dialog>

<style>
  .parts {
    display: grid;
    max-height: calc(100vh - 330px);
    padding: 4px 10px;
    grid-template-columns: auto minmax(0, 1fr) auto auto 48px;
    gap: 0 12px;
    overflow-y: auto;
    border-radius: var(--radius);
    background: var(--bg);
  }
  .parts label {
    display: grid;
    height: 26px;
    grid-column: 1 / -1;
    grid-template-columns: subgrid;
    gap: inherit;
  }
  .end {
    text-align: right;
  }
  legend {
    margin-bottom: 6px;
    padding: 0;
  }
</style>
