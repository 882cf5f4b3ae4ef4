<script lang="ts">
  import { statusOfClip, type SlotPhase, type SlotStatus } from '../../core/model/contract/state'
  import { clipAt, clipLabel, isSameCell } from '../../core/model/set/clips'
  import { clipInScene, type Scene } from '../../core/model/set/scene'
  import { slotLabel, type SlotData } from '../../core/model/set/slot'
  import { keyNames } from '../keys/key-names'
  import { isTaking, PHASE_WORDS } from '../slots/slot-text'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { openMenuBeside } from '../ui/context-menu'
  import { followDrag } from '../ui/drag'
  import { putCargo, takesDrops } from '../ui/drag-and-drop'
  import Icon, { type IconName } from '../ui/Icon.svelte'
  import InlineInput from '../ui/InlineInput.svelte'
  import { slotColour } from '../ui/lane-colours'
  import { learnable } from '../ui/learn.svelte'
  import Popover from '../ui/Popover.svelte'
  import { cells } from './cells.svelte'
  import ClipMenu from './ClipMenu.svelte'
  import ClipPicture from './ClipPicture.svelte'

  interface Props {
    number: number
    clip: number
    slot: SlotData
    slotStatus: SlotStatus
  }
  const { number, clip, slot, slotStatus }: Props = $props()

  const ICONS: Partial<Record<SlotPhase, IconName>> = {
    armed: 'record',
    recording: 'record',
    closing: 'record',
    overdubbing: 'record',
    playing: 'play',
    stopping: 'stop',
  }

  // Only a cell that has been pointed at or focused has a menu, since there are up to 256.
  let visited = $state(false)
  /** Shift may be let go before the button is. */
  let wasFill = false

  const cell = $derived({ slot: number, clip })
  const data = $derived(clipAt(slot, clip))
  const status = $derived(statusOfClip(slot, slotStatus, clip))
  const { phase } = $derived(status)
  const isEmpty = $derived(phase === 'empty')
  const isSelected = $derived(isSameCell(selection.cell, cell))
  const isPreviewed = $derived(isIn(cells.previewed))
  const isComing = $derived(phase === 'stopped' && isIn(cells.nextScene))
  const tabindex = $derived(isSelected ? 0 : -1)
  const name = $derived(clipLabel(data, clip))
  const place = $derived(`${slotLabel(slot, number)}, ${name}`)
  const colour = $derived(slotColour(number)!)
  const icon = $derived(ICONS[phase])
  const tooltip = $derived.by(() => {
    if (isEmpty) return 'Record a clip here, or drop a pattern'
    if (isTaking(phase)) return 'Close the loop and play it'
    return `${name}. Click to launch it, or hold it with Shift as a fill. ${keyNames('Alt')} and a click opens it.\nDrag to move it, with ${keyNames('Alt')} to copy.`
  })

  function isIn(scene: Scene | undefined): boolean {
    return scene !== undefined && !isEmpty && clipInScene(scene, number) === clip
  }

  function onpointerdown(start: PointerEvent): void {
    wasFill = start.button === 0 && start.shiftKey
    if (!wasFill || isEmpty) return
    cells.holdFill(cell)
    followDrag(start, undefined, () => cells.releaseFill())
  }

  function onclick({ altKey, detail: clicks }: MouseEvent): void {
    if (altKey) cells.open(cell)
    else if (!wasFill || clicks === 0) cells.launch(cell)
  }

  function rename(text: string | null): void {
    cells.renaming = null
    if (text !== null && text.trim() !== data.clipName)
      session.send({ type: 'clip.rename', ...cell, name: text.trim() })
  }
</script>

<!-- svelte-ignore a11y_interactive_supports_focus (its button takes the focus) -->
<div
  class="tile {phase}"
  class:cut={cells.copied?.cuts && isSameCell(cells.copied.cell, cell)}
  class:visited
  class:coming={isComing}
  class:previewed={isPreviewed}
  class:unheard={!status.audible}
  role="gridcell"
  aria-selected={isSelected}
  data-slot={number}
  data-clip={clip}
  style:--colour={colour}
  onpointerenter={() => (visited = true)}
  onfocusin={() => (visited = true)}
  {@attach takesDrops({
    clip: (from, { copies }) => cells.transfer(from, cell, copies),
    pattern: (id) => session.request({ type: 'loadFromLibrary', id, ...cell }),
    files: true,
  })}
