<script lang="ts">
  import { sceneLabel } from '../../core/model/set/scene'
  import { MAX_PART_BARS, type SongPart } from '../../core/model/set/song'
  import { keyNames } from '../keys/key-names'
  import { session } from '../state/session.svelte'
  import Choice from '../ui/Choice.svelte'
  import NumberInput from '../ui/NumberInput.svelte'

  const { part, number, close }: { part: SongPart; number: number; close: () => void } = $props()

  const scenes = $derived(session.set.scenes)
  const isLooped = $derived(session.live.song.looped === number)
</script>

<div class="form">
  <label>
    <span>Scene</span>
    <Choice
      options={scenes.map((_, index) => index + 1)}
      value={part.scene}
      format={(scene) => sceneLabel(scenes, scene)}
      onchange={(scene) => session.send({ type: 'song.update', part: number, scene })}
    />
  </label>
  <label>
    <span>Bars</span>
    <NumberInput
      label="Bars"
      value={part.bars}
      min={1}
      max={MAX_PART_BARS}
      whole
      onchange={(bars) => session.send({ type: 'song.update', part: number, bars })}
    />
  </label>
  <div class="row">
    <button
      class="small"
      aria-pressed={isLooped}
      title="It repeats until you switch this off (Shift+Enter)"
      onclick={() => (close(), session.send({ type: 'song.loop', part: isLooped ? null : number }))}
    >
      Loop
    </button>
    <button
      class="small"
      title={keyNames('Put a copy after it (Ctrl+D)')}
      onclick={() => (close(), session.send({ type: 'song.add', ...part, at: number + 1 }))}
    >
      Duplicate
    </button>
    <button
      class="small"
      title="Take it out of the song. The scene stays (Delete)"
      onclick={() => (close(), session.send({ type: 'song.remove', part: number }))}
    >
      Remove
    </button>
  </div>
</div>

<style>
  .form {
    width: 220px;
  }
  button {
    flex: auto;
  }
</style>
