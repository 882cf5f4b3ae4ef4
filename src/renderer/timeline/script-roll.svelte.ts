import { session } from '../state/session.svelte'
import { ScriptHistory } from './script-history'

/** Listens from the start, so that the roll is already full when it is first shown. */
class ScriptRollState {
  history = $state.raw(new ScriptHistory())
  end = $state(-Infinity)

  constructor() {
    session.scriptEvents.listen((events) => {
      for (const event of events) this.history.add(event)
      this.end = this.history.end
    })
    session.replaced.listen(() => {
      this.history = new ScriptHistory()
      this.end = -Infinity
    })
  }
}

export const scriptRoll = new ScriptRollState()
