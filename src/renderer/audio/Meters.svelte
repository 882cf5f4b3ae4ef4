<script lang="ts">
  import { audio } from './audio.svelte'
  import LevelBar from './LevelBar.svelte'
</script>

<div role="group" aria-label="Output level" title="Output level, left and right, from −60 to 0 dB">
  <LevelBar label="Left level" level={audio.levels.left} />
  <LevelBar label="Right level" level={audio.levels.right} />
</div>

<style>
  div {
    display: grid;
    flex: 0 1 80px;
    gap: 3px;
    width: 80px;
    min-width: 36px;
  }
</style>
