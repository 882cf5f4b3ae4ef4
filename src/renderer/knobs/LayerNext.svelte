<script lang="ts">
  import { session } from '../state/session.svelte'
  import ActionButton from '../ui/ActionButton.svelte'
  import { globalAction } from '../ui/learn.svelte'

  /** `close` shuts the menu, which lies over the knobs that are to be turned next. */
  const { close }: { close: () => void } = $props()
</script>

<ActionButton
  class="warning"
  aria-pressed={session.live.turning.layering}
  title="The next gesture rides on what its knob does, and does not replace it (Shift+A)"
  action={globalAction('layerNext')}
  onclick={() => (session.send({ type: 'turning.layer' }), close())}
>
  Layer next
</ActionButton>
