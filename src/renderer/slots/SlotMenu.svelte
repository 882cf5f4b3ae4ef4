<script lang="ts">
  import { subjectOf } from '../../core/model/contract/actions'
  import { slotMenu } from '../keys/action-lists'
  import { keyNames } from '../keys/key-names'
  import { runAction } from '../keys/run-action'
  import { session } from '../state/session.svelte'
  import Icon from '../ui/Icon.svelte'
  import Popover from '../ui/Popover.svelte'
</script>

<Popover class="icon" aria-label="More for this slot" title="Duplicate, move, save or export this slot">
  {#snippet button()}<Icon name="more" />{/snippet}
  {#snippet children(close)}
    <div class="menu">
      {#each slotMenu() as actions, index (index)}
        {#if index > 0}<hr />{/if}
        {#each actions as action (action.id)}
          <button
            disabled={action.enabled?.(subjectOf(session.set)) === false}
            onclick={() => {
              close()
              runAction(action)
            }}
          >
            {action.label}<span class="muted small" aria-hidden="true">
              {keyNames(action.key ?? action.menu?.[3] ?? '')}
            </span>
          </button>
        {/each}
      {/each}
    </div>
  {/snippet}
</Popover>
