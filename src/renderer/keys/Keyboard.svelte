<script lang="ts">
  import type { ListedAction } from '../../core/model/contract/actions'
  import { shortcutFor } from './action-lists'
  import { chordOf, isTextEntry } from './key-press'
  import { piano, PIANO_KEYS } from './piano.svelte'
  import { releaseAction, runAction } from './run-action'

  // After a click on a button, Space must still work the transport. After Tab it presses the button, as usual.
  let tabbing = false
  /** The shortcut that is down, if its action lasts until it is let go. */
  let held: { code: string; action: ListedAction } | undefined
  /** Electron gives the keyboard to the menu bar when Alt goes up, if it saw nothing else. It never sees what the page used. */
  let isAltUsed = false

  function belongsToControl(target: Element, chord: string): boolean {
    if (chord === 'Shift+Esc') return false
    if (isTextEntry(target) || document.querySelector('dialog:modal')) return true
    if (chord === 'Esc') return document.querySelector('[popover=auto]:popover-open') !== null
    if (chord === 'Space')
      return tabbing && target.matches('button, select, summary, input:not([type=range])')
    return (
      /(Up|Down)$/.test(chord) &&
      target.matches('select, input, [popover] *, [role=tabpanel], [role=tabpanel] *')
    )
  }

  function onkeydown(event: KeyboardEvent): void {
    tabbing ||= event.key === 'Tab'
    const chord = chordOf(event)
    if (event.defaultPrevented || belongsToControl(event.target as Element, chord)) return
    const shortcut = shortcutFor(chord)
    if (shortcut) {
      if (!event.repeat || shortcut.action.repeats) runAction(shortcut.action, shortcut.index)
      if (shortcut.action.release) held = { code: event.code, action: shortcut.action }
    } else if (PIANO_KEYS.includes(event.code) && !/^(Ctrl|Alt)\+/.test(chord)) {
      if (!event.repeat) piano.press(event.code, event)
    } else return
    event.preventDefault()
  }

  function onkeydowncapture(event: KeyboardEvent): void {
    if (!event.repeat) isAltUsed = event.key !== 'Alt'
  }

  function followPointer({ buttons }: PointerEvent): void {
    if (buttons === 0) return
    tabbing = false
    isAltUsed = true
  }

  function onkeyupcapture(event: KeyboardEvent): void {
    if (event.key === 'Alt' && isAltUsed) event.preventDefault()
    // macOS reports no key that goes up while Cmd is down.
    for (const code of event.key === 'Meta' ? PIANO_KEYS : [event.code]) piano.release(code, event)
    if (event.key === 'Meta' || event.code === held?.code) releaseShortcut()
  }

  function releaseShortcut(): void {
    if (held) releaseAction(held.action)
    held = undefined
  }

  function onblur(): void {
    piano.releaseAll()
    releaseShortcut()
  }
</script>

<svelte:window
  {onkeydown}
  {onkeydowncapture}
  {onkeyupcapture}
  onpointerdowncapture={followPointer}
  onpointermovecapture={followPointer}
  {onblur}
/>
