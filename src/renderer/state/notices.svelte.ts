import type { Notice } from '../../core/model/contract/state'

const MOST_SHOWN = 4
/** An error stays until it is dismissed. */
const LIFETIME_MS = { info: 5000, warning: 12_000, error: null }

/** Owns the notices on screen, and when each goes. */
class Notices {
  shown = $state.raw<readonly Notice[]>([])

  add({ level, text }: Notice): void {
    const notice = { level, text }
    this.shown = [...this.shown.filter((other) => other.text !== text), notice].slice(-MOST_SHOWN)
    const lifetime = LIFETIME_MS[level]
    if (lifetime !== null) setTimeout(() => this.dismiss(notice), lifetime)
  }

  dismissAll(): void {
    this.shown = []
  }

  dismiss(notice: Notice): void {
    this.shown = this.shown.filter((other) => other !== notice)
  }
}

export const notices = new Notices()
