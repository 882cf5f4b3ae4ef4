<script lang="ts">
  interface Props {
    label: string
    value: string
    /** Null when it was cancelled. */
    ondone: (text: string | null) => void
  }
  const { label, value, ondone }: Props = $props()
  let input: HTMLInputElement
  let opener: Element | null
  let done = false

  $effect(() => {
    opener = document.activeElement
    input.focus()
    input.select()
  })

  function finish(text: string | null): void {
    if (done) return
    done = true
    ondone(text)
  }

  function onkeydown(event: KeyboardEvent): void {
    event.stopPropagation()
    if (event.isComposing || (event.key !== 'Enter' && event.key !== 'Escape')) return
    event.preventDefault()
    finish(event.key === 'Enter' ? input.value : null)
    if (opener instanceof HTMLElement) opener.focus()
  }
</script>

<input
  bind:this={input}
  class="small"
  aria-label={label}
  maxlength="200"
  spellcheck="false"
  {value}
  {onkeydown}
  onblur={() => finish(input.value)}
/>

<style>
  input {
    width: 100%;
  }
</style>
