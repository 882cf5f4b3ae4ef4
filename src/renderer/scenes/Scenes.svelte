<script lang="ts">
  import { MAX_SCENES } from '../../core/model/set/scene'
  import { session } from '../state/session.svelte'
  import ActionButton from '../ui/ActionButton.svelte'
  import Icon from '../ui/Icon.svelte'
  import { globalAction, learnable } from '../ui/learn.svelte'
  import Popover from '../ui/Popover.svelte'

  const scenes = $derived(session.set.scenes)
  const { current, changed, pending } = $derived(session.live.scenes)

  function tooltip(scene: number): string {
    const { name, slots } = scenes[scene - 1]!
    const plays = slots.length > 0 ? `plays slots ${slots.join(', ')}` : 'stops every slot'
    const change = scene === current && changed ? '. Slots have been started or stopped since.' : ''
    return `${name} ${plays}, from the next bar${scene <= 8 ? ` (Alt+${scene})` : ''}${change}`
  }
</script>

<section aria-label="Scenes">
  <h2 class="muted">Scenes</h2>
  <ActionButton
    class="quiet icon small"
    aria-label="Add a scene"
    title="Store the slots that play now as a new scene (Shift+N)"
    disabled={scenes.length >= MAX_SCENES}
    action={globalAction('addScene')}
  >
    <Icon name="plus" />
  </ActionButton>
  <Popover class="quiet icon small" aria-label="Edit scenes" title="Rename, store or delete scenes">
    {#snippet button()}<Icon name="more" />{/snippet}
    <div class="stack">
      {#each scenes as { name }, index (index)}
        {@const scene = index + 1}
        <div class="row">
          <input
            aria-label="Name of scene {scene}"
            maxlength="200"
            value={name}
            onchange={(event) =>
              session.send({ type: 'scene.rename', scene, name: event.currentTarget.value })}
          />
          <button
            aria-label="Store scene {scene}"
            title="Replace it with the slots that play now"
            onclick={() => session.send({ type: 'scene.store', scene })}
          >
            Store
          </button>
          <button
            aria-label="Delete scene {scene}"
            title="Delete it"
            onclick={() => session.send({ type: 'scene.delete', scene })}
          >
            Delete
          </button>
        </div>
      {:else}
        <p class="muted">No scenes yet. Start some slots, then press +.</p>
      {/each}
    </div>
  </Popover>
  {#if scenes.length > 0}
    <div class="scenes">
      {#each scenes as { name }, index (index)}
        {@const scene = index + 1}
        {@const isChanged = scene === current && changed}
        <button
          class={['small', { pending: scene === pending }]}
          aria-label="Scene {name || scene}{isChanged ? ', changed' : ''}{scene === pending ? ', next' : ''}"
          aria-current={scene === current}
          title={tooltip(scene)}
          use:learnable={{ kind: 'scene', scene }}
          onclick={() => session.send({ type: 'scene.launch', scene })}
        >
          <span class="truncate">{name || scene}</span>
          {#if isChanged}<span class="changed"></span>{/if}
        </button>
      {/each}
    </div>
  {/if}
</section>

<style>
  section {
    display: flex;
    grid-area: scenes;
    align-items: center;
    padding: 6px 8px;
    border-bottom: 1px solid var(--line);
  }
  h2 {
    padding-left: 8px;
    font-weight: 400;
  }
  .scenes {
    display: flex;
    flex-wrap: wrap;
    gap: 4px;
    max-height: 86px;
    padding: 3px;
    overflow-y: auto;
  }
  .scenes > button {
    position: relative;
    flex: 1 0 auto;
    min-width: 28px;
    max-width: 104px;
    padding: 0 7px;
  }
  .scenes > [aria-current='true'] {
    box-shadow: inset 0 0 0 1.5px var(--text);
  }
  /* In the corner, so that the buttons keep their places. */
  .changed {
    position: absolute;
    top: -3px;
    right: -3px;
    width: 9px;
    height: 9px;
    border-radius: 50%;
    background: var(--warning);
  }
  .scenes > .pending {
    outline: 2px dashed var(--info);
    outline-offset: -2px;
  }
</style>
