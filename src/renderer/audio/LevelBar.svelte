<script lang="ts">
  import { METER_FLOOR_DB, meterDecibels } from './readings'

  /** `level` is a linear peak. The bar takes the width of its parent. */
  const { label, level }: { label: string; level: number } = $props()
  const decibels = $derived(meterDecibels(level))
</script>

<div
  role="meter"
  aria-label={label}
  aria-valuemin={METER_FLOOR_DB}
  aria-valuemax="0"
  aria-valuenow={Math.round(decibels)}
  aria-valuetext={level > 0 ? `${Math.round(decibels)} dB` : 'Silent'}
>
  <span style:scale="{decibels / METER_FLOOR_DB} 1"></span>
</div>

<style>
  div {
    height: 5px;
    overflow: hidden;
    contain: strict;
    border-radius: 1px;
    /* Amber above −6 dB. */
    background: linear-gradient(to right, var(--accent) 90%, var(--warning) 90%);
  }
  /* Covers the part that is not lit. */
  span {
    display: block;
    height: 100%;
    background: var(--track);
    transform-origin: right;
  }
</style>