>
  <button
    class="face"
    {tabindex}
    aria-label="{place}, {PHASE_WORDS[phase]}"
    title={tooltip}
    draggable={!isEmpty && !isTaking(phase)}
    use:learnable={{ kind: 'clip', ...cell }}
    {onpointerdown}
    {onclick}
    oncontextmenu={openMenuBeside}
    ondragstart={(event) => (wasFill ? event.preventDefault() : putCargo(event, 'clip', cell))}
  >
    {#if isEmpty}
      <span class="offer"><Icon name="record" /> Record</span>
    {:else}
      <span class="name">
        {#if icon}<Icon name={icon} />{/if}
        <span class="truncate">{isTaking(phase) ? PHASE_WORDS[phase] : name}</span>
      </span>
    {/if}
    {#if data.pattern}
      <ClipPicture pattern={data.pattern} direction={data.direction} {slot} {status} {colour} />
    {/if}
  </button>
  {#if visited}
    <Popover
      class="quiet icon small more"
      {tabindex}
      aria-label="More for {place}"
      title="Open, stop, rename, copy or delete"
    >
      {#snippet button()}<Icon name="down" />{/snippet}
      {#snippet children(close)}<ClipMenu {cell} {isEmpty} {close} />{/snippet}
    </Popover>
  {/if}
  {#if cells.renaming && isSameCell(cells.renaming, cell)}
    <div class="renaming"><InlineInput label="Clip name" value={data.clipName} ondone={rename} /></div>
  {/if}
</div>

<style>
  .tile {
    --edge: transparent;
    --tint: 0%;
    --ground: light-dark(var(--surface), color-mix(in srgb, var(--raised) 55%, var(--surface)));
    border-radius: var(--radius);
  }
  .tile > .face,
  .tile > .face:hover:enabled {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    align-items: stretch;
    gap: 1px;
    padding: clamp(0px, var(--slot-height) - 42px, 4px) 0 clamp(2px, var(--slot-height) - 42px, 6px);
    border-color: var(--edge);
    background: color-mix(in srgb, var(--tone, var(--colour)) var(--tint), var(--ground));
    font-size: 11px;
    scroll-margin-inline: calc(var(--sidebar-width) + 8px) 8px;
  }
  .tile:not(.visited, [aria-selected='true']) {
    position: static;
  }
  .tile:hover {
    --ground: var(--raised);
  }
  .name {
    display: flex;
    align-items: center;
    gap: 3px;
    min-width: 0;
    padding: 0 4px 0 6px;
    line-height: 14px;
  }
  .name :global(svg) {
    color: var(--edge);
    font-size: 9px;
  }
  :is(.playing, .overdubbing, .stopping, .recording, .closing, .armed) {
    --tint: 17%;
    .name {
      font-weight: 600;
    }
  }
  .tile:not(.empty, .stopped) {
    --edge: var(--tone, var(--colour));
  }
  :is(.armed, .recording, .closing) {
    --tone: var(--danger);
  }
  .overdubbing {
    --tone: var(--warning);
  }
  .unheard.playing {
    --tone: var(--muted);
    :global(canvas) {
      opacity: 0.4;
    }
  }
  .coming {
    --edge: color-mix(in srgb, var(--colour) 60%, transparent);
  }
  :is(.coming, .starting, .armed) > .face {
    border-style: dashed;
  }
  .empty:not(:hover) {
    --ground: color-mix(in srgb, var(--raised) 25%, var(--bg));
  }
  .cut > .face {
    opacity: 0.5;
  }
  .offer {
    display: none;
    grid-row: span 2;
    align-items: center;
    gap: 4px;
    margin: auto;
    color: var(--muted);
  }
  .offer :global(svg) {
    color: var(--danger);
  }
  .tile:is(:hover, :focus-within, [aria-selected='true']) .offer {
    display: flex;
  }
  [aria-selected='true']::after {
    content: '';
    position: absolute;
    inset: auto 25% -1px;
    height: 3px;
    border-radius: 2px;
    background: var(--text);
    pointer-events: none;
  }
  .tile:not(:hover, :focus-within) > :global(.more) {
    opacity: 0;
  }
  .previewed {
    outline: 1.5px solid var(--text);
  }
  .tile:global([data-dropping]) {
    outline: 2px dashed var(--info);
  }
  .renaming {
    position: absolute;
    inset: 2px 2px auto;
  }
</style>
