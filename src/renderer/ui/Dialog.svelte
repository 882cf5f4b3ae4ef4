<script lang="ts">
  import type { Snippet } from 'svelte'
  import Icon from './Icon.svelte'

  interface Props {
    title: string
    onclose: () => void
    width?: number
    children: Snippet
    footer?: Snippet
  }
  const { title, onclose, width = 460, children, footer }: Props = $props()
  const id = $props.id()
  let dialog: HTMLDialogElement

  $effect(() => {
    const opener = document.activeElement
    dialog.showModal()
    return () => {
      if (opener instanceof HTMLElement) opener.focus()
    }
  })
</script>

<dialog bind:this={dialog} aria-labelledby={id} style:width="{width}px" {onclose}>
  <h2 {id}>{title}</h2>
  <div class="body">{@render children()}</div>
  {#if footer}<div class="row footer">{@render footer()}</div>{/if}
  <button class="quiet icon close" aria-label="Close" title="Close (Esc)" onclick={onclose}>
    <Icon name="close" />
  </button>
</dialog>

<style>
  dialog {
    display: flex;
    flex-direction: column;
    padding: 0;
    border: 1px solid var(--track);
    border-radius: 12px;
    background: var(--panel);
    color: inherit;
    box-shadow: var(--shadow);
  }
  dialog::backdrop {
    background: #0009;
  }
  h2 {
    padding: 16px 52px 8px 20px;
    font-size: 16px;
  }
  .body {
    padding: 6px 20px 18px;
    overflow: auto;
  }
  .footer {
    justify-content: flex-end;
    padding: 12px 20px;
    border-top: 1px solid var(--line);
  }
  .close {
    position: absolute;
    top: 12px;
    right: 12px;
  }
</style>
