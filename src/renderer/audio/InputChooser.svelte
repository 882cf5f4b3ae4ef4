<script lang="ts">
  import { onMount } from 'svelte'
  import { audio } from './audio.svelte'
  import { input } from './input.svelte'
  import LevelBar from './LevelBar.svelte'

  const { chosen, devices } = $derived(input)

  onMount(() => {
    const check = (): void => void input.checkDevices()
    check()
    navigator.mediaDevices.addEventListener('devicechange', check)
    return () => navigator.mediaDevices.removeEventListener('devicechange', check)
  })
</script>

<div class="row">
  <select
    class="small device"
    aria-label="Audio input"
    title="Where the synthesiser’s sound comes in. Choosing one asks for the system’s permission"
    disabled={input.inUse}
    onfocus={() => input.checkDevices()}
    bind:value={() => chosen?.deviceId ?? '', (deviceId) => input.choose(deviceId)}
  >
    <option value="">{devices.length > 0 ? 'No audio input' : 'No audio input is connected'}</option>
    {#each devices as device, index (device.deviceId)}
      <option value={device.deviceId}>{device.label || `Input ${index + 1}`}</option>
    {/each}
    {#if chosen && !devices.some((device) => device.deviceId === chosen.deviceId)}
      <option value={chosen.deviceId}>{chosen.label} (unplugged)</option>
    {/if}
  </select>
  <select
    class="small"
    aria-label="Input channels"
    title="A synthesiser with one cable is mono"
    disabled={input.inUse}
    bind:value={input.channels}
  >
    <option value="stereo">Stereo</option>
    <option value="left">Mono, input 1</option>
    <option value="right">Mono, input 2</option>
  </select>
  <div class="meter"><LevelBar label="Level at the input" level={audio.levels.input} /></div>
  <button
    class="small quiet clip"
    class:lit={input.clipped}
    aria-label={input.clipped ? 'The input has clipped' : 'The input has not clipped'}
    title="Lights when the input is too loud: turn the synthesiser or the interface down. Click to put it out"
    onclick={() => (input.clipped = false)}
  >
    Clip
  </button>
</div>

<style>
  .device {
    flex: 0 1 190px;
  }
  .meter {
    flex: 1 1 90px;
    min-width: 40px;
  }
  .clip.lit {
    background: var(--danger);
    color: var(--on-colour);
  }
</style>
