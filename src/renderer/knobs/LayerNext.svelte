<script lang="ts">
  import { session } from '../state/session.svelte'
  import ActionButton from '../ui/ActionButton.svelte'
  import { globalAction } from '../ui/learn.svelte'
</script>

<ActionButton
  class="warning"
  aria-pressed={session.live.turning.layering}
  title="The next gesture rides on what its knob does, and does not replace it (Shift+A)"
  action={globalAction('layerNext')}
>
  Layer next
</ActionButton>
