import { actionOf, commandsOf, type ActionTarget } from '../../model/contract/actions'
import type { EngineContext } from '../../model/contract/context'
import type { Subject } from '../../model/set/action'
import { liveSubject, perform, playedSubject, type Button } from './button'
import { Footswitch } from './footswitch'

export function actionButton(context: EngineContext, target: ActionTarget): Button {
  const action = actionOf(target)
  const { light, release, tap } = action
  const subject = (): Subject => playedSubject(context, target)
  const isLit = light && (() => light(liveSubject(context, target)))
  if (action.footswitch) return Object.assign(new Footswitch(context, () => subject().number), { isLit })
  let pressedSlot: number | undefined
  return {
    press() {
      pressedSlot = subject().number
      for (const command of commandsOf(action, subject())) perform(context, command)
    },
    // Another slot may have been selected while the button was down.
    release: release && (() => perform(context, release({ ...subject(), slot: pressedSlot }))),
    tap: tap && (() => perform(context, tap(subject()))),
    isLit,
  }
}

export function scriptKeyButton(context: EngineContext, number: number): Button {
  return {
    press: () => perform(context, { type: 'script.key', number, pressed: true }),
    release: () => perform(context, { type: 'script.key', number, pressed: false }),
  }
}
