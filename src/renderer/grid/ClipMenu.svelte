<script lang="ts">
  import { isStarted } from '../../core/model/contract/state'
  import type { Cell } from '../../core/model/set/clips'
  import { keyNames } from '../keys/key-names'
  import { STOP_WORDS } from '../slots/slot-text'
  import { session } from '../state/session.svelte'
  import { followDrag } from '../ui/drag'
  import { learnable } from '../ui/learn.svelte'
  import { cells } from './cells.svelte'

  const { cell, isEmpty, close }: { cell: Cell; isEmpty: boolean; close: () => void } = $props()

  const { phase } = $derived(session.live.slots[cell.slot - 1]!)

  function holdFill(start: PointerEvent): void {
    cells.holdFill(cell)
    followDrag(start, undefined, () => cells.releaseFill())
  }
</script>

{#snippet item(label: string, keys: string, act: () => void, disabled = false)}
  <button
    {disabled}
    onclick={() => {
      close()
      act()
    }}
  >
    {label}<span class="muted small" aria-hidden="true">{keyNames(keys)}</span>
  </button>
{/snippet}

<div class="menu">
  {@render item('Open in the timeline', 'Ctrl+Enter', () => cells.open(cell))}
  {#if !isEmpty}
    <button
      title="It plays while you hold this down, or the clip with Shift"
      use:learnable={{ kind: 'clip', ...cell, action: 'fill' }}
      onpointerdown={holdFill}
      onkeydown={({ key, repeat }) => key === 'Enter' && !repeat && cells.holdFill(cell)}
    >
      Hold as a fill<span class="muted small" aria-hidden="true">Shift+Enter</span>
    </button>
  {/if}
  {#if isStarted(phase) || phase === 'stopping'}
    <hr />
    {#each ['now', 'bar', 'loopEnd'] as const as at (at)}
      {@render item(`Stop ${STOP_WORDS[at]}`, '', () =>
        session.send({ type: 'slot.stop', slot: cell.slot, at }),
      )}
    {/each}
  {/if}
  <hr />
  {#if !isEmpty}
    {@render item('Rename', 'F2', () => (cells.renaming = cell))}
    {@render item('Duplicate', 'Ctrl+D', () => cells.duplicate(cell))}
    {@render item('Cut', 'Ctrl+X', () => cells.copy(cell, true))}
    {@render item('Copy', 'Ctrl+C', () => cells.copy(cell))}
  {/if}
  {@render item('Paste', 'Ctrl+V', () => cells.paste(cell), !cells.copied)}
  {#if !isEmpty}{@render item('Delete', 'Delete', () => cells.delete(cell))}{/if}
</div>
