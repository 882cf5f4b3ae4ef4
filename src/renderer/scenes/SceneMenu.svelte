<script lang="ts">
  import type { Command } from '../../core/model/contract/commands'
  import { clipAt, clipLabel, clipNumbers } from '../../core/model/set/clips'
  import { clipInScene, MAX_SCENES, type Scene } from '../../core/model/set/scene'
  import { beatsPerBar } from '../../core/model/set/set'
  import { slotLabel } from '../../core/model/set/slot'
  import { MAX_TEMPO, MIN_TEMPO } from '../../core/time/clock'
  import { keyNames } from '../keys/key-names'
  import { slotRows } from '../slots/slot-rows.svelte'
  import { session } from '../state/session.svelte'
  import Choice from '../ui/Choice.svelte'
  import NumberInput from '../ui/NumberInput.svelte'
  import { formatLength } from '../ui/time-text'
  import SceneValues from './SceneValues.svelte'

  const { scene, number, close }: { scene: Scene; number: number; close: () => void } = $props()

  const { signature, slots, scenes } = $derived(session.set)
  const glides = $derived([
    ...new Set([0, 1, 2, ...[1, 2, 4, 8, 16].map((bars) => bars * beatsPerBar(signature))]),
  ])

  const plays = $derived(
    scene.slots.map((slot) => {
      const [data, clip] = [slots[slot - 1]!, clipInScene(scene, slot)!]
      const [name, which] = [slotLabel(data, slot), clipLabel(clipAt(data, clip), clip)]
      return clipNumbers(data).length > 1 && which !== name ? `${name} (${which})` : name
    }),
  )

  function setTempo(tempo: number | null): void {
    session.send({ type: 'scene.update', scene: number, tempo })
  }

  function addMute({ currentTarget: select }: { currentTarget: HTMLSelectElement }): void {
    const slot = Number(select.value)
    session.send({ type: 'scene.mute', scene: number, slot: Math.abs(slot), muted: slot < 0 })
    select.value = ''
  }
</script>

{#snippet action(label: string, title: string, command: Command, closes = false, disabled = false)}
  <button
    class="small"
    {title}
    {disabled}
    onclick={() => {
      session.send(command)
      if (closes) close()
    }}
  >
    {label}
  </button>
{/snippet}

<div class="form">
  <label>
    <span>Name</span>
    <input
      aria-label="Name of scene {number}"
      maxlength="200"
      value={scene.name}
      onfocus={(event) => event.currentTarget.select()}
      onchange={(event) =>
        session.send({ type: 'scene.rename', scene: number, name: event.currentTarget.value })}
    />
  </label>
  <p class="muted small">{plays.length > 0 ? `Plays ${plays.join(' · ')}` : 'Stops every slot'}</p>
  <div class="row actions">
    {@render action('Store clips', 'It plays the clips that play now, and keeps its values', {
      type: 'scene.store',
      scene: number,
    })}
    {@render action(
      'Store all changes',
      'The clips that play now, and all that was changed since the last launch',
      { type: 'scene.store', scene: number, changes: true },
    )}
    {@render action(
      'Turn knobs…',
      'Store each knob that you turn, until you press Done (Shift+Enter)',
      { type: 'scene.hold', scene: number, on: true },
      true,
    )}
  </div>
  <SceneValues {scene} {number} />
  <hr />
  <label title="How long its values and its tempo take to arrive">
    <span>Glide</span>
    <Choice
      options={glides}
      value={scene.glide ?? 0}
      format={(beats) => (beats ? `Over ${formatLength(beats, 'beats', signature)}` : 'None')}
      onchange={(glide) => session.send({ type: 'scene.update', scene: number, glide })}
    />
  </label>
  <label>
    <span>Tempo</span>
    <span class="row">
      <input
        type="checkbox"
        aria-label="It sets the tempo"
        bind:checked={() => scene.tempo !== undefined, (on) => setTempo(on ? session.set.tempo : null)}
      />
      {#if scene.tempo === undefined}
        <span class="muted">Stays as it is</span>
      {:else}
        <NumberInput
          label="The scene’s tempo"
          value={scene.tempo}
          min={MIN_TEMPO}
          max={MAX_TEMPO}
          onchange={setTempo}
        /> BPM
      {/if}
    </span>
  </label>
  <label>
    <span>Mutes</span>
    <select onchange={addMute}>
      <option value="">Add…</option>
      {#each [['Mute', -1], ['Unmute', 1]] as const as [verb, sign] (verb)}
        {#each slotRows.numbers as slot (slot)}
          <option value={sign * slot}>{verb} {slotLabel(slots[slot - 1]!, slot)}</option>
        {/each}
      {/each}
    </select>
  </label>
  <hr />
  <div class="row actions">
    {@render action(
      'Add to the song',
      'Make it the song’s last part',
      { type: 'song.add', scene: number },
      true,
    )}
    {@render action(
      'Duplicate',
      keyNames('Copy it (Ctrl+D)'),
      { type: 'scene.duplicate', scene: number },
      true,
      scenes.length >= MAX_SCENES,
    )}
    {@render action(
      'Delete',
      'Delete it; Undo brings it back (Delete)',
      { type: 'scene.delete', scene: number },
      true,
    )}
  </div>
</div>

<style>
  .form {
    width: 330px;
  }
  p {
    max-height: 60px;
    overflow: hidden;
    overflow-wrap: anywhere;
  }
  .actions {
    gap: 5px;
  }
  .actions button {
    flex: auto;
  }
  hr {
    margin: 0;
  }
</style>
