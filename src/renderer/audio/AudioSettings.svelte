<script lang="ts">
  import { onMount } from 'svelte'
  import { session } from '../state/session.svelte'
  import { audio } from './audio.svelte'
  import { isRealDevice, kilohertz } from './readings'

  const BUFFER_SIZES = [128, 256, 512, 1024, 2048, 4096]

  const { audioDevice, audioBuffer } = $derived(session.app.preferences)
  const devices = $derived(audio.devices?.filter(isRealDevice) ?? [])
  const isMissing = $derived(audioDevice !== '' && !devices.some((device) => device.deviceId === audioDevice))
  const advice = $derived.by(() => {
    if (audio.problem) return `${audio.problem} Trying again…`
    if (audio.devices?.length === 0)
      return 'The system has no audio device. MIDI and export work without one.'
    if (audio.usesFallback) return 'The chosen device is not available, so the default one is playing.'
    return audio.figures?.dropouts ? 'If you hear clicks, choose a larger buffer.' : null
  })

  onMount(() => void audio.checkDevices())
</script>

<div class="settings">
  <div class="form">
    <label title="Where the built-in instruments are heard">
      <span>Audio device</span>
      <select bind:value={() => audioDevice, (id) => session.prefer({ audioDevice: id })}>
        <option value="">System default</option>
        {#each devices as device, index (device.deviceId)}
          <option value={device.deviceId}>{device.label || `Output ${index + 1}`}</option>
        {/each}
        {#if isMissing}<option value={audioDevice}>Chosen device (not connected)</option>{/if}
      </select>
    </label>
    <label title="A smaller buffer answers sooner; a larger one is safer from dropouts">
      <span>Buffer size</span>
      <select bind:value={() => audioBuffer, (frames) => session.prefer({ audioBuffer: frames })}>
        <option value={0}>Automatic</option>
        {#each BUFFER_SIZES as frames (frames)}<option value={frames}>{frames} frames</option>{/each}
      </select>
    </label>
    {#if advice}<p class="problem small">{advice}</p>{/if}
  </div>
  {#if audio.figures}
    {@const { sampleRate, bufferFrames, latencyMs, loopLatencyMs, load, dropouts } = audio.figures}
    <dl class="numeric">
      <dt>Running at</dt>
      <dd title="The system may round the buffer size">{kilohertz(sampleRate)}, {bufferFrames} frames</dd>
      <dt>Latency</dt>
      <dd title="Loops wait a little, to land on their sample and to be heard with measured hardware">
        {latencyMs} ms live, {loopLatencyMs} ms for loops
      </dd>
      <dt>Load</dt>
      <dd title="The share of real time that making the sound takes">{Math.round(100 * load)} %</dd>
      <dt>Dropouts</dt>
      <dd title="Gaps in the sound since the device was opened">{dropouts}</dd>
    </dl>
  {/if}
</div>

<style>
  .settings {
    display: flex;
    flex-wrap: wrap;
    align-items: start;
    gap: 12px 32px;
  }
  .form {
    flex: 0 1 340px;
  }
  dl {
    display: grid;
    grid-template-columns: max-content auto;
    gap: 4px 24px;
    margin: 0;
  }
  dt {
    color: var(--muted);
  }
  dd {
    margin: 0;
  }
</style>
