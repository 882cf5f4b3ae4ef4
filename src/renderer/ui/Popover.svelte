<script lang="ts">
  import type { Snippet } from 'svelte'
  import type { HTMLButtonAttributes } from 'svelte/elements'
  import Icon from './Icon.svelte'

  interface Props extends Omit<HTMLButtonAttributes, 'children'> {
    /** Names the panel, and is the button's tooltip. */
    title: string
    /** Shows a down arrow on the button. */
    opener?: boolean
    button: Snippet
    children: Snippet<[close: () => void]>
  }
  const { title, opener, button, children, ...attributes }: Props = $props()
  const id = $props.id()
  let panel = $state() as HTMLElement
  let open = $state(false)
  /** Chromium 130 crashes when the window is resized with a closed panel that has used its `@position-try` rule. So each is replaced. */
  let timesClosed = $state(0)

  function close(): void {
    panel.hidePopover()
  }

  function controls(): HTMLElement[] {
    return [...panel.querySelectorAll<HTMLElement>(':is(button, input, select):enabled')]
  }

  // The contents are removed here, not in `beforetoggle`, so that the browser can first return the focus to the button.
  function ontoggle(event: ToggleEvent): void {
    open = event.newState === 'open'
    if (!open) timesClosed++
    if (open && !panel.contains(document.activeElement)) controls()[0]?.focus()
  }

  function stepThroughItems(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key]
    if (!step || !(event.target instanceof HTMLButtonElement)) return
    const all = controls()
    all.at((all.indexOf(event.target) + step) % all.length)?.focus()
    event.preventDefault()
  }
</script>

<button
  {...attributes}
  {title}
  class:opener
  popovertarget={id}
  aria-haspopup="dialog"
  style:anchor-name="--{id}"
>
  {@render button()}{#if opener}<Icon name="down" />{/if}
</button>
{#key timesClosed}
  <div
    bind:this={panel}
    {id}
    popover="auto"
    role="dialog"
    tabindex="-1"
    aria-label={title}
    style:position-anchor="--{id}"
    onbeforetoggle={(event) => (open ||= event.newState === 'open')}
    {ontoggle}
    onkeydown={stepThroughItems}
  >
    {#if open}{@render children(close)}{/if}
  </div>
{/key}

<style>
  [popover] {
    inset: anchor(bottom) auto auto anchor(left);
    max-height: calc(100vh - 16px);
    margin: 4px 0;
    padding: 12px;
    position-try-fallbacks:
      flip-inline,
      flip-block,
      flip-block flip-inline,
      --beside;
    border: 1px solid var(--track);
    border-radius: 10px;
    background: var(--panel);
    color: var(--text);
    font: 13px/1.35 var(--font);
    text-align: left;
    box-shadow: var(--shadow);
    cursor: default;
  }
  @position-try --beside {
    inset: auto auto 8px anchor(right);
  }
  [popover] :global(.menu) {
    display: grid;
    min-width: 200px;
    margin: -6px;
  }
  [popover] :global(.menu > button) {
    justify-content: space-between;
    gap: 20px;
    background-color: transparent;
  }
  [popover] :global(.menu > button:is(:hover, :focus-visible):enabled) {
    background-color: var(--hover);
  }
</style>
