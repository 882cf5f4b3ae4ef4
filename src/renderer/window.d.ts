import type { KnobloopApi } from '../preload/api'

declare global {
  interface Window {
    readonly knobloop: KnobloopApi
  }
}
