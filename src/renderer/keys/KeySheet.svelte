<script lang="ts">
  import Dialog from '../ui/Dialog.svelte'
  import { keySheet, type KeyRow } from './action-lists'
  import { IS_MAC, keyNames } from './key-names'

  const { onclose }: { onclose: () => void } = $props()

  /** Keys that are no actions: they belong to the piano, the focused control or the window's frame. */
  const LOCAL_KEYS: Readonly<Record<string, readonly KeyRow[]>> = {
    Piano: [
      ['A S D F G H J K', 'White keys'],
      ['W E T Y U', 'Black keys'],
    ],
    'On a knob': [
      ['Arrows', 'Turn; finer with Shift'],
      ['PgUp PgDn', 'Turn by a tenth'],
      ['Home End', 'Lowest or highest'],
      ['Enter', 'Type a value'],
      ['Delete', 'Reset'],
    ],
    'In the grid': [
      ['Arrows Alt+Arrows', 'Go to a clip; move it'],
      ['Enter', 'Launch, or record'],
      ['Shift+Enter', 'Hold as a fill'],
      ['Ctrl+Enter F2', 'Open; rename'],
      ['Ctrl+X Ctrl+C Ctrl+V', 'Cut, copy, paste'],
      ['Ctrl+D Delete', 'Duplicate, delete'],
    ],
    'On a scene or a part of the song': [
      ['Left Right', 'Go to another'],
      ['Alt+Left Alt+Right', 'Move it'],
      ['Ctrl+D Delete', 'Duplicate, delete'],
      ['Ctrl+Enter', 'Add the scene to the song'],
      ['Shift+Enter', 'Hold the scene; loop the part'],
      ['Shift+Left Shift+Right', 'The part’s length'],
    ],
    'In a lane of notes': [
      ['Arrows', 'Move the cursor'],
      ['Ctrl+Left Ctrl+Right', 'Go to a note'],
      ['Enter Delete', 'Add or delete a note'],
      ['Shift+Arrows', 'Move the note'],
      ['Alt+Left Alt+Right', 'Its length'],
      ['Alt+Up Alt+Down', 'Its velocity'],
    ],
    'In a curve': [
      ['Left Right', 'Move the cursor'],
      ['Up Down', 'Raise or lower the step'],
      ['Shift+Left Shift+Right', 'Draw on'],
      ['Delete', 'Erase the step'],
    ],
    'A selection in the lanes': [
      ['Ctrl+Shift+Arrows', 'Select a span'],
      ['Shift+Enter Ctrl+A', 'Add a note; select all'],
      ['Ctrl+X Ctrl+C Ctrl+V', 'Cut, copy, paste'],
      ['Ctrl+D Delete', 'Duplicate, delete'],
      ['Shift+Arrows PgUp PgDn', 'Move'],
      ['Alt+Arrows', 'Length, velocity or scale'],
    ],
    'In the script': [
      ['Ctrl+Enter', 'Run the selection or block'],
      ['Ctrl+Shift+Enter', 'Run all'],
      ['Ctrl+Shift+Backspace', 'Stop'],
      [`${IS_MAC ? 'Alt+I' : 'Ctrl+Space'} Ctrl+F`, 'Complete, find'],
    ],
    'Also while typing': [[`${IS_MAC ? 'Control+Cmd+F' : 'F11'} Ctrl+Q`, 'Full screen, quit']],
  }

  const actionKeys = keySheet()
  const groups = Object.keys({ ...actionKeys, ...LOCAL_KEYS }).map((name) => ({
    name,
    rows: [...(actionKeys[name] ?? []), ...(LOCAL_KEYS[name] ?? [])],
  }))
</script>

<Dialog title="All keys" width={1000} {onclose}>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (the arrow keys scroll it) -->
  <div class="columns" role="group" aria-label="Keys" tabindex="0">
    {#each groups as { name, rows } (name)}
      <section>
        <h3>{name}</h3>
        {#each rows as [chords, does] (chords)}
          <p>
            <span class="muted">{does}</span>
            <span>
              {#each keyNames(chords).split(' ') as chord (chord)}<kbd>{chord}</kbd>{/each}
            </span>
          </p>
        {/each}
      </section>
    {/each}
  </div>
  <p class="muted small">Keys go by their place on a QWERTY keyboard. Tab reaches every control.</p>
</Dialog>

<style>
  .columns {
    columns: 3;
    column-gap: 28px;
    outline: none;
    font-size: 12px;
  }
  section {
    padding-bottom: 10px;
    break-inside: avoid;
  }
  section p {
    display: flex;
    align-items: center;
    justify-content: space-between;
    height: 19px;
    white-space: nowrap;
  }
  kbd {
    margin-left: 3px;
    padding-block: 0;
  }
</style>
