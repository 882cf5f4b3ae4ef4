<script lang="ts">
  import { valueAt } from '../../core/model/pattern/curves'
  import { laneRange } from '../../core/model/pattern/depth'
  import { heardCurve } from '../../core/model/pattern/heard-curve'
  import { isLayer, layerDistance } from '../../core/model/pattern/layers'
  import { lanePlace } from '../../core/model/pattern/passes'
  import { laneKey, loopSpan, spanLength } from '../../core/model/pattern/pattern'
  import { clamp } from '../../core/util/numbers'
  import { toFraction } from '../../core/util/range'
  import { frameTravel } from '../state/frames'
  import { session } from '../state/session.svelte'
  import type { LoopingLane } from './looping-lanes.svelte'

  const { looping, label }: { looping: LoopingLane; label: string } = $props()

  const POINTS = 48
  const { slot, lane, motion } = $derived(looping)
  const pattern = $derived(slot.pattern!)
  const instruments = $derived(session.declared)
  const span = $derived(loopSpan(pattern, lane))
  const start = $derived(session.live.slots[looping.number - 1]!.laneStarts[laneKey(lane)])
  const { pass, position } = $derived(lanePlace(pattern, lane, slot.direction, frameTravel(motion), start))
  const shaping = $derived({
    ...slot,
    instruments,
    seed: session.set.seed,
    bpm: session.live.transport.tempo,
  })
  const heard = $derived(heardCurve(pattern, lane, shaping, pass))
  const heights = $derived.by(() => {
    const fractions = Array.from({ length: POINTS + 1 }, (_, index) => {
      const value = valueAt(heard, span.start + (spanLength(span) * index) / POINTS) ?? lane.values[0]!
      return isLayer(heard)
        ? layerDistance(heard, value, instruments)
        : toFraction(laneRange(lane, instruments), value)
    })
    // The dial already shows how far the loop turns the knob, so the curve is scaled to fill the height.
    const [min, max] = [Math.min(...fractions), Math.max(...fractions)]
    return fractions.map((fraction) => (max > min ? (max - fraction) / (max - min) : 0.5))
  })
  const across = $derived(clamp((position - span.start) / spanLength(span), 0, 1))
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
