<script lang="ts">
  import { valueAt } from '../../core/model/pattern/curves'
  import { positionAt, type Motion } from '../../core/model/pattern/motion'
  import { laneKey, type Lane } from '../../core/model/pattern/pattern'
  import { shapeValue } from '../../core/model/pattern/depth'
  import { controlView, slotDestination } from '../hardware/control-view'
  import { frameTravel } from '../state/frames'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import Playhead from './Playhead.svelte'
  import { positionAmongRepeats, unrolledLoop, type Repeats } from './repeats'
  import { yOfValue, shownRange } from './scales'
  import { fractionAcross, placeAcross, spansCrossed } from './spans'
  import { viewport } from './viewport.svelte'

  const { lane, repeats, motion }: { lane: Lane; repeats: Repeats; motion: Motion } = $props()

  const travel = $derived(frameTravel(motion))
  const { loop, direction } = $derived(repeats)
  const position = $derived(viewport.taking ? travel : positionAt(loop, direction, travel))
  const shownAt = $derived(viewport.taking ? travel : positionAmongRepeats(repeats, travel))
  const touch = $derived(selection.status.touches.find((each) => each.lane === laneKey(lane)))
  const touched = $derived(
    touch && !viewport.taking ? spansCrossed(unrolledLoop(repeats), direction, touch.since, travel) : [],
  )

  const y = $derived.by(() => {
    if (lane.kind !== 'control' || lane.settings.muted) return undefined
    if (touch)
      return yOfValue(
        shownRange(lane, session.set.instruments),
        controlView(lane.target, slotDestination()).value(),
      )
    const value = valueAt(lane, position)
    return value === undefined
      ? undefined
      : yOfValue(shownRange(lane, session.set.instruments), shapeValue(lane, value, session.set.instruments))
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
