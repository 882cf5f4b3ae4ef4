/** For `oncontextmenu`: opens the `Popover` that stands beside the element. */
export function openMenuBeside(event: MouseEvent): void {
  const parent = (event.currentTarget as Element).parentElement!
  const open = (): void =>
    void setTimeout(() => parent.querySelector<HTMLElement>('[popovertarget]')?.click())
  event.preventDefault()
  // Except on Windows the button is still down, and its release would close the popover.
  if (event.buttons) addEventListener('pointerup', open, { once: true })
  else open()
}
