<script lang="ts">
  import { slotLabel } from '../../core/model/set/slot'
  import { messageOf } from '../../core/util/user-error'
  import type { Library, LibraryEntry } from '../../preload/api'
  import { session } from '../state/session.svelte'
  import Icon from '../ui/Icon.svelte'
  import { searchLibrary } from './search'
  import Thumbnail from './Thumbnail.svelte'

  let library = $state.raw<Library>()
  let failure = $state<string>()
  let query = $state('')
  let asked = 0

  const slot = $derived(session.set.selectedSlot)
  const selected = $derived(session.set.slots[slot - 1]!)
  const revision = $derived(session.app.libraryRevision)
  const found = $derived(searchLibrary(library?.entries ?? [], query))
  const loadHint = $derived(
    `${selected.pattern ? 'Replaces' : 'Loads into'} slot ${slot}` +
      (session.live.transport.running ? ' on the next bar' : ''),
  )

  async function refresh(): Promise<void> {
    const turn = ++asked
    try {
      const listed = await window.knobloop.library()
      if (turn === asked) [library, failure] = [listed, undefined]
    } catch (error) {
      if (turn === asked) failure = messageOf(error)
    }
  }

  function load({ id }: LibraryEntry): void {
    void session.request({ type: 'loadFromLibrary', id, slot })
  }

  $effect(() => {
    void revision
    void refresh()
  })
</script>

<!-- The list is read again on focus, since other programs may have changed the folder. -->
<svelte:window onfocus={refresh} />

<div class="library">
  <div class="row">
    <input
      type="search"
      class="small"
      placeholder="Search patterns"
      aria-label="Search the library"
      title="Search by name, length or lane"
      bind:value={query}
    />
    <span class="muted small truncate spacer" role="status">
      {#if library?.entries.length}
        {query ? `${found.length} of ` : ''}{library.entries.length} in the library · {loadHint}
      {/if}
    </span>
    <button
      class="small"
      disabled={!selected.pattern}
      title={selected.pattern
        ? `Keep “${slotLabel(selected, slot)}” in the library`
        : `Slot ${slot} is empty: record into it first`}
      onclick={() => session.request({ type: 'saveToLibrary', slot })}
    >
      <Icon name="plus" /> Save slot {slot}
    </button>
    <button
      class="small folder"
      title="Choose the library’s folder"
      onclick={() => session.request({ type: 'chooseLibraryFolder' })}
    >
      <span class="truncate">Folder: {library?.folderName ?? '…'}</span>
    </button>
  </div>

  {#if failure}
    <p class="empty-state" role="alert">{failure}</p>
  {:else if !library}
    <p class="empty-state">Reading the folder…</p>
  {:else if library.entries.length === 0}
    <p class="empty-state">
      No patterns yet. Save a slot here, or choose a folder of patterns, MIDI files or norns patterns.
    </p>
  {:else if found.length === 0}
    <p class="empty-state">No pattern matches “{query}”.</p>
  {:else}
    <ul aria-label="Patterns">
      {#each found as entry (entry.id)}
        <li>
          <button
            title="{entry.name}&#10;{entry.problem ?? `${entry.summary}\n${loadHint}`}"
            onclick={() => load(entry)}
          >
            <span class="picture">
              {#if entry.problem}<Icon name="warning" />{:else}<Thumbnail lanes={entry.thumbnail} />{/if}
            </span>
            <span class="name truncate">{entry.name}</span>
            <span class="muted small truncate">{entry.problem ?? entry.summary}</span>
          </button>
        </li>
      {/each}
    </ul>
  {/if}
</div>

<style>
  .library {
    display: grid;
    height: 100%;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    gap: 6px;
  }
  input {
    width: 180px;
  }
  .folder {
    max-width: 220px;
  }
  ul {
    display: grid;
    padding: 3px;
    grid-template-columns: repeat(auto-fill, minmax(230px, 1fr));
    align-content: start;
    gap: 6px;
    overflow-y: auto;
    list-style: none;
  }
  li button {
    display: grid;
    width: 100%;
    height: 52px;
    padding: 6px 8px 6px 6px;
    grid-template: 1fr 1fr / 80px minmax(0, 1fr);
    gap: 0 8px;
    text-align: left;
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
</style>
