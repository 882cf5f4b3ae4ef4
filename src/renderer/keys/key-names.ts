export const IS_MAC = navigator.platform.startsWith('Mac')

const MAC_NAMES: Readonly<Record<string, string>> = {
  Ctrl: 'Cmd',
  Alt: 'Option',
  Backspace: 'Delete',
  // Its laptops have none of these.
  PgUp: 'Fn+Up',
  PgDn: 'Fn+Down',
  Home: 'Fn+Left',
  End: 'Fn+Right',
}
const KEY = new RegExp(`\\b(${Object.keys(MAC_NAMES).join('|')})\\b`, 'g')

/** Names the keys in a text as this computer's keyboard does. Not for text that a user wrote. */
export function keyNames(text: string): string {
  return IS_MAC ? text.replace(KEY, (key) => MAC_NAMES[key]!) : text
}
