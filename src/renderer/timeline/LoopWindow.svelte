<script lang="ts">
  import { MIN_LOOP_LENGTH, spanLength, type Span } from '../../core/model/pattern/pattern'
  import { clamp } from '../../core/util/numbers'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { followDrag } from '../ui/drag'
  import { formatLength } from '../ui/time-text'
  import { snap } from './grid'
  import { placeAcross, spanWithin } from './spans'
  import { viewport } from './viewport.svelte'

  const HANDLES = { start: 'Loop start', both: 'Loop window', end: 'Loop end' }
  type Handle = keyof typeof HANDLES

  let brace: HTMLElement
  // A local copy, so that a drag shows at once and does not wait for the engine's update.
  let loop = $derived(viewport.loop)
  const length = $derived(selection.slot.pattern?.length ?? 0)

  function moved(from: Span, handle: Handle, by: number): Span {
    const shortest = Math.min(spanLength(from), Math.max(viewport.grid.step, 2 * MIN_LOOP_LENGTH))
    if (handle === 'start') return { ...from, start: clamp(from.start + by, 0, from.end - shortest) }
    if (handle === 'end') return { ...from, end: clamp(from.end + by, from.start + shortest, length) }
    return spanWithin({ start: 0, end: length }, from.start + by, spanLength(from))
  }

  function setWindow(span: Span, gesture?: string): void {
    if (span.start === loop.start && span.end === loop.end) return
    viewport.hold()
    loop = span
    const window = span.start === 0 && span.end === length ? null : span
    session.send({ type: 'slot.window', ...selection.cell, window, gesture })
  }

  function drag(start: PointerEvent, handle: Handle): void {
    const ruler = brace.parentElement!
    const [from, grabbed, gesture] = [loop, viewport.timeAt(start, ruler), crypto.randomUUID()]
    followDrag(start, (event) => {
      const distance = viewport.timeAt(event, ruler) - grabbed
      const free = event.altKey || viewport.unit === 'seconds'
      setWindow(
        moved(from, handle, free ? distance : snap(distance, { ...viewport.grid, origin: 0 })),
        gesture,
      )
    })
  }

  function nudge(event: KeyboardEvent, handle: Handle): void {
    const step = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key]
    if (!step) return
    event.preventDefault()
    setWindow(moved(loop, handle, step * (event.shiftKey ? viewport.grid.major : viewport.grid.step)))
    viewport.reveal(handle === 'end' ? loop.end - viewport.grid.step : loop.start)
  }
</script>

<div bind:this={brace} class="brace" style={placeAcross(viewport.view, loop)}>
  {#each Object.entries(HANDLES) as [Handle, string][] as [handle, label] (handle)}
    {@const value = handle === 'end' ? loop.end : loop.start}
    <div
      class={handle}
      role="slider"
      tabindex="0"
      aria-label={label}
      aria-valuemin={0}
      aria-valuemax={length}
      aria-valuenow={value}
      aria-valuetext={formatLength(value, viewport.unit, session.set.signature)}
      title="{label}. Drag it or use the arrows; a double click loops everything."
      onpointerdown={(event) => drag(event, handle)}
      onkeydown={(event) => nudge(event, handle)}
      ondblclick={() => setWindow({ start: 0, end: length })}
    ></div>
  {/each}
</div>

<style>
  .brace {
    position: absolute;
    bottom: 0;
    display: flex;
    height: 12px;
  }
  [role='slider'] {
    flex: 0 1 10px;
    background: var(--muted);
    outline-offset: -1px;
    cursor: ew-resize;
    touch-action: none;
  }
  [role='slider']:is(:hover, :focus-visible) {
    background: var(--text);
  }
  .start {
    border-radius: 2px 8px 8px 2px;
  }
  .end {
    border-radius: 8px 2px 2px 8px;
  }
  [role='slider'].both {
    flex: 1;
    padding: 4px 0;
    background: var(--hover) content-box;
    cursor: grab;
  }
  [role='slider'].both:is(:hover, :focus-visible) {
    background: var(--muted) content-box;
  }
</style>
