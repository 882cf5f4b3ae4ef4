<script lang="ts">
  import { isOscAddress, LONGEST_OSC_ADDRESS } from '../../core/model/osc'

  const { address, onchange }: { address: string; onchange: (address: string) => void } = $props()

  function commit({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const typed = input.value.trim().replace(/^(?=[^/])/, '/')
    input.value = isOscAddress(typed) ? typed : address
    onchange(input.value)
  }
</script>

<label title="Such as /1/fader1. OSC is turned on in the settings">
  <span>Address</span>
  <input maxlength={LONGEST_OSC_ADDRESS} value={address} onchange={commit} />
</label>
