<script lang="ts">
  import { untrack } from 'svelte'
  import type { SlotStatus } from '../../core/model/contract/state'
  import { controlNames, shownLanes } from '../../core/model/named-lanes'
  import { positionAt, type Direction } from '../../core/model/pattern/motion'
  import { loopSpan, type Lane, type Pattern } from '../../core/model/pattern/pattern'
  import type { SlotData } from '../../core/model/set/slot'
  import { clamp } from '../../core/util/numbers'
  import { isTaking } from '../slots/slot-text'
  import { frameTravel } from '../state/frames'
  import { session } from '../state/session.svelte'
  import Canvas from '../timeline/Canvas.svelte'
  import { paintLane } from '../timeline/paint/lane'
  import { paintRepeating } from '../timeline/paint/repeats'
  import type { Surface } from '../timeline/paint/surface'
  import { pitchNames } from '../timeline/pitch-names'
  import Playhead from '../timeline/Playhead.svelte'
  import { drumRows, pitchRows, type PitchRows } from '../timeline/scales'
  import { fractionAcross } from '../timeline/spans'
  import { neverMoves } from '../timeline/still'

  interface Props {
    pattern: Pattern
    direction: Direction
    slot: SlotData
    status: SlotStatus
    colour: string
  }
  const { pattern: latest, direction, slot, status, colour }: Props = $props()

  /** The timeline's lines and notes, at a share of their thickness that grows with the picture's height. */
  const SCALE = { min: 0.6, max: 0.75, pixels: 56 }
  /** Among notes, only the first is drawn, as a thin line. */
  const MOST_CURVES = 3
  const FEWEST_ROWS = 8
  /** In beats or seconds. It doubles whenever a take reaches it. */
  const FIRST_ROOM = 8

  const pattern = $derived(latest)
  const travel = $derived(status.motion && status.phase !== 'starting' ? frameTravel(status.motion) : null)
  const room = $derived(
    isTaking(status.phase)
      ? FIRST_ROOM * 2 ** Math.max(0, Math.ceil(Math.log2((travel ?? 0) / FIRST_ROOM)))
      : null,
  )
  const view = $derived(room ? { start: 0, end: room } : loopSpan(pattern))

  function rowsOf(lane: Lane): PitchRows | undefined {
    if (lane.kind !== 'notes') return undefined
    const { kit } = pitchNames(slot, lane, session.set.instruments)
    return kit ? drumRows(lane, kit) : pitchRows(lane, FEWEST_ROWS)
  }

  function paintLanes(surface: Surface): void {
    const lanes = shownLanes(pattern, controlNames(session.set.midi, slot.destination))
    const others = lanes.filter(({ kind }) => kind !== 'control')
    const curves = lanes
      .filter((lane) => lane.kind === 'control' && !neverMoves(lane))
      .slice(0, others.length > 0 ? 1 : MOST_CURVES)
    for (const lane of [...curves, ...others]) {
      const ink = lane.kind === 'control' && others.length > 0 ? 'var(--muted)' : colour
      const repeats = { loop: room ? view : loopSpan(pattern, lane), until: view.end, direction }
      paintRepeating({ ...surface, line: others.length > 0 ? 'thin' : undefined }, repeats, (part) =>
        paintLane(part, lane, ink, room ? travel! : Infinity, rowsOf(lane)),
      )
      // A chord that was played just early lies at the loop's end, and is heard from its start.
      const { start, end } = repeats.loop
      if (lane.kind === 'notes' && !room && end === view.end && lane.times.at(-1)! < end)
        paintLane(
          { ...surface, view: { start: end, end: 2 * end - start } },
          lane,
          ink,
          Infinity,
          rowsOf(lane),
        )
    }
  }

  // Only the pattern and the theme repaint it. The painters also read the set, which every moving knob changes.
  function paint(surface: Surface): void {
    surface.resolve(colour)
    const { unit } = pattern
    const scale = clamp(surface.height / surface.density / SCALE.pixels, SCALE.min, SCALE.max)
    untrack(() => paintLanes({ ...surface, unit, density: surface.density * scale, layered: true }))
  }
</script>

<span class="picture" class:moving={travel !== null}>
  <Canvas {view} {paint} />
  {#if travel !== null}
    <Playhead across={fractionAcross(view, room ? travel : positionAt(view, direction, travel))} />
  {/if}
</span>

<style>
  /* Nothing in a resting cell is positioned, since the browser goes through every such layer on each frame. */
  .picture {
    margin: 0 6px;
    contain: size;
  }
  .picture > :global(canvas) {
    position: static;
    display: block;
    overflow: visible;
  }
  .moving {
    position: relative;
    container-type: size;
  }
</style>
