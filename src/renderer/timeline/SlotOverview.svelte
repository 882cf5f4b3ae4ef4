<script lang="ts">
  import type { Snippet } from 'svelte'
  import { controlNames, shownLanes } from '../../core/model/named-lanes'
  import type { ControlLane, Lane, Pattern, Span } from '../../core/model/pattern/pattern'
  import { slotLabel } from '../../core/model/set/slot'
  import { phaseColour } from '../slots/slot-text'
  import SlotState from '../slots/SlotState.svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import { laneColours } from '../ui/lane-colours'
  import Canvas from './Canvas.svelte'
  import type { TimelineGrid } from './grid'
  import { heardLane, valuesOf } from './heard'
  import { courseOf, followOnBeats, presentLoop } from './on-beats'
  import { paintGrid, paintLane } from './paint/lane'
  import { paintPasses } from './paint/repeats'
  import type { Surface } from './paint/surface'
  import { pitchNames } from './pitch-names'
  import { passesIn } from './repeats'
  import { drumRows, shownRange, type PitchRows } from './scales'
  import { placeAcross } from './spans'
  import { neverMoves } from './still'
  import { playsAsStored, trace } from './trace'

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
  const loop = $derived(presentLoop(number, view.start))
  const { slot, status } = $derived(loop)
  const { knobs, midi, instruments } = $derived(session.set)
  const passes = $derived(passesIn(view, courseOf(loop), MOST_MARKED))

  function rowsOf(lane: Lane): PitchRows | undefined {
    if (lane.kind !== 'notes') return undefined
    const { kit } = pitchNames(slot, lane, instruments)
    return kit && drumRows(lane, kit)
  }

  function paintGesture(surface: Surface, lane: ControlLane, colour: string): void {
    const stored = heardLane(slot, pattern, lane)
    const like = { ...stored, range: shownRange(stored, session.declared) }
    const heard = trace(
      like,
      view,
      Math.floor(surface.width / surface.density),
      followOnBeats(loop, lane, view, valuesOf(slot, lane)),
    )
    paintLane(surface, heard, colour, passes ? (passes.at(-1)?.place.end ?? view.start) : Infinity)
  }

  function paint(surface: Surface): void {
    const all = shownLanes(pattern, controlNames(midi, slot.destination))
    const colours = laneColours(pattern.lanes, knobs, slot.destination)
    // Curves give way to notes, which say more about a loop.
    const line = all.some(({ kind }) => kind === 'notes') ? 'thin' : undefined
    const shared: Surface = { ...surface, line, layered: true }
    for (const lane of all.filter((each) => !neverMoves(each)).slice(0, MOST_LANES)) {
      const [colour, rows] = [colours[pattern.lanes.indexOf(lane)]!, rowsOf(lane)]
      if (lane.kind === 'control' && !playsAsStored(lane)) paintGesture(shared, lane, colour)
      else
        paintPasses({ ...shared, unit: pattern.unit }, courseOf(loop, lane), colour, (part) =>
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
    <span class="name truncate">{slot.name ? `${number} ${slot.name}` : slotLabel(slot, number)}</span>
    <span class="truncate small muted"><SlotState {number} /></span>
  </button>
  <div class="lane-body" class:silent={!status.motion || !status.audible}>
    <Canvas {view} {paint} />
    {#each passes ?? [] as { pass, place } (pass)}
      <div class="overlay pass" style={placeAcross(view, place)}></div>
    {/each}
    {@render children()}
  </div>
</div>

<style>
  button {
    container-type: size;
  }
  @container (height >= 48px) {
    .name {
      display: -webkit-box;
      -webkit-box-orient: vertical;
      -webkit-line-clamp: 2;
      line-clamp: 2;
      white-space: normal;
    }
  }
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
