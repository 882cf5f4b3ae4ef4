<script lang="ts">
  import { MAX_SCENES } from '../../core/model/set/scene'
  import { session } from '../state/session.svelte'
  import ActionButton from '../ui/ActionButton.svelte'
  import Icon from '../ui/Icon.svelte'
  import { globalAction } from '../ui/learn.svelte'
  import SceneCard from './SceneCard.svelte'
  import { TileRow } from './tile-row.svelte'

  const scenes = $derived(session.set.scenes)

  function move(scene: number, to: number): number {
    if (scenes[to - 1]) session.send({ type: 'scene.move', scene, to })
    return to
  }

  const row: TileRow = new TileRow(() => scenes.length, {
    'Shift+Enter': (scene) => session.send({ type: 'scene.hold', scene }),
    'Ctrl+Enter': (scene) => session.send({ type: 'song.add', scene }),
    'Ctrl+D': (scene) => session.send({ type: 'scene.duplicate', scene }),
    'Alt+Left': (scene) => move(scene, scene - 1),
    'Alt+Right': (scene) => move(scene, scene + 1),
    Delete(scene) {
      session.send({ type: 'scene.delete', scene })
      return row.afterRemoving(scene)
    },
  })
</script>

<div class="row">
  <!-- svelte-ignore a11y_no_noninteractive_element_interactions (the keys come from its buttons) -->
  <ul aria-label="Scenes" hidden={scenes.length === 0} onkeydown={row.onkeydown}>
    {#each scenes as scene, index (index)}
      <SceneCard {scene} number={index + 1} tabindex={row.tabindex(index + 1)} />
    {/each}
  </ul>
  <ActionButton
    class={scenes.length > 0 ? 'icon' : 'small'}
    aria-label="Add a scene"
    title="Store the clips that play now as a new scene (Shift+N)"
    disabled={scenes.length >= MAX_SCENES}
    action={globalAction('addScene')}
  >
    <Icon name="plus" />{#if scenes.length === 0}Add a scene{/if}
  </ActionButton>
  {#if scenes.length === 0}
    <span class="muted small truncate">It brings back what plays now. Scenes in a row make a song.</span>
  {/if}
</div>

<style>
  div {
    flex: 1;
    gap: 6px;
    min-width: 0;
  }
  ul {
    display: flex;
    gap: 4px;
    margin: 0 -4px;
    padding: 4px;
    overflow-x: auto;
    scroll-padding: 4px 60px;
  }
</style>
