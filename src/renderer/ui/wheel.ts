type Scroll = Pick<WheelEvent, 'deltaX' | 'deltaY'>

/** A mouse's notch is this far or further. A trackpad sends many events of a few pixels. */
const STEP_PIXELS = 40

/** In pixels, upwards. Shift turns a wheel sideways on most systems. */
export function wheelDistance({ deltaX, deltaY }: Scroll): number {
  return -(deltaY || deltaX)
}

/** For a control that moves in steps. The function gives 0 until the wheel has gone far enough for one, then the distance. */
export function gatherWheel(): (event: Scroll) => number {
  let gathered = 0
  return (event) => {
    const distance = wheelDistance(event)
    const total = Math.abs(distance) < STEP_PIXELS ? gathered + distance : distance
    gathered = Math.abs(total) < STEP_PIXELS ? total : 0
    return total - gathered
  }
}
