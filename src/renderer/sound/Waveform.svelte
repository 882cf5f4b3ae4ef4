<script lang="ts">
  import type { SampleSummary } from '../../core/model/contract/sounds'

  /** `start` is where a note begins, as a share of the length. */
  const { sample, start, loops }: { sample: SampleSummary; start: number; loops: boolean } = $props()

  /** Along the highest values, and back along the lowest. It fills the height, however quiet the file is. */
  const points = $derived.by(() => {
    const { outline } = sample
    const count = outline.length / 2
    const peak = Math.max(1e-4, ...outline.map(Math.abs))
    const edge = (side: number): string[] =>
      Array.from(
        { length: count },
        (_, index) => `${(index + 0.5) / count},${-outline[2 * index + side]! / peak}`,
      )
    return [...edge(1), ...edge(0).reverse()].join(' ')
  })
</script>

<svg viewBox="0 -1.05 1 2.1" preserveAspectRatio="none" aria-hidden="true">
  {#if loops && sample.loop}
    <rect class="loop" x={sample.loop.start} y="-2" width={sample.loop.end - sample.loop.start} height="4" />
  {/if}
  <polygon {points} />
  {#if start > 0}<rect class="skipped" x="0" y="-2" width={start} height="4" />{/if}
</svg>

<style>
  svg {
    display: block;
    width: 100%;
    height: 100%;
    min-height: 0;
  }
  polygon,
  .loop {
    fill: var(--colour);
    stroke: var(--colour);
    vector-effect: non-scaling-stroke;
  }
  .loop {
    fill-opacity: 0.15;
  }
  .skipped {
    fill: var(--surface);
    fill-opacity: 0.7;
  }
</style>
