<script lang="ts">
  import { METER_FLOOR_DB, meterDecibels } from './readings'

  /** `level` is a linear peak. The bar takes the width of its parent, or the height if it is upright. */
  const { label, level, upright = false }: { label: string; level: number; upright?: boolean } = $props()
  const decibels = $derived(meterDecibels(level))
  const unlit = $derived(decibels / METER_FLOOR_DB)
</script>

<div
  class:upright
  role="meter"
  aria-label={label}
  aria-valuemin={METER_FLOOR_DB}
  aria-valuemax="0"
  aria-valuenow={Math.round(decibels)}
  aria-valuetext={level > 0 ? `${Math.round(decibels)} dB` : 'Silent'}
>
  <span style:scale={upright ? `1 ${unlit}` : `${unlit} 1`}></span>
</div>

<style>
  div {
    height: 5px;
    overflow: hidden;
    contain: strict;
    border-radius: 1px;
    /* Amber above −6 dB. */
    background: linear-gradient(
      var(--towards, to right),
      var(--meter-colour, var(--accent)) 90%,
      var(--warning) 90%
    );
  }
  /* Covers the part that is not lit. */
  span {
    display: block;
    height: 100%;
    background: var(--meter-track, var(--track));
    transform-origin: right top;
  }
  .upright {
    --towards: to top;
    flex: none;
    width: 5px;
    height: auto;
  }
</style>
