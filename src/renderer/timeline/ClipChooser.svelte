<script lang="ts">
  import { clipAt, clipLabel, clipNumbers } from '../../core/model/set/clips'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import Choice from '../ui/Choice.svelte'

  const slot = $derived(session.set.slots[selection.number - 1]!)
  const numbers = $derived(clipNumbers(slot))

  function describe(clip: number): string {
    const name = clipLabel(clipAt(slot, clip), clip)
    return clip === slot.clip && slot.playing && numbers.length > 1 ? `▶ ${name}` : name
  }
</script>

<!-- A slot with one clip has nothing to tell apart, unless that has a name of its own. -->
{#if !['', slot.name].includes(selection.slot.clipName) || numbers.some((clip) => clip !== selection.clip)}
  <div>
    <Choice
      class="small"
      aria-label="Clip"
      title="The clip that is shown and edited. Choosing one launches nothing"
      options={numbers}
      value={selection.clip}
      format={describe}
      onchange={(clip) => session.send({ type: 'clip.select', slot: selection.number, clip })}
    />
  </div>
{/if}

<style>
  div {
    position: absolute;
    display: flex;
    max-width: calc(var(--header-width) - 10px);
    margin: 2px;
  }
</style>
