<script lang="ts">
  import type { HTMLButtonAttributes } from 'svelte/elements'
  import { actionOf, commandsOf, subjectOf, type ActionTarget } from '../../core/model/contract/actions'
  import { session } from '../state/session.svelte'
  import { learn, learnable } from './learn.svelte'

  const { action, disabled, children, ...attributes }: HTMLButtonAttributes & { action: ActionTarget } =
    $props()

  function press(): void {
    const subject = subjectOf(session.set, session.live.scenes, action)
    for (const command of commandsOf(actionOf(action), subject)) session.send(command)
  }
</script>

<!-- It stays enabled in Learn mode, so that an action can be mapped before it can be used. -->
<button onclick={press} {...attributes} disabled={disabled && !learn.active} use:learnable={action}>
  {@render children?.()}
</button>
