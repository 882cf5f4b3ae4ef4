<script lang="ts">
  const { fraction }: { fraction: number } = $props()
</script>

<div aria-hidden="true" style:--at="{fraction * 100}cqw"><span></span></div>

<style>
  div {
    position: absolute;
    inset: 2px 6px;
    container-type: size;
    background: linear-gradient(var(--track) 0 0) center / 100% 4px no-repeat;
  }
  div::before {
    content: '';
    position: absolute;
    inset: calc(50% - 2px) auto;
    width: var(--at);
    background: var(--knob-colour, var(--warning));
  }
  span {
    position: absolute;
    inset: 0 auto 0 -6px;
    width: 12px;
    translate: var(--at);
    border-radius: 4px;
    background: var(--knob-colour, var(--text));
  }
</style>
