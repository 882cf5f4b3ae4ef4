import type { Destination } from '../../core/model/destination'
import { joinValue } from '../../core/model/hardware/named-control'
import { controlNames } from '../../core/model/named-lanes'
import { portOfTarget, type ControlTarget } from '../../core/model/pattern/target'
import { sceneValues, type Scene } from '../../core/model/set/scene'
import { controlKey, controlView, type ControlView } from '../hardware/control-view'
import { session } from '../state/session.svelte'

export interface HeldKnob {
  readonly control: ControlView
  readonly value: number
  /** Two, if it is a control of 14 bits. */
  readonly targets: readonly ControlTarget[]
}

/** A scene's values as the user knows them, with the two bytes of a device's named control joined. */
export function heldKnobs(scene: Scene): HeldKnob[] {
  const { midi } = session.set
  const stored = sceneValues(scene).map(({ target, value }) => {
    const to: Destination = { kind: 'port', port: portOfTarget(target) ?? '', midiChannel: null }
    return { target, value, to, key: controlKey(target, to) }
  })
  const byKey = new Map(stored.map((each) => [each.key, each]))
  return stored.flatMap((each) => {
    const { target, value, to } = each
    const control = controlView(target, to)
    const named = controlNames(midi, to)(target)
    if (!named?.fine) return { control, value, targets: [target] }
    const [high, low] = [named.coarse, named.fine].map((byte) => byKey.get(controlKey(byte, to)))
    if (each !== (high ?? low)) return []
    return {
      control,
      value: joinValue(named, high?.value, low?.value),
      targets: [high, low].flatMap((byte) => byte?.target ?? []),
    }
  })
}
