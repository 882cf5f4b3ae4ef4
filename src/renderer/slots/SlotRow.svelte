<script lang="ts">
  import { instrumentAt } from '../../core/model/destination'
  import { slotLabel } from '../../core/model/set/slot'
  import { findInstrument, isBuiltIn } from '../../core/model/sound/instruments'
  import { audio } from '../audio/audio.svelte'
  import LevelBar from '../audio/LevelBar.svelte'
  import { soundStatus } from '../audio/sounds.svelte'
  import { keyNames } from '../keys/key-names'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import ActionButton from '../ui/ActionButton.svelte'
  import { putCargo, takesDrops } from '../ui/drag-and-drop'
  import Icon from '../ui/Icon.svelte'
  import { slotColour } from '../ui/lane-colours'
  import { learnable, slotAction } from '../ui/learn.svelte'
  import { isSetUp } from './folding'
  import { slotRows } from './slot-rows.svelte'
  import { destinationLabel } from './slot-text'
  import SlotRing from './SlotRing.svelte'
  import SlotState from './SlotState.svelte'

  /** A `spare` row stands for the slots that are folded away. */
  const { number, spare }: { number: number; spare: boolean } = $props()

  let row: HTMLElement
  let nameButton: HTMLElement

  const slot = $derived(session.set.slots[number - 1]!)
  const status = $derived(session.live.slots[number - 1]!)
  const empty = $derived(slotRows.free.includes(number))
  const selected = $derived(selection.number === number)
  // Tab passes through one row only; the arrows choose which.
  const tabindex = $derived(selected || spare ? 0 : -1)
  const label = $derived(slotLabel(slot, number))
  const instrument = $derived(instrumentAt(slot.destination))
  const sound = $derived(destinationLabel(session.set, slot.destination))
  const settings = $derived(findInstrument(session.set.instruments, instrument))
  const hasOwnSound = $derived(settings && !isBuiltIn(settings.id))
  const problem = $derived(soundStatus(settings)?.problem)
  // Slots that share an instrument share its level, so one that plays nothing shows none.
  const isHeard = $derived(selected || (status.motion !== null && status.audible))
  const level = $derived(instrument && isHeard ? (audio.instrumentLevels.get(instrument) ?? 0) : 0)

  $effect(() => {
    if (!selected) return
    row.scrollIntoView({ block: 'nearest' })
    const focused = document.activeElement
    if (row.parentElement!.contains(focused) && !row.contains(focused)) nameButton.focus()
  })

  function cycle(): void {
    selection.choose(number)
    session.send({ type: 'slot.cycle', slot: number })
  }

  function takeSlot(from: number, { copies }: { copies: boolean }): void {
    if (from === number) return
    session.send({ type: copies ? 'slot.duplicate' : 'slot.move', slot: from, to: number })
    selection.choose(number)
  }
</script>

