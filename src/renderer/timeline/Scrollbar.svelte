<script lang="ts">
  import { spanLength } from '../../core/model/pattern/pattern'
  import { followDrag } from '../ui/drag'
  import { placeAcross } from './spans'
  import { viewport } from './viewport.svelte'

  let width = $state(1)
  const { whole, view } = $derived(viewport)
  const room = $derived(spanLength(whole) - spanLength(view))

  function onpointerdown(start: PointerEvent): void {
    const timeOf = (pixels: number): number => (pixels / width) * spanLength(whole)
    if (start.target === start.currentTarget) viewport.scrollTo(timeOf(start.offsetX) - spanLength(view) / 2)
    const from = view.start
    followDrag(start, (event) => viewport.scrollTo(from + timeOf(event.clientX - start.clientX)))
  }

  function onkeydown({ key }: KeyboardEvent): void {
    const pages = { ArrowLeft: -0.25, ArrowRight: 0.25, Home: -Infinity, End: Infinity }[key]
    if (pages) viewport.scrollTo(view.start + pages * spanLength(view))
  }
</script>

<div
  bind:clientWidth={width}
  class="track"
  style:visibility={room > 1e-9 ? null : 'hidden'}
  role="slider"
  tabindex="0"
  aria-label="Scroll the timeline"
  aria-valuemin={0}
  aria-valuemax={room}
  aria-valuenow={view.start}
  aria-valuetext={viewport.describe(view.start)}
  title="Scroll (Shift and the wheel)"
  {onpointerdown}
  {onkeydown}
>
  <div class="rail"><div class="thumb" style={placeAcross(whole, view)}></div></div>
</div>

<style>
  .track {
    position: relative;
    flex: 1;
    height: 20px;

    margin: 0 12px;
    padding: 8px 0;
    background: var(--line) content-box;
    touch-action: none;
  }
  .rail {
    height: 8px;
    margin-top: -2px;
    contain: strict;
    pointer-events: none;
  }
  .thumb {
    position: absolute;
    pointer-events: auto;
    min-width: 10px;
    height: 8px;
    border-radius: 4px;
    background: var(--muted);
  }
</style>
