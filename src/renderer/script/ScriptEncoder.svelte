<script lang="ts">
  import { session } from '../state/session.svelte'
  import { followDrag } from '../ui/drag'
  import { learnable } from '../ui/learn.svelte'

  const PIXELS_PER_STEP = 3
  const WHEEL_PIXELS_PER_STEP = 40
  const DEGREES_PER_STEP = 7.5
  const KEY_STEPS: Record<string, number> = {
    ArrowUp: 1,
    ArrowRight: 1,
    ArrowDown: -1,
    ArrowLeft: -1,
    PageUp: 10,
    PageDown: -10,
  }

  const { number }: { number: number } = $props()
  /** How far it has turned, in steps. Only whole steps are sent. */
  let position = $state(0)

  function turn(steps: number): void {
    const delta = Math.round(position + steps) - Math.round(position)
    position += steps
    if (delta !== 0) session.send({ type: 'script.encoder', number, delta })
  }

  function drag(start: PointerEvent): void {
    if (start.button !== 0) return
    let last = start
    followDrag(start, (event) => {
      turn((event.clientX - last.clientX + last.clientY - event.clientY) / PIXELS_PER_STEP)
      last = event
    })
  }

  function onKey(event: KeyboardEvent): void {
    const steps = KEY_STEPS[event.key]
    if (!steps) return
    event.preventDefault()
    event.stopPropagation()
    turn(steps)
  }

  function onWheel(event: WheelEvent): void {
    event.preventDefault()
    turn(-event.deltaY / WHEEL_PIXELS_PER_STEP)
  }
</script>

<div
  class="row"
  role="spinbutton"
  tabindex="0"
  aria-label="E{number}, script encoder {number}"
  aria-valuenow={Math.round(position)}
  title="Drag, scroll or use the arrow keys. Calls the script’s enc({number}, delta)"
  use:learnable={{ kind: 'scriptEncoder', number }}
  onpointerdown={drag}
  onkeydown={onKey}
  onwheel={onWheel}
>
  <svg viewBox="-12 -12 24 24" aria-hidden="true">
    <circle r="11" />
    <path d="M0 -3V-8" transform="rotate({position * DEGREES_PER_STEP})" />
  </svg>
  E{number}
</div>

<style>
  div {
    gap: 4px;
    border-radius: var(--radius);
    font-size: 12px;
    cursor: ns-resize;
    touch-action: none;
  }
  svg {
    width: 26px;
  }
  circle {
    fill: var(--raised);
    stroke: var(--muted);
  }
  path {
    stroke: var(--text);
    stroke-width: 2;
    stroke-linecap: round;
  }
</style>
