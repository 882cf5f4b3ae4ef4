<script lang="ts">
  import { sceneLabel } from '../../core/model/set/scene'
  import { MAX_PART_BARS, type SongPart } from '../../core/model/set/song'
  import { clamp } from '../../core/util/numbers'
  import { counted } from '../../core/util/text'
  import { session } from '../state/session.svelte'
  import { openMenuBeside } from '../ui/context-menu'
  import { followDrag } from '../ui/drag'
  import { placeBeside, putCargo, takesDrops } from '../ui/drag-and-drop'
  import Icon from '../ui/Icon.svelte'
  import { numberedColour } from '../ui/lane-colours'
  import Popover from '../ui/Popover.svelte'
  import PartMenu from './PartMenu.svelte'

  interface Props {
    part: SongPart
    number: number
    /** Its first, from 1. */
    bar: number
    barPixels: number
    tabindex: number
    onstretch: (isStretching: boolean) => void
  }
  const { part, number, bar, barPixels, tabindex, onstretch }: Props = $props()

  const status = $derived(session.live.song)
  const name = $derived(sceneLabel(session.set.scenes, part.scene))
  const isLooped = $derived(status.looped === number)
  const label = $derived(`${name}, ${counted(part.bars, 'bar')} from bar ${bar}${isLooped ? ', looped' : ''}`)

  function stretch(start: PointerEvent): void {
    if (start.button !== 0) return
    const [from, gesture] = [part.bars, crypto.randomUUID()]
    let sent = from
    const move = ({ clientX }: PointerEvent): void => {
      const bars = clamp(Math.round(from + (clientX - start.clientX) / barPixels), 1, MAX_PART_BARS)
      if (bars !== sent) session.send({ type: 'song.update', part: number, bars: (sent = bars), gesture })
    }
    onstretch(true)
    followDrag(start, move, () => onstretch(false))
  }
</script>

<li
  class="tile"
  style:width="{part.bars * barPixels - 3}px"
  style:--colour={numberedColour(part.scene - 1)}
  {@attach takesDrops({
    scene: (scene, { after }) => session.send({ type: 'song.add', scene, at: number + Number(after) }),
    part(moved, { after, copies }) {
      if (copies)
        session.send({ type: 'song.add', ...session.set.song[moved - 1]!, at: number + Number(after) })
      else session.send({ type: 'song.move', part: moved, to: placeBeside(moved, number, after) })
    },
  })}
>
  <span class="bar muted numeric" aria-hidden="true">{bar}</span>
  <button
    class="face"
    class:looped={isLooped}
    {tabindex}
    aria-label={label}
    aria-current={status.following && status.part === number}
    title="{label}. Click to play from here, or drag it elsewhere."
    draggable="true"
    onclick={() => session.send({ type: 'song.play', bar })}
    oncontextmenu={openMenuBeside}
    ondragstart={(event) => putCargo(event, 'part', number)}
  >
    {#if isLooped}<Icon name="loop" />{/if}
    <span class="truncate">{name}</span>
    <span class="length small numeric">{part.bars}</span>
  </button>
  <Popover
    class="quiet icon small more"
    {tabindex}
    aria-label="Edit part {number}"
    title="Loop, change or remove this part"
  >
    {#snippet button()}<Icon name="down" />{/snippet}
    {#snippet children(close)}<PartMenu {part} {number} {close} />{/snippet}
  </Popover>
  <span
    class="end"
    role="presentation"
    title="Drag to stretch (Shift+Left, Shift+Right)"
    onpointerdown={stretch}
  ></span>
</li>

<style>
  li {
    flex: none;
    height: 28px;
    container-type: inline-size;
  }
  .bar {
    position: absolute;
    bottom: 100%;
    left: 3px;
    font-size: 10px;
    line-height: 16px;
    pointer-events: none;
  }
  .face {
    justify-content: start;
    gap: 5px;
    padding: 0 22px 0 8px;
    overflow: hidden;
  }
  [aria-current='true'] {
    font-weight: 600;
  }
  .face.looped {
    border-color: var(--warning);
  }
  .length {
    font-weight: 400;
    opacity: 0.8;
  }
  li > :global(button.more) {
    inset: 2px 3px auto auto;
  }
  .end {
    position: absolute;
    inset: 0 -4px 0 auto;
    z-index: 1;
    width: 9px;
    cursor: col-resize;
    touch-action: none;
  }
  .end:hover {
    background: linear-gradient(var(--text) 0 0) center / 2px 60% no-repeat;
  }
  @container (width < 100px) {
    .length {
      display: none;
    }
    .face {
      padding: 0 1px 0 5px;
      font-size: 12px;
    }
    /* The last name may run on into the room that is kept spare. */
    li:last-child .face {
      overflow: visible;
    }
    li:last-child .truncate {
      margin-right: -30px;
    }
    /* Its name needs the room. The right button still opens the menu. */
    li > :global(button.more:not(:focus-visible)) {
      opacity: 0;
      pointer-events: none;
    }
  }
  @container (width < 20px) {
    .bar {
      display: none;
    }
  }
</style>
