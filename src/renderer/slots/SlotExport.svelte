<script lang="ts">
  import ExportDialog from '../export/ExportDialog.svelte'
  import { selection } from '../state/selection.svelte'

  const { onclose }: { onclose: () => void } = $props()
</script>

<ExportDialog source={{ kind: 'slot', slot: selection.number }} {onclose} />
