<script lang="ts">
  import { CLOCK_SOURCES, clockKind } from '../../core/engine/clock/sources'
  import { session } from '../state/session.svelte'
  import Icon from '../ui/Icon.svelte'
  import Popover from '../ui/Popover.svelte'
  import BarPhase from './BarPhase.svelte'
  import { changeOutput, changeSettings, listPorts, portLabel, withPort } from './settings'

  interface ClockOption {
    readonly label: string
    readonly source: string
    readonly input: string | null
  }

  const { clockInput, ignoredInputs, outputs } = $derived(session.set.midi)
  const status = $derived(session.live.midi)
  const kind = $derived(clockKind(status.clockSource))
  const [brief, explanation] = $derived(kind.describe(status, clockInput))
  const hasPeers = $derived(status.clockPeers !== null)
  const leader = $derived(kind.usesInput ? (clockInput ?? status.clockPort) : null)
  const inputs = $derived([
    { input: null, name: 'any input' },
    ...listPorts(status.ports.inputs, [clockInput]).map((port) => ({
      input: port.name,
      name: portLabel(port),
    })),
  ])
  const choices = $derived(
    [...CLOCK_SOURCES].flatMap(([source, { label, usesInput }]): ClockOption[] =>
      usesInput
        ? inputs.map(({ input, name }) => ({ label: `${label} from ${name}`, source, input }))
        : [{ label, source, input: null }],
    ),
  )

  function isChosen({ source, input }: ClockOption): boolean {
    return source === status.clockSource && (!kind.usesInput || input === clockInput)
  }

  /** An input that is ignored leads only if it is chosen by name. */
  function hearLeader(on: boolean): void {
    changeSettings({ clockInput: leader, ignoredInputs: withPort(ignoredInputs, leader!, !on) })
  }
</script>

<Popover title="Where the beat comes from. {explanation}">
  {#snippet button()}
    <span class="row state" class:lost={status.clock === 'lost'}>
      {#if status.clock === 'lost'}<Icon name="warning" />{/if}
      Clock: {brief}
      {#if hasPeers}<BarPhase />{/if}
    </span>
    <Icon name="down" />
  {/snippet}
  {#snippet children(close)}
    <div class="menu">
      {#each choices as choice (choice.label)}
        <button
          aria-current={isChosen(choice)}
          onclick={() => {
            session.send({ type: 'clock.choose', source: choice.source, input: choice.input })
            // A leader may send notes too, and the menu asks about those next.
            if (choice.input === null) close()
          }}
        >
          {choice.label}
          {#if isChosen(choice)}<Icon name="check" />{/if}
        </button>
      {/each}
      <hr />
      {#if leader}
        <label
          title="Untick it for a drum machine or a sequencer that makes its own sound. Its clock is still followed"
        >
          <input type="checkbox" bind:checked={() => !ignoredInputs.includes(leader), hearLeader} />
          Play and record its notes too
        </label>
        {#each outputs.filter(({ offsetMs }) => offsetMs > 0) as { port, offsetMs } (port)}
          <p class="muted">The offset of “{port}” puts its loops {offsetMs} ms behind the leader.</p>
          <button onclick={() => changeOutput(port, { offsetMs: 0 })}>Remove that offset</button>
        {/each}
      {/if}
      {#if hasPeers}
        <label
          title="Play and Stop here also start and stop the peers that share theirs, and the other way round"
        >
          <input
            type="checkbox"
            checked={status.clockSettings.sharesStartStop}
            onchange={(event) =>
              session.send({ type: 'clock.settings', sharesStartStop: event.currentTarget.checked })}
          />
          Share start and stop
        </label>
      {/if}
      <p class="muted">{explanation} To send clock, see the MIDI tab.</p>
      {#if hasPeers}
        <p class="muted">
          Works with Ableton Link. This is Knobloop’s own implementation, not certified by Ableton.
        </p>
      {/if}
    </div>
  {/snippet}
</Popover>

<style>
  .state {
    gap: 4px;
  }
  .lost {
    color: var(--warning);
    font-weight: 600;
  }
  p,
  label {
    max-width: 280px;
    padding: 4px 10px;
  }
</style>
