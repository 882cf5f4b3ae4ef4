<script lang="ts">
  import { keyNames } from '../keys/key-names'
  import Icon from '../ui/Icon.svelte'
  import IconButton from '../ui/IconButton.svelte'
  import AddLane from './AddLane.svelte'
  import { toolbox } from './edit/tools.svelte'
  import Scrollbar from './Scrollbar.svelte'
  import EditMenu from './select/EditMenu.svelte'
  import FillMenu from './select/FillMenu.svelte'
  import { viewport } from './viewport.svelte'

  const WHEEL = keyNames('Ctrl and the wheel')
  const TOOLS = [
    {
      tool: 'select',
      icon: 'pointer',
      label: 'Select',
      title: 'Drag to select or to move; a double click adds or deletes a note',
    },
    { tool: 'draw', icon: 'pencil', label: 'Draw', title: 'Draw curves and notes; Alt leaves the grid' },
    {
      tool: 'erase',
      icon: 'eraser',
      label: 'Erase',
      title: 'Drag over what should go; the right button does this with any tool',
    },
  ] as const
</script>

<div class="row toolbar">
  <div class="choices" role="group" aria-label="Tool">
    {#each TOOLS as { tool, icon, label, title } (tool)}
      <button
        class="quiet small"
        aria-label={label}
        aria-pressed={toolbox.tool === tool}
        title={keyNames(title)}
        onclick={() => (toolbox.tool = tool)}
      >
        <Icon name={icon} />
        <span class="tool">{label}</span>
      </button>
    {/each}
  </div>
  <EditMenu />
  <FillMenu />
  <AddLane />
  <Scrollbar />
  <IconButton icon="minus" label="Zoom out" keys="−, or {WHEEL}" onclick={() => viewport.zoom(1 / 2)} />
  <IconButton icon="plus" label="Zoom in" keys="=, or {WHEEL}" onclick={() => viewport.zoom(2)} />
  <button class="quiet small" title="Fit the loop (0)" onclick={() => viewport.fit()}>Fit</button>
</div>

<style>
  .toolbar {
    gap: 0;
    padding: 0 var(--gutter) 7px 0;
  }
  .choices {
    display: flex;
    margin-right: 10px;
    border-radius: var(--radius);
    background: var(--surface);
  }
  .choices button {
    --tone: var(--hover);
    --on-colour: var(--text);
    padding: 0 8px;
    font-weight: 500;
  }
  @media (width < 1160px) {
    .tool {
      display: none;
    }
  }
</style>
