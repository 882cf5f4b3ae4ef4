<script lang="ts">
  import { capitalise } from '../../core/util/text'
  import { notices } from '../state/notices.svelte'
  import Icon from '../ui/Icon.svelte'
  import IconButton from '../ui/IconButton.svelte'

  let layer: HTMLElement

  // Showing it anew lifts it above a dialog that has opened since.
  $effect(() => {
    if (notices.shown.length > 0) layer.hidePopover()
    layer.showPopover()
  })
</script>

<section bind:this={layer} popover="manual" aria-label="Notices">
  {#each notices.shown as notice (notice)}
    <div class="notice {notice.level}" role="alert">
      <Icon name={notice.level === 'info' ? 'info' : 'warning'} />
      <p>
        {#if notice.level !== 'info'}<strong>{capitalise(notice.level)}:</strong>{/if}
        {notice.text}
      </p>
      <IconButton icon="close" label="Dismiss" keys="Esc" onclick={() => notices.dismiss(notice)} />
    </div>
  {/each}
</section>

<style>
  section {
    /* Below the slot's buttons, however many rows lie above those. */
    inset: anchor(--slot-bar bottom, 196px) 16px auto auto;
    width: 400px;
    padding: 0;
    overflow: visible;
    border: 0;
    background: none;
    color: inherit;
  }
  .notice {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) auto;
    align-items: center;
    gap: 10px;
    margin-bottom: 8px;
    padding: 8px 8px 8px 12px;
    border: 1px solid;
    border-radius: 10px;
    background: var(--panel);
    color: var(--info);
    box-shadow: var(--shadow);
  }
  .warning {
    color: var(--warning);
  }
  .error {
    color: var(--danger);
  }
  p {
    max-height: 108px;
    overflow-y: auto;
    color: var(--text);
    overflow-wrap: anywhere;
    user-select: text;
  }
</style>
