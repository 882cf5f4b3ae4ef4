<script lang="ts">
  import type { LibraryEntry } from '../../preload/api'
  import { session } from '../state/session.svelte'
  import { putCargo } from '../ui/drag-and-drop'
  import Icon from '../ui/Icon.svelte'
  import { carried } from './carried-gesture.svelte'
  import Thumbnail from './Thumbnail.svelte'

  interface Props {
    label: string
    entries: readonly LibraryEntry[]
    /** What a click does. */
    loadHint: string
  }
  const { label, entries, loadHint }: Props = $props()

  let pickingUp: ReturnType<typeof setTimeout>

  function load({ id }: LibraryEntry): void {
    void session.request({ type: 'loadFromLibrary', id, slot: session.set.selectedSlot })
  }

  function startDrag(event: DragEvent, entry: LibraryEntry): void {
    putCargo(event, 'pattern', entry.id)
    event.dataTransfer!.effectAllowed = 'copy'
    // Chromium gives up a drag whose source is hidden while it starts.
    if (entry.isGesture) pickingUp = setTimeout(() => carried.pickUp(entry))
  }

  function endDrag(): void {
    clearTimeout(pickingUp)
    carried.putBack()
  }
</script>

<ul aria-label={label}>
  {#each entries as entry (entry.id)}
    <li>
      <button
        class="card"
        class:gesture={entry.isGesture}
        title="{entry.name}&#10;{entry.problem ?? `${entry.summary}\n${loadHint}`}{entry.isGesture
          ? '. Or drag it to a knob or a lane'
          : '. Or drag it to a slot or a clip'}"
        draggable={!entry.problem}
        onclick={() => load(entry)}
        ondragstart={(event) => startDrag(event, entry)}
        ondragend={endDrag}
      >
        <span class="picture">
          {#if entry.problem}<Icon name="warning" />{:else}<Thumbnail lanes={entry.thumbnail} />{/if}
        </span>
        <span class="name truncate">{entry.name}</span>
        <span class="muted small truncate summary">{entry.problem ?? entry.summary}</span>
      </button>
      {#if entry.isGesture}
        <button
          class="quiet small put"
          aria-label="Put on a knob or a lane: {entry.name}"
          title="Put it on a knob or a lane"
          onclick={() => carried.pickUp(entry)}
        >
          Put on…
        </button>
      {/if}
    </li>
  {/each}
</ul>

<style>
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(230px, 1fr));
    gap: 6px;
  }
  li {
    position: relative;
  }
  .card {
    display: grid;
    width: 100%;
    height: 52px;
    padding: 6px 8px 6px 6px;
    grid-template: 1fr 1fr / 64px minmax(0, 1fr);
    gap: 0 8px;
    text-align: left;
  }
  .gesture .summary {
    margin-right: 48px;
  }
  .picture {
    display: grid;
    height: 40px;
    grid-row: 1 / 3;
    grid-template: 100% / 100%;
    place-items: center;
    color: var(--warning);
    font-size: 18px;
  }
  .name {
    font-weight: 600;
  }
  button.put {
    position: absolute;
    inset: auto 2px 4px auto;
    padding: 0 5px;
    color: var(--text);
    font-size: 11px;
  }
</style>
