<script lang="ts">
  import { SLOT_COUNT } from '../../core/model/set/slot'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import Icon from '../ui/Icon.svelte'
  import Popover from '../ui/Popover.svelte'

  interface Item {
    label: string
    run: () => unknown
    enabled: boolean
    keys?: string
  }

  let exporting = $state(false)

  const groups = $derived.by((): Item[][] => {
    const slot = selection.number
    const enabled = selection.slot.pattern !== null
    return [
      [
        { label: 'Rename', keys: 'F2', enabled: true, run: () => (workspace.renamingSlot = true) },
        {
          label: 'Duplicate',
          keys: 'Ctrl+D',
          enabled,
          run: () => session.send({ type: 'slot.duplicate', slot }),
        },
        { label: 'Move up', keys: 'Alt+Up', enabled: slot > 1, run: () => selection.moveBy(-1) },
        { label: 'Move down', keys: 'Alt+Down', enabled: slot < SLOT_COUNT, run: () => selection.moveBy(1) },
      ],
      [
        {
          label: 'Open pattern…',
          keys: 'Ctrl+I',
          enabled: true,
          run: () => session.request({ type: 'openPattern', slot }),
        },
        { label: 'Save pattern…', enabled, run: () => session.request({ type: 'savePattern', slot }) },
        {
          label: 'Save to the library',
          enabled,
          run: () => session.request({ type: 'saveToLibrary', slot }),
        },
      ],
      [
        { label: 'Export audio…', enabled, run: () => (exporting = true) },
        {
          label: 'Export MIDI file…',
          enabled,
          run: () => session.request({ type: 'exportMidi', source: { kind: 'slot', slot } }),
        },
        { label: 'Export for norns…', enabled, run: () => session.request({ type: 'exportNorns', slot }) },
      ],
    ]
  })
</script>

<Popover class="icon" aria-label="More for this slot" title="Duplicate, move, save or export this slot">
  {#snippet button()}<Icon name="more" />{/snippet}
  {#snippet children(close)}
    <div class="menu">
      {#each groups as items, index (index)}
        {#if index > 0}<hr />{/if}
        {#each items as { label, keys, enabled, run } (label)}
          <button
            disabled={!enabled}
            onclick={() => {
              close()
              run()
            }}
          >
            {label}<span class="muted small" aria-hidden="true">{keys}</span>
          </button>
        {/each}
      {/each}
    </div>
  {/snippet}
</Popover>
{#if exporting}
  {#await import('../export/ExportDialog.svelte') then { default: ExportDialog }}
    <ExportDialog source={{ kind: 'slot', slot: selection.number }} onclose={() => (exporting = false)} />
  {/await}
{/if}
