/** Follows the pointer that went down in `start` until it is released or lost. */
export function followDrag(
  start: PointerEvent,
  onMove?: (event: PointerEvent) => void,
  onEnd?: () => void,
): void {
  const element = start.currentTarget as HTMLElement
  const listening = new AbortController()
  const { signal } = listening
  const end = (): void => {
    listening.abort()
    onEnd?.()
  }
  element.setPointerCapture(start.pointerId)
  element.addEventListener('pointermove', (event) => event.pointerId === start.pointerId && onMove?.(event), {
    signal,
  })
  // On the window, which is still told if the element is removed in mid-drag.
  for (const type of ['lostpointercapture', 'pointerup'] as const)
    window.addEventListener(type, (event) => event.pointerId === start.pointerId && end(), { signal })
  window.addEventListener('blur', end, { signal })
}
