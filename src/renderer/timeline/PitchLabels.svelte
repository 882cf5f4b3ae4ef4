<script lang="ts">
  import type { NoteLane } from '../../core/model/pattern/pattern'
  import { isBlackKey, type PitchNames } from './pitch-names'
  import { labelledPitches, labelTop, pitchesOf, usedPitches, type PitchRows } from './scales'

  const {
    lane,
    rows,
    names,
    height,
  }: { lane: NoteLane; rows: PitchRows; names: PitchNames; height: number } = $props()

  const used = $derived(usedPitches(lane))
  const labelled = $derived.by(() => {
    const all = pitchesOf(rows)
    const octaves = names.kit ? [] : all.filter((pitch) => (pitch + names.transpose) % 12 === 0)
    const others = names.kit ? all : all.filter((pitch) => !isBlackKey(pitch + names.transpose))
    return labelledPitches(rows, height, [...octaves, ...used, ...others])
  })
</script>

<div class="numeric" aria-hidden="true">
  {#each labelled as pitch (pitch)}
    <span class="truncate" class:used={used.includes(pitch)} style:top="{labelTop(rows, height, pitch)}px">
      {names.name(pitch)}
    </span>
  {/each}
</div>

<style>
  div {
    position: absolute;
    inset: 3px auto 3px calc(var(--header-width) - var(--names-width));
    width: var(--names-width);
    border-right: 1px solid var(--line);
    pointer-events: none;
  }
  span {
    position: absolute;
    right: 5px;
    max-width: calc(100% - 2px);
    overflow: clip visible;
    color: var(--muted);
    font-size: 10px;
    line-height: 10px;
  }
  .used {
    color: var(--text);
  }
</style>
