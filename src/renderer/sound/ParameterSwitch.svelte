<script lang="ts">
  import { formatParameter, type Parameter } from '../../core/model/sound/parameters'
  import { session } from '../state/session.svelte'
  import { fullControlName } from '../ui/control-text'
  import { followDrag } from '../ui/drag'
  import { learnable } from '../ui/learn.svelte'

  const { parameter }: { parameter: Parameter } = $props()

  const target = $derived({ kind: 'channel', name: parameter.name } as const)
  const value = $derived(session.value(target))
  const text = $derived(formatParameter(parameter, value))

  /** It is on only while it is pressed. */
  const isSprung = $derived(parameter.param?.type === 'momentary' || parameter.param?.type === 'trigger')

  const turnTo = (value: number): void => session.send({ type: 'hand.control', target, value })

  function onclick({ detail }: MouseEvent): void {
    if (!isSprung) return turnTo((Math.round(value) + 1) % (parameter.max + 1))
    // From the keyboard, there has been no press before the click.
    if (detail === 0) for (const each of [1, 0]) turnTo(each)
  }

  function onpointerdown(event: PointerEvent): void {
    if (!isSprung || event.button !== 0) return
    turnTo(1)
    followDrag(event, undefined, () => turnTo(0))
  }
</script>

<div class="switch">
  <button
    class="small"
    aria-label="{fullControlName(target, session.declared)}: {text}"
    title="{parameter.help}. {isSprung ? 'Press it' : 'Click to change'}."
    use:learnable={target}
    {onclick}
    {onpointerdown}
  >
    {parameter.param?.type === 'trigger' ? 'Go' : text}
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