{#snippet soundName()}
  <span class="truncate small sound" class:problem title={problem?.text}>
    {#if problem}<Icon name="warning" /><span class="visually-hidden">Silent:</span>{/if}
    {sound}
  </span>
{/snippet}

<li
  bind:this={row}
  class:selected
  class:spare
  data-slot={number}
  style:--meter-colour={slotColour(number)}
  draggable={!empty}
  ondragstart={(event) => putCargo(event, 'slot', number)}
  {@attach takesDrops({
    slot: takeSlot,
    pattern: (id) => session.request({ type: 'loadFromLibrary', id, slot: number }),
    files: true,
  })}
>
  <button
    class="ring"
    hidden={spare}
    {tabindex}
    aria-label="Record, play or stop slot {number}"
    title="Record, then play, then stop (R)"
    use:learnable={slotAction('cycle', number)}
    onclick={cycle}
  >
    <SlotRing {number} />
  </button>
  <button
    bind:this={nameButton}
    class="name"
    {tabindex}
    aria-current={selected}
    title={empty
      ? `Select slot ${number}`
      : `${label}, on ${sound}. Drag to move it, with ${keyNames('Alt')} to copy. A double click renames it.`}
    use:learnable={slotAction('select', number)}
    onclick={() => selection.choose(number)}
    ondblclick={() => (workspace.renamingSlot = !workspace.panelFillsWindow)}
  >
    {#if spare}
      <span class="row muted"><Icon name="plus" /> Add a slot</span>
    {:else if empty && !slot.name}
      <span class="muted"><span class="visually-hidden">Slot {number}</span> Empty</span>
      {#if isSetUp(slot)}{@render soundName()}{/if}
    {:else}
      <span class="title" class:silent={problem}>
        {#if hasOwnSound && !slot.name && !problem}
          <span class="visually-hidden">{label}</span> <strong>{sound}</strong>
        {:else}
          <strong>{label}</strong>
          {#if problem || !label.startsWith(sound)}{@render soundName()}{/if}
        {/if}
      </span>
      <span class="truncate small muted"><SlotState {number} /></span>
    {/if}
  </button>
  {#if empty}
    <button
      class="small record"
      class:offered={spare && selection.status.phase !== 'empty'}
      {tabindex}
      aria-label="Record in slot {number}"
      title="Record in this slot"
      use:learnable={slotAction('record', number)}
      onclick={cycle}
    >
      <Icon name="record" /> Record
    </button>
  {:else}
    <ActionButton
      class="quiet icon small warning"
      {tabindex}
      aria-label="Mute {label}"
      title="Mute (M)"
      aria-pressed={slot.muted}
      action={slotAction('mute', number)}
    >
      M
    </ActionButton>
    <ActionButton
      class="quiet icon small"
      {tabindex}
      aria-label="Solo {label}"
      title="Solo (Shift+M)"
      aria-pressed={slot.solo}
      action={slotAction('solo', number)}
    >
      S
    </ActionButton>
    <LevelBar label="Meter of {label}" {level} upright />
  {/if}
</li>

<style>
  li {
    display: flex;
    align-items: center;
    gap: 2px;
    height: calc(var(--slot-height) - 4px);
    margin-bottom: 4px;
    padding: 0 6px;
    border-radius: 8px;
    container-type: size;
  }
  .selected {
    background:
      linear-gradient(var(--text) 0 0) left / 3px 56% no-repeat,
      var(--raised);
  }
  .spare {
    height: 30px;
  }
  .spare .row {
    gap: 18px;
    padding-left: 6px;
  }
  li:global([data-dropping]) {
    outline: 2px dashed var(--info);
    outline-offset: -2px;
  }
  .ring {
    height: clamp(28px, 80cqh, 38px);
    margin-left: 3px;
    padding: 0;
    border-radius: 50%;
    background: none;
  }
  li > .name,
  li > .name:hover:enabled {
    display: grid;
    flex: 1;
    align-content: center;
    justify-content: stretch;
    gap: 0;
    min-width: 0;
    height: calc(100% - 2px);
    padding: 0 2px 0 8px;
    background: none;
    line-height: clamp(14px, 38cqh, 17px);
    text-align: left;
  }
  /* The name comes first. The sound has what is left, and drops out of sight when that is too little. */
  .title {
    --lines: 1;
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    column-gap: 6px;
    min-width: 0;
    max-height: calc(var(--lines) * 1lh);
    overflow: hidden;
    @container (height >= 52px) {
      --lines: 2;
    }
  }
  .title.silent {
    flex-wrap: nowrap;
  }
  strong {
    min-width: 0;
    overflow: hidden;
    font-weight: 600;
    text-overflow: ellipsis;
    @container (height >= 52px) {
      display: -webkit-box;
      -webkit-box-orient: vertical;
      -webkit-line-clamp: 2;
      white-space: normal;
    }
  }
  .sound {
    flex: 1 0 28px;
    color: color-mix(in srgb, var(--meter-colour) 70%, var(--text));
  }
  .sound.problem {
    color: var(--warning);
  }
  .sound :global(svg) {
    vertical-align: -3px;
  }
  li > :global(.upright) {
    --meter-track: color-mix(in srgb, var(--meter-colour) 25%, var(--panel));
    height: 70%;
  }
  .record :global(svg) {
    color: var(--danger);
  }
  li:not(:hover, .selected) .record:not(.offered) {
    display: none;
  }
</style>
