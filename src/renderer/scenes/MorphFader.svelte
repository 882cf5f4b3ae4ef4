<script lang="ts">
  import { sceneLabel } from '../../core/model/set/scene'
  import { MORPH_CHANNEL } from '../../core/model/sound/macro-channels'
  import { session } from '../state/session.svelte'
  import Choice from '../ui/Choice.svelte'
  import Knob from '../ui/Knob.svelte'

  const { morph }: { morph: { from: number; to: number } } = $props()
  const scenes = $derived(session.set.scenes)
</script>

{#snippet end(which: 'from' | 'to')}
  <Choice
    class="small"
    aria-label="Morph {which}"
    title="The scene whose values lie at this end"
    options={scenes.map((_, index) => index + 1)}
    value={morph[which]}
    format={(scene) => sceneLabel(scenes, scene)}
    onchange={(scene) => session.send({ type: 'scene.morph', morph: { ...morph, [which]: scene } })}
  />
{/snippet}

<div role="group" aria-label="Morph">
  {@render end('from')}
  <Knob look="slider" target={{ kind: 'channel', name: MORPH_CHANNEL }} />
  {@render end('to')}
</div>

<style>
  div {
    display: grid;
    flex: none;
    grid-template-columns: auto clamp(110px, 20vw - 130px, 260px) auto;
    align-items: center;
    gap: 8px;
  }
  div > :global(select) {
    max-width: clamp(76px, 6.3vw, 130px);
  }
</style>
