<script lang="ts">
  import { isStarted } from '../../core/model/contract/state'
  import { DIRECTIONS } from '../../core/model/pattern/motion'
  import { slotLabel } from '../../core/model/set/slot'
  import { keyNames } from '../keys/key-names'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import ActionButton from '../ui/ActionButton.svelte'
  import Choice from '../ui/Choice.svelte'
  import Icon from '../ui/Icon.svelte'
  import InlineInput from '../ui/InlineInput.svelte'
  import { globalAction, slotAction } from '../ui/learn.svelte'
  import DestinationMenu from './DestinationMenu.svelte'
  import LengthMenu from './LengthMenu.svelte'
  import OverdubButton from './OverdubButton.svelte'
  import QuantiseMenu from './QuantiseMenu.svelte'
  import { isTaking } from './slot-text'
  import SlotMenu from './SlotMenu.svelte'
  import SpeedMenu from './SpeedMenu.svelte'
  import TransposeMenu from './TransposeMenu.svelte'

  /** Above the grid it has one line. */
  const { brief }: { brief: boolean } = $props()

  const DIRECTION_NAMES = {
    forward: 'Forward',
    reverse: 'Reverse',
    pingPong: 'Ping-pong',
    oneShot: 'One-shot',
  }

  const { slot, number } = $derived(selection)
  const phase = $derived(selection.status.phase)
  const empty = $derived(phase === 'empty')
  const running = $derived(isStarted(phase))

  function rename(name: string | null): void {
    workspace.renamingSlot = false
    if (name !== null && name !== slot.name) selection.update({ name: name.trim() })
  }
</script>

{#snippet historyButton(step: 'undo' | 'redo', label: string, keys: string)}
  {@const edit = session.live.history[step]}
  <ActionButton
    class="icon"
    aria-label={label}
    title="{label}{edit ? `: ${edit}` : ''} ({keyNames(keys)})"
    disabled={!edit}
    action={globalAction(step)}
  >
    <Icon name={step} />
  </ActionButton>
{/snippet}

<section aria-label="Selected slot" class:brief>
  <div class="row main">
    <h2>
      <button class="quiet" title="Rename (F2)" onclick={() => (workspace.renamingSlot = true)}>
        <span class="truncate">{slotLabel(slot, number)}</span>
      </button>
      {#if workspace.renamingSlot}
        <div class="renaming"><InlineInput label="Slot name" value={slot.name} ondone={rename} /></div>
      {/if}
    </h2>
    <ActionButton
      class="danger"
      aria-pressed={isTaking(phase)}
      title={isTaking(phase)
        ? 'Close the loop and play it (R)'
        : `Record a new take (${empty ? 'R' : 'Shift+R'})`}
      action={slotAction('record')}
    >
      <Icon name="record" /> Rec
    </ActionButton>
    <OverdubButton />
    <ActionButton
      style="width: 66px"
      title="Play or stop this slot (P)"
      disabled={empty}
      action={slotAction('toggle')}
    >
      <Icon name={running ? 'stop' : 'play'} />
      {running ? 'Stop' : 'Play'}
    </ActionButton>
    {@render historyButton('undo', 'Undo', 'Ctrl+Z')}
    {@render historyButton('redo', 'Redo', 'Ctrl+Shift+Z')}
    <ActionButton
      title="Empty this clip; Undo brings it back (Shift+Delete)"
      disabled={empty}
      action={slotAction('clear')}
    >
      Clear
    </ActionButton>
    <SlotMenu />
  </div>
  <div class="row">
    <LengthMenu />
    {#if !brief}
      <SpeedMenu />
      <Choice
        aria-label="Direction"
        title="Direction (\ reverses)"
        options={DIRECTIONS}
        value={slot.direction}
        format={(direction) => DIRECTION_NAMES[direction]}
        onchange={(direction) => selection.update({ direction })}
        mappingTarget={slotAction('reverse')}
      />
      <TransposeMenu />
      <QuantiseMenu />
    {/if}
    <DestinationMenu />
  </div>
</section>

<style>
  section {
    display: flex;
    flex-wrap: wrap;
    justify-content: space-between;
    gap: 6px 10px;
    padding: 10px 16px 6px;
    anchor-name: --slot-bar;
  }
  .brief {
    flex-wrap: nowrap;
    padding: 8px 12px 5px 16px;
  }
  .row {
    gap: 5px;
  }
  /* Only a long name moves the buttons, and only as far as there is room. */
  .main {
    display: grid;
    flex: 1 1 0;
    grid-template-columns: minmax(var(--name-width, clamp(116px, 9vw, 220px)), max-content);
    grid-auto-columns: max-content;
    grid-auto-flow: column;
    min-width: min-content;
  }
  h2 {
    position: relative;
    min-width: 0;
  }
  h2 button {
    max-width: calc(100% + 6px);
    margin-left: -6px;
    padding: 0 6px;
    color: var(--text);
    font-size: 16px;
  }
  .renaming {
    position: absolute;
    inset: 2px 0 0 -6px;
    font-weight: 400;
  }
  /* At these widths, wrapping would depend on the labels, and buttons would jump as they change. So always two lines. */
  @media (width < 1360px) {
    section:not(.brief) {
      --name-width: 180px;
    }
    section:not(.brief) .main {
      flex-basis: 100%;
    }
  }
</style>
