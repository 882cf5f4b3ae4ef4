<script lang="ts">
  import { listPorts, portLabel } from './settings'

  interface Props {
    title: string
    ports: readonly string[]
    value: string | null
    /** What choosing no port is called. */
    none: string
    small?: boolean
    onchange: (port: string | null) => void
  }
  const { title, ports, value, none, small = false, onchange }: Props = $props()
</script>

<select {title} class:small bind:value={() => value ?? '', (port) => onchange(port || null)}>
  <option value="">{none}</option>
  {#each listPorts(ports, [value]) as port (port.name)}
    <option value={port.name}>{portLabel(port)}</option>
  {/each}
</select>
