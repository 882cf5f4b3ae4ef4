<script lang="ts">
  import { valueAt } from '../../core/model/pattern/curves'
  import { positionAt, type Motion } from '../../core/model/pattern/motion'
  import { lanePlace } from '../../core/model/pattern/passes'
  import { laneKey, type Lane, type Pattern } from '../../core/model/pattern/pattern'
  import { shapeValue } from '../../core/model/pattern/depth'
  import { controlView, slotDestination } from '../hardware/control-view'
  import { frameTravel } from '../state/frames'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import Playhead from './Playhead.svelte'
  import { positionAmongRepeats, unrolledLoop, type Repeats } from './repeats'
  import { yOfValue, shownRange } from './scales'
  import { fractionAcross, placeAcross, spansCrossed } from './spans'
  import { playsAsStored } from './trace'
  import { viewport } from './viewport.svelte'

  interface Props {
    pattern: Pattern
    lane: Lane
    /** What is drawn. It is traced along the lap if `isTraced`, and otherwise lies as it is stored. */
    shown: Lane
    isTraced: boolean
    repeats: Repeats
    motion: Motion
  }
  const { pattern, lane, shown, isTraced, repeats, motion }: Props = $props()

  const travel = $derived(frameTravel(motion))
  const { loop, direction } = $derived(repeats)
  const { trigger, speed } = $derived(lane.settings)
  const position = $derived.by(() => {
    if (viewport.taking) return travel
    if (isTraced && !trigger) return positionAt(loop, direction, travel)
    const { position } = lanePlace(
      pattern,
      lane,
      direction,
      travel,
      selection.status.laneStarts[laneKey(lane)],
    )
    return isTraced ? Math.min(loop.end, loop.start + (position - loop.start) / speed) : position
  })
  const shownAt = $derived(
    viewport.taking || !playsAsStored(lane) ? position : positionAmongRepeats(repeats, travel),
  )
  const touch = $derived(selection.status.touches.find((each) => each.lane === laneKey(lane)))
  const touched = $derived(
    touch && !viewport.taking ? spansCrossed(unrolledLoop(repeats), direction, touch.since, travel) : [],
  )

  const y = $derived.by(() => {
    if (shown.kind !== 'control' || lane.settings.muted) return undefined
    const instruments = session.declared
    const range = shownRange(shown, instruments)
    if (touch) return yOfValue(range, controlView(shown.target, slotDestination()).value())
    const value = valueAt(shown, position)
    return value === undefined ? undefined : yOfValue(range, shapeValue(shown, value, instruments))
  })
</script>

{#each touched as span, index (index)}
  <div class="overlay hand small" style={placeAcross(viewport.view, span)}>
    {#if index === touched.length - 1}<span>Your hand</span>{/if}
  </div>
{/each}
<Playhead across={fractionAcross(viewport.view, shownAt)} {y} />

<style>
  .hand {
    background: color-mix(in srgb, var(--warning) 16%, transparent);
  }
  span {
    position: absolute;
    inset: auto auto 3px 6px;
    color: var(--warning);
    white-space: nowrap;
  }
</style>
