<script lang="ts">
  import { positionAt } from '../../core/model/pattern/motion'
  import { loopSpan } from '../../core/model/pattern/pattern'
  import { beatsPerBar } from '../../core/model/set/set'
  import { frameTravel } from '../state/frames'
  import { session } from '../state/session.svelte'
  import { isTaking, phaseColour } from './slot-text'

  const { number }: { number: number } = $props()

  /** A finer arc would be repainted more often without looking smoother. */
  const STEPS = 120
  const slot = $derived(session.set.slots[number - 1]!)
  const status = $derived(session.live.slots[number - 1]!)

  function progress(): number {
    if (!status.motion || status.phase === 'starting') return 0
    const travel = frameTravel(status.motion)
    if (isTaking(status.phase)) return (travel / (slot.fixedLength || beatsPerBar(session.set.signature))) % 1
    if (!slot.pattern) return 0
    const span = loopSpan(slot.pattern)
    return (positionAt(span, slot.direction, travel) - span.start) / (span.end - span.start)
  }
  const steps = $derived(Math.round(progress() * STEPS))
  const waiting = $derived(status.phase === 'armed' || status.phase === 'starting')
</script>

<svg viewBox="0 0 36 36" aria-hidden="true">
  <circle cx="18" cy="18" r="15.5" stroke="var(--track)" />
  <circle
    cx="18"
    cy="18"
    r="15.5"
    transform="rotate(-90 18 18)"
    pathLength={STEPS}
    stroke={phaseColour(status)}
    stroke-dasharray={waiting ? '5' : `${steps} ${STEPS}`}
  />
  <text x="18" y="18">{number}</text>
</svg>

<style>
  svg {
    display: block;
    height: 100%;
    aspect-ratio: 1;
  }
  circle {
    fill: none;
    stroke-width: 3.5;
  }
  text {
    fill: var(--text);
    font-size: 14px;
    font-weight: 500;
    text-anchor: middle;
    dominant-baseline: central;
  }
</style>
