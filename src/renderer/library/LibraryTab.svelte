<script lang="ts">
  import { clipLabel, clipNumbers } from '../../core/model/set/clips'
  import { slotLabel } from '../../core/model/set/slot'
  import { messageOf } from '../../core/util/user-error'
  import type { Library } from '../../preload/api'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import Icon from '../ui/Icon.svelte'
  import PatternCards from './PatternCards.svelte'
  import { search } from '../ui/search'

  let library = $state.raw<Library>()
  let failure = $state<string>()
  let query = $state('')
  let asked = 0

  const { number: slot, slot: selected } = $derived(selection)
  const revision = $derived(session.app.libraryRevision)
  const own = $derived(search(library?.entries ?? [], query))
  const builtIn = $derived(search(library?.builtIn ?? [], query))
  const shelves = $derived([
    {
      label: 'Built-in grooves',
      hint: 'Click one, or drag it to a slot or a clip.',
      entries: builtIn.filter(({ isGesture }) => !isGesture),
    },
    {
      label: 'Built-in gestures',
      hint: 'Drag one to a knob or a lane.',
      entries: builtIn.filter(({ isGesture }) => isGesture),
    },
  ])
  const hasOtherClips = $derived(clipNumbers(selected).some((clip) => clip !== selection.clip))
  const place = $derived(`${hasOtherClips ? `${clipLabel(selected, selection.clip)} of ` : ''}slot ${slot}`)
  const loadHint = $derived(
    `${selected.pattern ? 'Replaces' : 'Loads into'} ${place}` +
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
      {#if library}
        {query ? `${own.length + builtIn.length} of ` : ''}{library.entries.length + library.builtIn.length} in
        the library · {loadHint}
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
    <p class="empty-state problem" role="alert">{failure}</p>
  {:else if !library}
    <p class="empty-state">Reading the folder…</p>
  {:else if query && own.length + builtIn.length === 0}
    <p class="empty-state">No pattern matches “{query}”.</p>
  {:else}
    <div class="shelves">
      {#if own.length > 0 || !query}
        <div class="row heading small">
          <h3>Yours</h3>
          {#if library.problem}
            <p class="problem" role="alert">{library.problem}</p>
          {:else if own.length === 0}
            <p class="muted">None yet. Save a slot here, or choose a folder of patterns or MIDI files.</p>
          {/if}
        </div>
      {/if}
      {#if own.length > 0}<PatternCards label="Patterns" entries={own} {loadHint} />{/if}
      {#each shelves as { label, hint, entries } (label)}
        {#if entries.length > 0}
          <div class="row heading small">
            <h3>{label}</h3>
            <p class="muted">{hint}</p>
          </div>
          <PatternCards {label} {entries} {loadHint} />
        {/if}
      {/each}
    </div>
  {/if}
</div>

<style>
  .library {
    display: grid;
    height: 100%;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    gap: 6px;
    padding-top: 3px;
  }
  input {
    width: 180px;
  }
  .folder {
    max-width: 220px;
  }
  .shelves {
    padding: 0 3px 3px;
    overflow-y: auto;
  }
  .heading {
    padding: 8px 0 4px;
  }
  .heading:first-child {
    padding-top: 0;
  }
</style>
