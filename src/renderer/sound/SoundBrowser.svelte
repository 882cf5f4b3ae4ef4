<script lang="ts">
  import { onMount } from 'svelte'
  import { BANK_PLACES, type BankListing } from '../../core/model/contract/sounds'
  import { slotLabel } from '../../core/model/set/slot'
  import { AUDITION_ID } from '../../core/model/sound/instruments'
  import { settingsOf } from '../../core/model/sound/sound'
  import { isSampled, ownSound } from '../../core/model/sound/sound-finder'
  import { clamp } from '../../core/util/numbers'
  import { sameData } from '../../core/util/objects'
  import { messageOf } from '../../core/util/user-error'
  import { soundStatus, soundSupply } from '../audio/sounds.svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import Dialog from '../ui/Dialog.svelte'
  import { search } from '../ui/search'
  import { catalogueOf, type CatalogueEntry } from './catalogue'

  const { onclose }: { onclose: () => void } = $props()

  /** Sounds that a held arrow key only passes are neither loaded nor played. */
  const SETTLE_MS = 90
  const KEY_STEPS: Readonly<Record<string, number>> = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 }
  const id = $props.id()
  // As they were on opening: a pad may select another slot meanwhile, and the list must not shift under the hand.
  const { number: slot } = selection
  const { set } = session

  let listings = $state.raw<readonly (readonly BankListing[])[]>(BANK_PLACES.map(() => []))
  let query = $state('')
  let sectionLabel = $state<string>()
  let highlighted = $state.raw<CatalogueEntry>()
  let field: HTMLInputElement

  const banks = $derived(listings.flat())
  const sections = $derived(catalogueOf(set, session.app.presets, banks))
  const shown = $derived(
    sections
      .filter(({ label }) => label === (sectionLabel ?? label))
      .map(({ label, entries }) => ({ label, entries: search(entries, query) }))
      .filter(({ entries }) => entries.length > 0),
  )
  const entries = $derived(shown.flatMap((section) => section.entries))
  const place = $derived(entries.findIndex((entry) => sameData(entry, highlighted)))
  /** Enter takes this one. Until one has been heard, it is the first. */
  const marked = $derived(Math.max(0, place))
  const instrument = $derived(highlighted && settingsOf(AUDITION_ID, highlighted.sound))
  const status = $derived(soundStatus(instrument))
  const problem = $derived(status?.problem?.text ?? banks.find(({ problem }) => problem)?.problem)

  onMount(() => {
    field.focus()
    BANK_PLACES.forEach((bankPlace, index) =>
      window.knobloop.banks(bankPlace).then(
        (listed) => (listings = listings.with(index, listed)),
        (error: unknown) => session.warn(messageOf(error)),
      ),
    )
    return () => session.send({ type: 'instrument.audition', sound: null })
  })

  // A sampled sound is played once it has loaded.
  $effect(() => {
    if (!highlighted || status?.problem) return
    const { sound } = highlighted
    const missing = isSampled(instrument) && !status && ownSound(instrument)
    const timer = setTimeout(
      () => (missing ? soundSupply.ask(missing) : session.send({ type: 'instrument.audition', sound })),
      SETTLE_MS,
    )
    return () => clearTimeout(timer)
  })
  $effect(() => document.getElementById(`${id}-${marked}`)?.scrollIntoView({ block: 'nearest' }))

  /** As a copy, so that a second click plays it again. */
  function highlight(entry: CatalogueEntry | undefined): void {
    highlighted = entry && { ...entry }
    field.focus()
  }

  function showSection(label: string | undefined): void {
    sectionLabel = label
    field.focus()
  }

  function choose(entry: CatalogueEntry | undefined): void {
    if (!entry) return
    if (entry.shared) session.send({ type: 'instrument.share', slot, id: entry.shared })
    else session.send({ type: 'instrument.choose', slot, sound: entry.sound })
    onclose()
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = KEY_STEPS[event.key]
    if (step) highlight(entries[clamp(place + step, 0, entries.length - 1)])
    else if (event.key === 'Enter' && !event.isComposing) choose(entries[marked])
    else return
    event.preventDefault()
  }
</script>

<Dialog title="A sound for {slotLabel(set.slots[slot - 1]!, slot)}" width={620} {onclose}>
  <div class="browser">
    <input
      bind:this={field}
      bind:value={query}
      role="combobox"
      aria-label="Search the sounds"
      aria-expanded="true"
      aria-controls={id}
      aria-activedescendant={entries.length > 0 ? `${id}-${marked}` : undefined}
      placeholder="Search, such as piano or strings"
      spellcheck="false"
      {onkeydown}
    />
    <nav aria-label="Kinds of sound">
      {#each [undefined, ...new Set(sections.map(({ label }) => label))] as label (label)}
        <button class="quiet" aria-pressed={label === sectionLabel} onclick={() => showSection(label)}>
          <span class="truncate">{label ?? 'All'}</span>
        </button>
      {/each}
    </nav>
    <div {id} role="listbox" tabindex="0" aria-label="Sounds" {onkeydown}>
      {#each shown as section, index (index)}
        {@const first = entries.indexOf(section.entries[0]!)}
        <div role="group" aria-label={section.label}>
          <p class="small muted truncate" aria-hidden="true">{section.label}</p>
          {#each section.entries as entry, offset (offset)}
            <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus (the field takes the keys) -->
            <div
              id="{id}-{first + offset}"
              class="row"
              role="option"
              aria-selected={first + offset === marked}
              onclick={() => highlight(entry)}
              ondblclick={() => choose(entry)}
            >
              <span class="spacer truncate">{entry.name}</span>
              <span class="small muted truncate">{entry.summary}</span>
            </div>
          {/each}
        </div>
      {/each}
    </div>
  </div>
  {#snippet footer()}
    <p class="spacer small" class:muted={!problem} class:problem role="status">
      {problem ??
        (entries.length > 0
          ? 'Click a sound, or use the arrows, to hear it. For your own, drop a file on a slot.'
          : 'No sound has those words.')}
    </p>
    <button class="primary" disabled={entries.length === 0} onclick={() => choose(entries[marked])}>
      Use it
    </button>
  {/snippet}
</Dialog>

<style>
  .browser {
    display: grid;
    grid-template: auto minmax(0, 1fr) / 160px minmax(0, 1fr);
    gap: 10px;
    height: min(460px, 100vh - 220px);
  }
  input {
    grid-column: span 2;
    width: 100%;
  }
  nav {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 2px;
    overflow-y: auto;
  }
  nav button {
    justify-content: start;
    outline-offset: -2px;
  }
  [role='listbox'] {
    overflow-y: auto;
    scroll-padding-top: 26px;
  }
  [role='group'] > p {
    position: sticky;
    top: 0;
    padding: 4px 8px;
    background: var(--panel);
    font-weight: 600;
  }
  [role='option'] {
    height: 26px;
    padding: 0 8px;
    border-radius: 6px;
    cursor: pointer;
    user-select: none;
  }
  [role='option']:hover {
    background: var(--raised);
  }
  [aria-selected='true'] {
    background: var(--raised);
    box-shadow: inset 3px 0 var(--accent);
  }
</style>
