<script lang="ts">
  import type { HTMLButtonAttributes } from 'svelte/elements'
  import Icon, { type IconName } from './Icon.svelte'

  type Props = HTMLButtonAttributes & { icon: IconName; label: string; keys?: string }
  const { icon, label, keys, title = keys ? `${label} (${keys})` : label, ...attributes }: Props = $props()
</script>

<button class="quiet icon small" aria-label={label} {title} {...attributes}><Icon name={icon} /></button>
