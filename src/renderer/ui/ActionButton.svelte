<script lang="ts">
  import type { HTMLButtonAttributes } from 'svelte/elements'
  import type { Command } from '../../core/model/contract/commands'
  import type { MappingTarget } from '../../core/model/set/mapping'
  import { session } from '../state/session.svelte'
  import { learn, learnable } from './learn.svelte'

  interface Props extends Omit<HTMLButtonAttributes, 'command'> {
    command: Command
    /** What a controller's button does in its place. */
    action: MappingTarget
  }
  const { command, action, disabled, children, ...attributes }: Props = $props()
</script>

<button
  {...attributes}
  disabled={disabled && !learn.active}
  use:learnable={action}
  onclick={() => session.send(command)}
>
  {@render children?.()}
</button>
