<script lang="ts">
  import { controlNames, shownLanes } from '../../core/model/named-lanes'
  import { positionAt } from '../../core/model/pattern/motion'
  import { loopSpan, spanLength, type Pattern } from '../../core/model/pattern/pattern'
  import { slotLabel } from '../../core/model/set/slot'
  import { isTaking, phaseColour } from '../slots/slot-text'
  import SlotState from '../slots/SlotState.svelte'
  import { frameTravel } from '../state/frames'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import { laneColours } from '../ui/lane-colours'
  import Canvas from './Canvas.svelte'
  import { gridFor } from './grid'
  import { heardLane } from './heard'
  import { paintGrid, paintLane } from './paint/lane'
  import { paintRepeating } from './paint/repeats'
  import type { Surface } from './paint/surface'
  import Playhead from './Playhead.svelte'
  import { fractionAcross } from './spans'
  import { viewport } from './viewport.svelte'

  const { number, pattern: latest }: { number: number; pattern: Pattern } = $props()

  /** More lanes than this on top of each other cannot be told apart. */
  const MOST_LANES = 24
  const pattern = $derived(latest)
  const slot = $derived(session.set.slots[number - 1]!)
  const status = $derived(session.live.slots[number - 1]!)
  const knobs = $derived(session.set.knobs)
  const view = $derived(loopSpan(pattern))

  function paint(surface: Surface): void {
    const grid = gridFor(
      pattern.unit,
      viewport.bar,
      view.start,
      surface.width / surface.density / spanLength(view),
    )
    const shared = { ...surface, layered: true }
    const lanes = shownLanes(pattern, controlNames(session.set.midi, slot.destination)).slice(0, MOST_LANES)
    const colours = laneColours(lanes, knobs, slot.destination)
    lanes.forEach((lane, index) => {
      const repeats = { loop: loopSpan(pattern, lane), until: view.end, direction: slot.direction }
      paintRepeating(shared, repeats, (part) =>
        paintLane(part, heardLane(slot, pattern, lane), colours[index]!),
      )
    })
    paintGrid(surface, { ...grid, step: grid.major })
  }

  function open(): void {
    selection.choose(number)
    workspace.view = 'slot'
  }
</script>

<div class="lane" data-slot={number} style:--colour={phaseColour(status)}>
  <button
    class="lane-header"
    aria-current={number === selection.number}
    title="Open this slot’s lanes"
    onclick={open}
  >
    <span class="truncate">{number} {slotLabel(slot, number)}</span>
    <span class="truncate small muted"><SlotState {number} /></span>
  </button>
  <div class="lane-body" class:silent={!status.motion || !status.audible}>
    <Canvas {view} {paint} />
    {#if status.motion && status.phase !== 'starting' && !isTaking(status.phase)}
      <Playhead across={fractionAcross(view, positionAt(view, slot.direction, frameTravel(status.motion)))} />
    {/if}
  </div>
</div>

<style>
  [aria-current='true'] {
    box-shadow: inset 3px 0 var(--text);
  }
  .silent :global(canvas) {
    opacity: 0.4;
  }
</style>
