<script lang="ts">
  import { session } from '../state/session.svelte'
  import { followDrag } from '../ui/drag'
  import { learnable } from '../ui/learn.svelte'

  const { number }: { number: number } = $props()
  let down = $state(false)

  function press(pressed: boolean): void {
    if (pressed === down) return
    down = pressed
    session.send({ type: 'script.key', number, pressed })
  }

  function hold(event: PointerEvent): void {
    if (event.button !== 0) return
    press(true)
    followDrag(event, undefined, () => press(false))
  }

  function onKey(event: KeyboardEvent): void {
    if (event.key !== 'Enter' && event.key !== ' ') return
    event.preventDefault()
    event.stopPropagation()
    press(event.type === 'keydown')
  }

  /** A screen reader clicks without a pointer or a key. */
  function tap(event: MouseEvent): void {
    if (event.detail > 0) return
    press(true)
    press(false)
  }
</script>

<button
  class="small"
  aria-label="K{number}, script key {number}"
  aria-pressed={down}
  title="Calls the script’s key({number}, z), with 1 for down and 0 for up"
  use:learnable={{ kind: 'scriptKey', number }}
  onpointerdown={hold}
  onkeydown={onKey}
  onkeyup={onKey}
  onclick={tap}
  onblur={() => press(false)}
>
  K{number}
</button>

<style>
  button {
    width: 40px;
  }
</style>
