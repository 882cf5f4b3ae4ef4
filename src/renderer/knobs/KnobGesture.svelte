<script lang="ts">
  import { valueAt } from '../../core/model/pattern/curves'
  import { laneRange, shapeValue } from '../../core/model/pattern/depth'
  import { positionAt } from '../../core/model/pattern/motion'
  import { loopSpan, spanLength } from '../../core/model/pattern/pattern'
  import { toFraction } from '../../core/util/range'
  import { frameTravel } from '../state/frames'
  import { session } from '../state/session.svelte'
  import type { LoopingLane } from './looping-lanes.svelte'

  const { looping, label }: { looping: LoopingLane; label: string } = $props()

  const POINTS = 48
  const lane = $derived(looping.lane)
  const span = $derived(loopSpan(looping.slot.pattern!, lane))
  const heights = $derived.by(() => {
    const { instruments } = session.set
    const fractions = Array.from({ length: POINTS + 1 }, (_, index) => {
      const value = valueAt(lane, span.start + (spanLength(span) * index) / POINTS)!
      return toFraction(laneRange(lane, instruments), shapeValue(lane, value, instruments))
    })
    // The dial already shows how far the loop turns the knob, so the curve is scaled to fill the height.
    const [min, max] = [Math.min(...fractions), Math.max(...fractions)]
    return fractions.map((fraction) => (max > min ? (max - fraction) / (max - min) : 0.5))
  })
  const across = $derived(
    (positionAt(span, looping.slot.direction, frameTravel(looping.motion)) - span.start) / spanLength(span),
  )
</script>

<div class="gesture" role="img" aria-label={label}>
  <svg viewBox="0 0 {POINTS} 1" preserveAspectRatio="none">
    <polyline points={heights.map((height, index) => `${index},${height}`).join(' ')} />
  </svg>
  <div
    class="dot"
    style:transform="translate({across * 100}cqw, {heights[Math.round(across * POINTS)]! * 100}cqh)"
  ></div>
</div>

<style>
  .gesture {
    position: absolute;
    inset: 42% 29% 34%;
    container-type: size;
    pointer-events: none;
  }
  svg {
    display: block;
    width: 100%;
    height: 100%;
    overflow: visible;
  }
  polyline {
    fill: none;
    stroke: var(--knob-colour, var(--muted));
    stroke-width: 1.5;
    stroke-linejoin: round;
    vector-effect: non-scaling-stroke;
  }
  .dot {
    position: absolute;
    inset: -3px auto auto -3px;
    width: 6px;
    height: 6px;
    border-radius: 50%;
    background: var(--text);
    will-change: transform;
  }
</style>
