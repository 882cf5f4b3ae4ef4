import type { Rectangle } from 'electron'
import { clamp } from '../../core/util/numbers'

/** With its frame. A 1080p screen at 150 % leaves about 1280 by 650 beside the taskbar. */
export const MIN_WINDOW = { width: 1024, height: 640 }
const USUAL_WINDOW = { width: 1360, height: 880 }

/** Where the window was, moved wholly on to a screen that is still there. The first work area is the main one. */
export function placeWindow(remembered: Rectangle | null, workAreas: readonly Rectangle[]): Rectangle {
  const home = remembered && workAreas.find((area) => holdsCentre(area, remembered))
  const area = home ?? workAreas[0]!
  const size = remembered ?? USUAL_WINDOW
  const width = Math.max(MIN_WINDOW.width, Math.min(size.width, area.width))
  const height = Math.max(MIN_WINDOW.height, Math.min(size.height, area.height))
  const spareX = Math.max(0, area.width - width)
  const spareY = Math.max(0, area.height - height)
  const x = home ? clamp(remembered.x, area.x, area.x + spareX) : area.x + Math.round(spareX / 2)
  const y = home ? clamp(remembered.y, area.y, area.y + spareY) : area.y + Math.round(spareY / 2)
  return { x, y, width, height }
}

function holdsCentre(area: Rectangle, window: Rectangle): boolean {
  const x = window.x + window.width / 2 - area.x
  const y = window.y + window.height / 2 - area.y
  return x >= 0 && x < area.width && y >= 0 && y < area.height
}
