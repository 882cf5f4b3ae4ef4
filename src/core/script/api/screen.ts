import type { ScreenPicture } from '../../model/contract/screen'
import type { HostFunctions } from './arguments'

/** Of a screen that is never cleared, the oldest marks are forgotten beyond this much JSON. */
const MAX_LENGTH = 256 * 1024

/** The host's side of `screen`. It keeps the marks as the script wrote them, and only the window reads them. */
export class Screen {
  /** Null until the script has shown something. */
  picture: ScreenPicture | null = null
  wantsRedraw = false
  private length = 0

  readonly functions: HostFunctions = {
    'screen.requestRedraw': () => void (this.wantsRedraw = true),
    'screen.update': (given, clears) => {
      const marks = String(given)
      if (clears) this.length = 0
      else if (marks === '[]') return
      const picture = [...(clears ? [] : (this.picture ?? [])), marks]
      this.length += marks.length
      while (this.length > MAX_LENGTH && picture.length > 1) this.length -= picture.shift()!.length
      this.picture = picture
    },
  }

  reset(): void {
    this.picture = null
    this.wantsRedraw = false
    this.length = 0
  }
}
