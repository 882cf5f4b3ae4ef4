type KeyPress = Pick<KeyboardEvent, 'code' | 'key' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>

const KEY_NAMES: Readonly<Record<string, string>> = {
  ArrowUp: 'Up',
  ArrowDown: 'Down',
  ArrowLeft: 'Left',
  ArrowRight: 'Right',
  Backspace: 'Delete',
  Backquote: '`',
  Backslash: '\\',
  BracketLeft: '[',
  BracketRight: ']',
  Comma: ',',
  Period: '.',
  Minus: '−',
  Equal: '=',
  Escape: 'Esc',
  NumpadEnter: 'Enter',
}

/**
 * A key press in words, such as "Shift+R". Plain keys go by their place, so that the piano keeps its shape and
 * never meets a shortcut on any layout. With Ctrl or Cmd they go by their letter, as in other programs.
 */
export function chordOf({ code, key, ctrlKey, metaKey, altKey, shiftKey }: KeyPress): string {
  const control = ctrlKey || metaKey
  if (key === '?' && !control) return '?'
  const name =
    control && /^[a-z]$/i.test(key)
      ? key.toUpperCase()
      : (KEY_NAMES[code] ?? code.replace(/^(Key|Digit)/, ''))
  return [control && 'Ctrl', altKey && 'Alt', shiftKey && 'Shift', name].filter(Boolean).join('+')
}

export function isTextEntry(element: Element | null): boolean {
  if (!(element instanceof HTMLElement)) return false
  return (
    element.isContentEditable ||
    element.matches('textarea, input:not([type=checkbox], [type=radio], [type=range])')
  )
}
