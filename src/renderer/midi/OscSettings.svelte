<script lang="ts">
  import { HIGHEST_PORT, NORNS_OSC_PORT, type OscSettings } from '../../core/model/contract/osc-settings'
  import { session } from '../state/session.svelte'
  import Choice from '../ui/Choice.svelte'
  import NumberInput from '../ui/NumberInput.svelte'

  const REACHES = { off: 'Off', computer: 'This computer', network: 'The network' }

  const settings = $derived(session.app.preferences.osc)
  const { listening, problems, received, thinned, bad } = $derived(session.live.osc)

  function change(changes: Partial<OscSettings>): void {
    session.prefer({ osc: { ...settings, ...changes } })
  }
</script>

<div class="form">
  <label title="On the network, anybody there can play what is mapped and set any channel">
    <span>Listen to</span>
    <Choice
      options={['off', 'computer', 'network'] as const}
      value={settings.on ? (settings.network ? 'network' : 'computer') : 'off'}
      format={(reach) => REACHES[reach]}
      onchange={(reach) => change({ on: reach !== 'off', network: reach === 'network' })}
    />
  </label>
  {#if settings.on}
    <label>
      <span>Port</span>
      <span class="row">
        <NumberInput
          label="OSC port"
          value={settings.port ?? NORNS_OSC_PORT}
          whole
          min={1}
          max={HIGHEST_PORT}
          onchange={(port) => change({ port })}
        />
        {#if listening.length > 0}
          <span role="status">Have your surface send to <b class="numeric">{listening.join(' or ')}</b></span>
        {/if}
      </span>
    </label>
    <label title="Where faders’ values, lanes and scripts are sent after Play. Put commas between several">
      <span>Send to</span>
      <input
        maxlength="1000"
        placeholder="Host and port, such as 192.168.1.20:9000"
        value={settings.sendTo}
        onchange={(event) => change({ sendTo: event.currentTarget.value.trim() })}
      />
    </label>
  {/if}
</div>
{#if settings.on}
  {#each problems as problem (problem)}<p class="problem small">{problem}</p>{/each}
  <p class="muted small numeric">
    Messages received: {received} · Thinned out: {thinned} · Bad packets: {bad}
  </p>
{/if}

<style>
  b {
    white-space: nowrap;
    user-select: text;
  }
</style>
