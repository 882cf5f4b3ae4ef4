export function isTextEntry(element: Element | null): boolean {
  if (!(element instanceof HTMLElement)) return false
  return (
    element.isContentEditable ||
    element.matches('textarea, input:not([type=checkbox], [type=radio], [type=range])')
  )
}
