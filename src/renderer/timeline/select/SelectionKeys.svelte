<script lang="ts">
  import { chordOf, isTextEntry } from '../../keys/key-press'
  import { selectionKey } from './keys'
  import { laneSelection } from './lane-selection.svelte'
  import { describeSelection } from './selecting'

  let pointerIsDown = false

  /** Text keeps the keys and the Edit menu while it has the focus or is marked. */
  function belongsToLanes(): boolean {
    const isMarked = document.getSelection()?.isCollapsed === false
    return !isTextEntry(document.activeElement) && !isMarked && !document.querySelector('dialog:modal')
  }

  function onkeydowncapture(event: KeyboardEvent): void {
    const chord = chordOf(event)
    const target = event.target as Element
    if (!belongsToLanes()) return
    if (chord === 'Esc' && !document.querySelector('[popover=auto]:popover-open'))
      return laneSelection.clear()
    // A knob or a list has its own use for the arrows and Delete.
    const isNear = target === document.body || target.matches('.lane *:not([popover] *), .toolbar button')
    if (!(isNear || /^Ctrl\+.$/.test(chord)) || !selectionKey(chord)) return
    event.preventDefault()
    event.stopPropagation()
  }

  /** The menu's Cut, Copy, Paste and Select All are the system's own, and reach the page as events. */
  function fromMenu(command: () => void): (event: Event) => void {
    return (event) => {
      if (!belongsToLanes() || pointerIsDown) return
      event.preventDefault()
      command()
    }
  }
</script>

<svelte:window
  {onkeydowncapture}
  onpointerdowncapture={() => (pointerIsDown = true)}
  onpointerupcapture={() => (pointerIsDown = false)}
  onpointercancelcapture={() => (pointerIsDown = false)}
/>
<svelte:document
  oncut={fromMenu(() => laneSelection.copy(true))}
  oncopy={fromMenu(() => laneSelection.copy())}
  onpaste={fromMenu(() => laneSelection.paste())}
  onselectstart={(event) =>
    event.target === document.body && fromMenu(() => laneSelection.selectAll())(event)}
/>

<span class="visually-hidden" role="status" aria-label="Selection">
  {laneSelection.chosen ? describeSelection() : ''}
</span>
