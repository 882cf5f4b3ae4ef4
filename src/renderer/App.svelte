<script lang="ts">
  import Keyboard from './keys/Keyboard.svelte'
  import { WINDOW_COMMANDS } from './keys/run-action'
  import MacroBar from './knobs/MacroBar.svelte'
  import { carried } from './library/carried-gesture.svelte'
  import GestureBar from './library/GestureBar.svelte'
  import SongBar from './library/SongBar.svelte'
  import LearnBar from './midi/LearnBar.svelte'
  import SongAndScenes from './scenes/SongAndScenes.svelte'
  import FileDrop from './shell/FileDrop.svelte'
  import MainView from './shell/MainView.svelte'
  import Notices from './shell/Notices.svelte'
  import StatusBar from './shell/StatusBar.svelte'
  import TabPanel from './shell/TabPanel.svelte'
  import TopBar from './shell/TopBar.svelte'
  import StageView from './shell/StageView.svelte'
  import SilentInstruments from './sound/SilentInstruments.svelte'
  import { session } from './state/session.svelte'
  import { workspace } from './state/workspace.svelte'
  import { learn } from './ui/learn.svelte'

  const DIALOGS = {
    export: () => import('./export/ExportDialog.svelte'),
    exportSlot: () => import('./slots/SlotExport.svelte'),
    keys: () => import('./keys/KeySheet.svelte'),
    settings: () => import('./shell/SettingsDialog.svelte'),
    sounds: () => import('./sound/SoundBrowser.svelte'),
  }
  const { theme } = $derived(session.app.preferences)

  // A pre-effect, so that the theme is set before the canvases read their colours.
  $effect.pre(() => void (document.documentElement.dataset.theme = theme))
  workspace.chooseViewForSet()
  $effect(() => session.replaced.listen(() => workspace.chooseViewForSet()))
  $effect(() => session.menu.listen((action) => WINDOW_COMMANDS[action](0)))
</script>

<div class="window" hidden={workspace.stage}>
  <TopBar />
  <main class:filled={workspace.panelFillsWindow}>
    <SongAndScenes />
    <MainView />
    <div class="lower">
      {#if learn.active}<LearnBar />{/if}
      <SilentInstruments />
      {#if session.app.song}<SongBar song={session.app.song} />{/if}
      {#if carried.entry}<GestureBar />{/if}
      <MacroBar />
      <TabPanel />
    </div>
  </main>
  <StatusBar />
</div>
{#if workspace.stage}<StageView />{/if}
{#if workspace.dialog}
  {#await DIALOGS[workspace.dialog]() then { default: Dialog }}
    <Dialog onclose={() => (workspace.dialog = null)} />
  {/await}
{/if}
<Notices />
<FileDrop />
<Keyboard />

<style>
  .window {
    --sidebar-width: clamp(254px, 18.5vw, 300px);
    display: grid;
    grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
    height: 100vh;
  }
  main {
    display: grid;
    grid-template: 'scenes' auto 'view' minmax(0, 1fr) 'lower' auto / minmax(0, 1fr);
  }
  .filled {
    grid-template: 'scenes scenes' auto 'view lower' minmax(0, 1fr) / var(--sidebar-width) minmax(0, 1fr);
  }
  .lower {
    display: flex;
    flex-direction: column;
    grid-area: lower;
  }
</style>
