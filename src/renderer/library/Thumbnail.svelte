<script lang="ts">
  import type { LibraryEntry } from '../../preload/api'

  type ThumbnailLane = LibraryEntry['thumbnail'][number]

  const { lanes }: { lanes: LibraryEntry['thumbnail'] } = $props()

  const NOTE_WIDTH = 0.025

  function pathOf({ kind, points }: ThumbnailLane): string {
    if (kind === 'notes') return points.map(([x, y]) => `M${x} ${1 - y}h${NOTE_WIDTH}`).join('')
    // A control holds each value until the next.
    const steps = points.map(([x, y], index) => (index === 0 ? `M${x} ${1 - y}` : `H${x}V${1 - y}`))
    return steps.length > 0 ? `${steps.join('')}H1` : ''
  }
</script>

<svg viewBox="0 -0.08 1 1.16" preserveAspectRatio="none" aria-hidden="true">
  {#each lanes as lane, index (index)}
    <path d={pathOf(lane)} class={lane.kind} style:--colour="var(--lane-{index})" />
  {/each}
</svg>

<style>
  svg {
    width: 100%;
    height: 100%;
    border-radius: 4px;
    background: var(--bg);
  }
  path {
    fill: none;
    stroke: var(--colour);
    stroke-width: 1.25;
    vector-effect: non-scaling-stroke;
  }
  .notes {
    stroke: var(--lane-notes);
    stroke-width: 2.5;
  }
</style>
