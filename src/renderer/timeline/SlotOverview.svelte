<script lang="ts">
  import type { Snippet } from 'svelte'
  import { controlNames, shownLanes } from '../../core/model/named-lanes'
  import type { Motion } from '../../core/model/pattern/motion'
  import { loopSpan, type Lane, type Pattern, type Span } from '../../core/model/pattern/pattern'
  import { keepsPhase, slotLabel } from '../../core/model/set/slot'
  import { isTaking, phaseColour } from '../slots/slot-text'
  import SlotState from '../slots/SlotState.svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import { laneColours } from '../ui/lane-colours'
  import Canvas from './Canvas.svelte'
  import type { TimelineGrid } from './grid'
  import { heardLane } from './heard'
  import { alongBeats } from './pages'
  import { paintGrid, paintLane } from './paint/lane'
  import { paintPasses } from './paint/repeats'
  import type { Surface } from './paint/surface'
  import { pitchNames } from './pitch-names'
  import { passesIn, type Course } from './repeats'
  import { drumRows, type PitchRows } from './scales'
  import { placeAcross } from './spans'
  import { neverMoves } from './still'

  interface Props {
    number: number
    pattern: Pattern
    /** In the clock's beats. */
    view: Span
    grid: TimelineGrid
    children: Snippet
  }
  const { number, pattern: latest, view, grid, children }: Props = $props()

  /** More lanes than this on top of each other cannot be told apart. */
  const MOST_LANES = 24
  const MOST_MARKED = 64
  const pattern = $derived(latest)
  const slot = $derived(session.set.slots[number - 1]!)
  const status = $derived(session.live.slots[number - 1]!)
  const { knobs, midi, instruments } = $derived(session.set)
  const { origin, tempo } = $derived(session.live.transport)
  // A loop that does not play lies where it would come in.
  const motion: Motion = $derived.by(() => {
    if (status.motion)
      return status.motion.unit === 'beats' ? status.motion : alongBeats(status.motion, origin)
    const speed = slot.speed * (pattern.unit === 'beats' ? 1 : 60 / tempo)
    return { unit: 'beats', at: keepsPhase(slot) ? 0 : view.start, travel: slot.entry, speed }
  })
  const direction = $derived(isTaking(status.phase) ? 'oneShot' : slot.direction)
  const courseOf = (lane?: Lane): Course => ({ loop: loopSpan(pattern, lane), direction, motion })

  function rowsOf(lane: Lane): PitchRows | undefined {
    if (lane.kind !== 'notes') return undefined
    const { kit } = pitchNames(slot, lane, instruments)
    return kit && drumRows(lane, kit)
  }

  function paint(surface: Surface): void {
    const all = shownLanes(pattern, controlNames(midi, slot.destination))
    const colours = laneColours(pattern.lanes, knobs, slot.destination)
    const timed = { ...surface, unit: pattern.unit }
    for (const lane of all.filter((each) => !neverMoves(each)).slice(0, MOST_LANES)) {
      const [colour, rows] = [colours[pattern.lanes.indexOf(lane)]!, rowsOf(lane)]
      paintPasses(timed, courseOf(lane), colour, (part) =>
        paintLane(part, heardLane(slot, pattern, lane), colour, Infinity, rows),
      )
    }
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
    {#each passesIn(view, courseOf(), MOST_MARKED) ?? [] as { pass, place } (pass)}
      <div class="overlay pass" style={placeAcross(view, place)}></div>
    {/each}
    {@render children()}
  </div>
</div>

<style>
  [aria-current='true'] {
    box-shadow: inset 3px 0 var(--text);
  }
  /* The gap and the rounded corners show where each pass begins. */
  .pass {
    border: 1px solid color-mix(in srgb, var(--colour) 45%, transparent);
    border-radius: 5px;
    outline: 1px solid var(--surface);
  }
  .silent :global(canvas) {
    opacity: 0.4;
  }
</style>
