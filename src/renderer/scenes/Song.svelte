<script lang="ts">
  import { untrack } from 'svelte'
  import { MAX_PART_BARS, songBars } from '../../core/model/set/song'
  import { clamp } from '../../core/util/numbers'
  import { session } from '../state/session.svelte'
  import { takesDrops } from '../ui/drag-and-drop'
  import PartTile from './PartTile.svelte'
  import { frameSongBars } from './song-position'
  import { TileRow } from './tile-row.svelte'

  const FEWEST_BARS = 16
  const MIN_BAR_PIXELS = 6
  /** Left free after the last part, to drop a scene in or to stretch into. */
  const SPARE_PIXELS = 36

  let scroller: HTMLElement
  let width = $state(0)
  /** While a part is stretched the scale holds still, or its end would move from under the pointer. */
  let heldScale = $state<number>()

  const song = $derived(session.set.song)
  const bars = $derived(songBars(song))
  const barPixels = $derived(
    heldScale ?? Math.max(MIN_BAR_PIXELS, (width - SPARE_PIXELS) / Math.max(bars, FEWEST_BARS)),
  )
  const played = $derived(frameSongBars())
  const playedBar = $derived(played && Math.floor(played))

  // A song that is wider than the window turns its pages.
  $effect(() => {
    if (playedBar === undefined) return
    const x = playedBar * untrack(() => barPixels)
    if (x < scroller.scrollLeft || x > scroller.scrollLeft + scroller.clientWidth - SPARE_PIXELS)
      scroller.scrollLeft = x - SPARE_PIXELS
  })

  function move(part: number, to: number): number {
    if (song[to - 1]) session.send({ type: 'song.move', part, to })
    return to
  }

  function lengthen(part: number, by: number): void {
    session.send({ type: 'song.update', part, bars: clamp(song[part - 1]!.bars + by, 1, MAX_PART_BARS) })
  }

  const row: TileRow = new TileRow(() => song.length, {
    'Shift+Enter': (part) =>
      session.send({ type: 'song.loop', part: session.live.song.looped === part ? null : part }),
    'Ctrl+D': (part) => session.send({ type: 'song.add', ...song[part - 1]!, at: part + 1 }),
    'Alt+Left': (part) => move(part, part - 1),
    'Alt+Right': (part) => move(part, part + 1),
    'Shift+Left': (part) => lengthen(part, -1),
    'Shift+Right': (part) => lengthen(part, 1),
    Delete(part) {
      session.send({ type: 'song.remove', part })
      return row.afterRemoving(part)
    },
  })
</script>

<div class="song" bind:this={scroller} bind:clientWidth={width} style:--bar="{barPixels}px">
  <div
    class="bars"
    role="presentation"
    title="Click a bar to play from there"
    style:width="{bars * barPixels}px"
    onclick={({ offsetX }) =>
      session.send({ type: 'song.play', bar: clamp(Math.ceil(offsetX / barPixels), 1, bars) })}
  ></div>
  <!-- svelte-ignore a11y_no_noninteractive_element_interactions (the keys come from its buttons) -->
  <ol aria-label="Song" onkeydown={row.onkeydown}>
    {#each song as part, index (index)}
      <PartTile
        {part}
        number={index + 1}
        bar={songBars(song, index) + 1}
        {barPixels}
        tabindex={row.tabindex(index + 1)}
        onstretch={(isStretching) => (heldScale = isStretching ? barPixels : undefined)}
      />
    {/each}
  </ol>
  <p
    class="spare muted small truncate"
    class:first={song.length === 0}
    {@attach takesDrops({
      scene: (scene) => session.send({ type: 'song.add', scene }),
      part: (part) => move(part, song.length),
    })}
  >
    {#if song.length === 0}Drag scenes here, in the order that they should play{/if}
  </p>
  {#if played !== undefined}
    <div class="playhead" style:translate="{Math.min(played, bars) * barPixels}px"></div>
  {/if}
</div>

<style>
  .song {
    position: relative;
    display: grid;
    flex: 1;
    grid-template: 16px 28px / max-content minmax(0, 1fr);
    margin-left: -4px;
    padding: 2px 0 4px 4px;
    overflow: auto hidden;
  }
  .bars {
    background: linear-gradient(90deg, var(--track) 1px, transparent 0) 0 100% / var(--bar) 3px repeat-x
      content-box;
    padding-bottom: 1px;
    cursor: pointer;
  }
  ol {
    display: flex;
    grid-area: 2 / 1;
    gap: 3px;
  }
  .spare {
    grid-area: 2 / 2;
    margin-left: 3px;
    border: 1px dashed transparent;
    border-radius: var(--radius);
    line-height: 26px;
    text-align: center;
  }
  .first {
    margin: 0;
    border-color: var(--muted);
  }
  .spare:global([data-dropping]) {
    border: 2px dashed var(--info);
  }
  .playhead {
    position: absolute;
    inset: 3px auto 1px 3px;
    width: 2px;
    background: var(--text);
    will-change: translate;
    pointer-events: none;
  }
</style>
