<script lang="ts">
  import { onMount } from 'svelte'
  import { keyNames } from '../keys/key-names'
  import { session } from '../state/session.svelte'
  import Icon from '../ui/Icon.svelte'
  import { learnable } from '../ui/learn.svelte'
  import { ScriptEditor } from './editor'
  import { scriptLog } from './script-log.svelte'
  import ScriptConsole from './ScriptConsole.svelte'
  import ScriptEncoder from './ScriptEncoder.svelte'
  import ScriptKey from './ScriptKey.svelte'
  import ScriptParams from './ScriptParams.svelte'
  import ScriptScreen from './ScriptScreen.svelte'

  const CONTROLS = [1, 2, 3]

  let { expanded = $bindable(false) }: { expanded?: boolean } = $props()
  let holder: HTMLElement
  let editor = $state.raw<ScriptEditor>()
  let lastMarked = 0

  const script = $derived(session.set.script)
  const running = $derived(session.live.script.running)
  const draws = $derived(session.live.screen !== null)

  onMount(() => {
    const created = (editor = new ScriptEditor(holder))
    const unsubscribe = session.replaced.listen(() => created.show(session.set.script, true))
    return () => {
      unsubscribe()
      created.destroy()
    }
  })

  $effect(() => editor?.show(script))

  $effect(() => {
    if (!editor) return
    for (const { id, line, text } of scriptLog.entries)
      if (id > lastMarked && line) editor.markError(line, text)
    lastMarked = scriptLog.entries.at(-1)?.id ?? lastMarked
  })
</script>

<div class="script" class:expanded class:draws>
  <div class="source">
    <div class="editor" bind:this={holder}></div>
    <ScriptParams />
  </div>
  <div class="stack side">
    <div class="row">
      <button
        class="small primary"
        title="Run the whole script, in place of the one that plays ({keyNames('Ctrl+Shift+Enter')})"
        use:learnable={{ kind: 'global', action: 'runScript' }}
        onclick={() => editor?.runAll()}
      >
        <Icon name="play" />Run all
      </button>
      <button
        class="small"
        title="Run the selection, or the block of lines at the cursor ({keyNames('Ctrl+Enter')})"
        onclick={() => editor?.runBlock()}
      >
        Run block
      </button>
      <button
        class="small icon"
        aria-label="Stop the script"
        title="Stop the script; slots play on ({keyNames('Ctrl+Shift+Backspace')})"
        use:learnable={{ kind: 'global', action: 'stopScript' }}
        onclick={() => editor?.stop()}
      >
        <Icon name="stop" />
      </button>
      <span class="spacer small" class:muted={!running} class:running role="status">
        {running ? 'Running' : 'Not running'}
      </span>
      <button
        class="small icon"
        aria-label="Fill the window"
        aria-pressed={expanded}
        title={expanded ? 'Show the timeline again' : 'Fill the window'}
        onclick={() => (expanded = !expanded)}
      >
        <Icon name="expand" />
      </button>
    </div>
    <div class="output">
      <ScriptConsole onshowline={(line) => editor?.goToLine(line)} />
      {#if draws}<div class="screen"><ScriptScreen /></div>{/if}
    </div>
    <div class="row controls" role="group" aria-label="The script’s keys and encoders">
      {#each CONTROLS as number (number)}<ScriptKey {number} />{/each}
      {#each CONTROLS as number (number)}<ScriptEncoder {number} />{/each}
    </div>
  </div>
</div>

<style>
  .script {
    display: grid;
    height: 100%;
    padding-top: 3px;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) clamp(304px, 30%, 480px);
    gap: 12px;
  }
  .draws {
    grid-template-columns: minmax(0, 1fr) 420px;
  }
  .draws.expanded {
    grid-template-columns: minmax(0, 1fr) 512px;
  }
  .output {
    display: flex;
    flex: 1;
    gap: 6px;
    min-height: 0;
  }
  .screen {
    display: grid;
    width: 256px;
  }
  .expanded .output {
    flex-direction: column;
  }
  .expanded .screen {
    width: auto;
    height: 256px;
  }
  .source {
    display: flex;
    gap: 12px;
  }
  .editor {
    flex: 1;
    min-width: 0;
    font-size: 12.5px;
  }
  .expanded .editor {
    font-size: 15px;
  }
  .side {
    gap: 6px;
  }
  .row {
    gap: 6px;
  }
  .controls {
    justify-content: space-between;
  }
  .running {
    color: var(--accent);
    font-weight: 600;
  }
</style>
