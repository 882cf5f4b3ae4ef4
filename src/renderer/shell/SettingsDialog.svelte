<script lang="ts">
  import AudioSettings from '../audio/AudioSettings.svelte'
  import OscSettings from '../midi/OscSettings.svelte'
  import { session } from '../state/session.svelte'
  import Choice from '../ui/Choice.svelte'
  import Dialog from '../ui/Dialog.svelte'

  const { onclose }: { onclose: () => void } = $props()

  const THEME_NAMES = { system: 'As the system', dark: 'Dark', light: 'Light' }
  const { theme, hintsDismissed } = $derived(session.app.preferences)
</script>

<Dialog title="Settings" {onclose}>
  <div class="stack">
    <h3>Window</h3>
    <div class="form">
      <label>
        <span>Theme</span>
        <Choice
          options={['system', 'dark', 'light'] as const}
          value={theme}
          format={(name) => THEME_NAMES[name]}
          onchange={(name) => session.prefer({ theme: name })}
        />
      </label>
      <label title="The hints that lead to a first loop">
        <span>Show hints</span>
        <input
          type="checkbox"
          bind:checked={() => !hintsDismissed, (shown) => session.prefer({ hintsDismissed: !shown })}
        />
      </label>
    </div>
    <h3>Audio</h3>
    <AudioSettings />
    <h3>OSC</h3>
    <OscSettings />
  </div>
</Dialog>
