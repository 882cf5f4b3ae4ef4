<script lang="ts">
  interface Props {
    fraction: number
    /** Where the arc begins: the middle for a control such as pan. */
    origin?: number
    /** A short pointer leaves the face free. */
    short?: boolean
    /** Where its layers have it. The pointer stays at the centre. */
    heard?: number
  }
  const { fraction, origin = 0, short = false, heard }: Props = $props()
  const ARC = 'M14.54 65.46A36 36 0 1 1 65.46 65.46'
</script>

<svg viewBox="0 0 80 74" aria-hidden="true">
  <path d={ARC} stroke="var(--track)" />
  <path
    d={ARC}
    stroke="var(--knob-colour, var(--muted))"
    pathLength="1"
    stroke-dasharray="{Math.abs(fraction - origin)} 2"
    stroke-dashoffset={-Math.min(fraction, origin)}
  />
  {#if heard !== undefined}
    <path
      class="layers"
      d={ARC}
      pathLength="1"
      stroke-dasharray="{Math.abs(heard - fraction)} 2"
      stroke-dashoffset={-Math.min(heard, fraction)}
    />
    <circle class="heard" cx="40" cy="4" r="4" transform="rotate({heard * 270 - 135} 40 40)" />
  {/if}
  <circle cx="40" cy="40" r="25" />
  <path
    class="pointer"
    d="M40 {short ? 21 : 30}V{short ? 17 : 20}"
    transform="rotate({fraction * 270 - 135} 40 40)"
  />
</svg>

<style>
  svg {
    display: block;
    width: 100%;
    fill: none;
    stroke-width: 5.5;
    stroke-linecap: round;
  }
  circle {
    fill: var(--raised);
  }
  .layers {
    stroke: var(--text);
    stroke-width: 2;
  }
  .heard {
    fill: var(--text);
  }
  .pointer {
    stroke: var(--text);
    stroke-width: 3.5;
  }
</style>
