<script lang="ts">
  import type { MonitorEntry } from '../../core/model/contract/midi-commands'
  import { portLabel, type ListedPort } from './settings'
  import { traffic } from './traffic.svelte'

  const { port, direction }: { port: ListedPort; direction: MonitorEntry['direction'] } = $props()
</script>

<span class="light" class:active={traffic.isActive(direction, port.name)} title="Fills when messages pass"
></span>
<span class="truncate" class:muted={!port.present} title={portLabel(port)}>{portLabel(port)}</span>

<style>
  .light {
    flex: none;
    width: 9px;
    height: 9px;
    border: 1px solid var(--muted);
    border-radius: 50%;
  }
  .active {
    border-color: var(--accent);
    background: var(--accent);
  }
</style>
