<script lang="ts">
  import type { ClockSourceState } from '../../core/time/sources/clock-source'
  import type { MidiSettings } from '../../core/model/set/midi-settings'
  import { session } from '../state/session.svelte'
  import Icon from '../ui/Icon.svelte'
  import Popover from '../ui/Popover.svelte'
  import { changeSettings, listPorts, portLabel } from './settings'

  type Choice = Pick<MidiSettings, 'clockSource' | 'clockInput'> & { readonly label: string }

  const STATE_WORDS: Record<ClockSourceState, string> = {
    internal: 'internal',
    waiting: 'waiting',
    following: 'MIDI',
    lost: 'lost',
  }

  const midi = $derived(session.set.midi)
  const { clock, clockPort, ports } = $derived(session.live.midi)
  const explanation = $derived(
    {
      internal: 'Knobloop keeps its own time.',
      waiting: `Waiting for MIDI clock${midi.clockInput ? ` from ${midi.clockInput}` : ''}.`,
      following: `Following ${clockPort}.`,
      lost: `The clock from ${clockPort} stopped arriving. Carrying on at its last tempo.`,
    }[clock],
  )
  const choices: Choice[] = $derived([
    { label: 'Internal', clockSource: 'internal', clockInput: null },
    { label: 'MIDI clock from any input', clockSource: 'midi', clockInput: null },
    ...listPorts(ports.inputs, [midi.clockInput]).map((port) => ({
      label: `MIDI clock from ${portLabel(port)}`,
      clockSource: 'midi' as const,
      clockInput: port.name,
    })),
  ])

  function isChosen({ clockSource, clockInput }: Choice): boolean {
    return clockSource === midi.clockSource && (clockSource === 'internal' || clockInput === midi.clockInput)
  }
</script>

<Popover title="Where the beat comes from. {explanation}">
  {#snippet button()}
    <span class="state" class:lost={clock === 'lost'}>
      {#if clock === 'lost'}<Icon name="warning" />{/if}
      Clock: {STATE_WORDS[clock]}
    </span>
    <Icon name="down" />
  {/snippet}
  {#snippet children(close)}
    <div class="menu">
      {#each choices as choice (choice.label)}
        <button
          aria-current={isChosen(choice)}
          onclick={() => {
            changeSettings({ clockSource: choice.clockSource, clockInput: choice.clockInput })
            close()
          }}
        >
          {choice.label}
          {#if isChosen(choice)}<Icon name="check" />{/if}
        </button>
      {/each}
      <hr />
      <p class="muted">{explanation} To send clock, see the MIDI tab.</p>
    </div>
  {/snippet}
</Popover>

<style>
  .state {
    display: flex;
    align-items: center;
    gap: 4px;
  }
  .lost {
    color: var(--warning);
    font-weight: 600;
  }
  p {
    max-width: 280px;
    padding: 4px 10px;
  }
</style>
