<script lang="ts">
  import type { SelectionEdit } from '../../../core/model/contract/selection-commands'
  import { keyNames } from '../../keys/key-names'
  import Popover from '../../ui/Popover.svelte'
  import { VELOCITY_STEP } from '../edit/note-moves'
  import { viewport } from '../viewport.svelte'
  import { LEVEL_STEP, SCALE_STEP } from './keys'
  import { laneSelection } from './lane-selection.svelte'
  import { describeSelection } from './selecting'

  type EditButton = readonly [label: string, title: string, edit: SelectionEdit]

  const nothing = $derived(!laneSelection.current)
  const rows: { name: string; disabled: boolean; buttons: readonly EditButton[] }[] = $derived([
    {
      name: 'Time',
      disabled: nothing,
      buttons: [
        ['Earlier', 'One step earlier (Shift+Left)', { kind: 'move', by: -laneSelection.step, semitones: 0 }],
        ['Later', 'One step later (Shift+Right)', { kind: 'move', by: laneSelection.step, semitones: 0 }],
        ['Half', 'Squeeze to half its length; or drag its right edge', { kind: 'stretch', factor: 1 / 2 }],
        ['Double', 'Stretch to twice its length; or drag its right edge', { kind: 'stretch', factor: 2 }],
        ['Reverse', 'Turn it back to front', { kind: 'reverse' }],
      ],
    },
    {
      name: 'Pitch',
      disabled: !laneSelection.has('notes'),
      buttons: [
        ['−1', 'A semitone or a drum down (Shift+Down)', laneSelection.moveByRows(0, -1)],
        ['+1', 'A semitone or a drum up (Shift+Up)', laneSelection.moveByRows(0, 1)],
        ['−12', 'An octave down (PgDn)', { kind: 'move', by: 0, semitones: -12 }],
        ['+12', 'An octave up (PgUp)', { kind: 'move', by: 0, semitones: 12 }],
      ],
    },
    {
      name: 'Velocity',
      disabled: !laneSelection.has('notes'),
      buttons: [
        ['Softer', 'Lower each velocity (Alt+Down)', { kind: 'velocity', factor: 1, offset: -VELOCITY_STEP }],
        ['Louder', 'Raise each velocity (Alt+Up)', { kind: 'velocity', factor: 1, offset: VELOCITY_STEP }],
        ['Even out', 'Bring each velocity half way to 100', { kind: 'velocity', factor: 1 / 2, offset: 50 }],
        ['All 100', 'Make every velocity 100', { kind: 'velocity', factor: 0, offset: 100 }],
      ],
    },
    {
      name: 'Curve',
      disabled: !laneSelection.has('control'),
      buttons: [
        ['Lower', 'Lower it (Shift+Down)', { kind: 'scale', factor: 1, offset: -LEVEL_STEP }],
        ['Raise', 'Raise it (Shift+Up)', { kind: 'scale', factor: 1, offset: LEVEL_STEP }],
        [
          'Shrink',
          'Make its movement smaller (Alt+Down)',
          { kind: 'scale', factor: 1 / SCALE_STEP, offset: 0 },
        ],
        ['Widen', 'Make its movement larger (Alt+Up)', { kind: 'scale', factor: SCALE_STEP, offset: 0 }],
        ['Flip', 'Turn it upside down', { kind: 'flip' }],
      ],
    },
  ])
</script>

{#snippet command(label: string, title: string, onclick: () => void, disabled = nothing)}
  <button class="small" title={keyNames(title)} {disabled} {onclick}>{label}</button>
{/snippet}

<Popover opener class="quiet small" disabled={viewport.taking} title="Edit the selection">
  {#snippet button()}Edit{/snippet}
  <div class="row heading">
    <span class="numeric" class:muted={nothing}>{describeSelection()}</span>
    <button
      class="small"
      title={keyNames('Every lane (Ctrl+A); a double click selects one curve')}
      onclick={() => laneSelection.selectAll()}
    >
      Select all
    </button>
  </div>
  <div class="buttons">
    {@render command('Cut', 'Ctrl+X', () => laneSelection.copy(true))}
    {@render command('Copy', 'Ctrl+C', () => laneSelection.copy())}
    {@render command(
      'Paste',
      'At the place that you clicked last (Ctrl+V)',
      () => laneSelection.paste(),
      !laneSelection.clipboard,
    )}
    {@render command('Duplicate', 'Repeat it straight after itself (Ctrl+D)', () =>
      laneSelection.edit({ kind: 'duplicate' }),
    )}
    {@render command('Delete', 'Delete', () => laneSelection.edit({ kind: 'delete' }))}
  </div>
  {#each rows as { name, disabled, buttons } (name)}
    <div class="buttons" role="group" aria-label={name}>
      <span class="muted" aria-hidden="true">{name}</span>
      {#each buttons as [label, title, edit] (label)}
        {@render command(label, title, () => laneSelection.edit(edit), disabled)}
      {/each}
    </div>
  {/each}
</Popover>

<style>
  .heading {
    justify-content: space-between;
    gap: 12px;
    margin: -4px 0 6px;
    padding-bottom: 5px;
    border-bottom: 1px solid var(--line);
    font-weight: 600;
  }
  .heading button {
    font-weight: 400;
  }
  .buttons {
    display: grid;
    grid-template-columns: 56px repeat(5, 68px);
    align-items: center;
    gap: 4px;
    margin-top: 4px;
  }
  .buttons button {
    padding: 0;
  }
  .buttons > button:first-child {
    grid-column: 2;
  }
</style>
