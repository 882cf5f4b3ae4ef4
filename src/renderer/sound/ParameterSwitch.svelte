<script lang="ts">
  import { formatParameter, type Parameter } from '../../core/model/sound/parameters'
  import { session } from '../state/session.svelte'
  import { fullControlName } from '../ui/control-text'
  import { learnable } from '../ui/learn.svelte'

  const { parameter }: { parameter: Parameter } = $props()

  const target = $derived({ kind: 'channel', name: parameter.name } as const)
  const value = $derived(session.value(target))
  const text = $derived(formatParameter(parameter, value))

  function step(): void {
    session.send({ type: 'hand.control', target, value: (Math.round(value) + 1) % (parameter.max + 1) })
  }
</script>

<div class="switch">
  <button
    class="small"
    aria-label="{fullControlName(target, session.set.instruments)}: {text}"
    title="{parameter.help}. Click to change."
    use:learnable={target}
    onclick={step}
  >
    {text}
  </button>
  <span class="small">{parameter.label}</span>
</div>

<style>
  .switch {
    display: grid;
    grid-template-rows: 37px auto;
    align-content: start;
    place-items: center;
  }
  button {
    width: 54px;
  }
  span {
    font-weight: 600;
  }
</style>
