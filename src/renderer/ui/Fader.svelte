<script lang="ts">
  /** `mark` is where along its travel it has a line, as at 0 dB. It takes the height of its parent. */
  const { fraction, mark }: { fraction: number; mark: number } = $props()
</script>

<div class="fader" aria-hidden="true">
  <span class="mark" style:bottom="{mark * 100}%"></span>
  <span class="cap" style:translate="0 {(1 - fraction) * 100}cqh"></span>
</div>

<style>
  .fader {
    position: absolute;
    inset: 6px 0;
    container-type: size;
    background: linear-gradient(var(--track) 0 0) center / 4px 100% no-repeat;
  }
  span {
    position: absolute;
  }
  .mark {
    inset-inline: 5px;
    height: 1px;
    background: var(--muted);
  }
  .cap {
    inset: -6px 1px auto;
    height: 12px;
    border-radius: 4px;
    background: var(--knob-colour, var(--muted));
  }
</style>
