import type { EngineContext } from '../../model/contract/context'
import { numberOf, OSC_PORT, oscAddressOf, type OscMessage } from '../../model/osc'
import { declaredIn } from '../../model/set/declared'
import { parameterNamed } from '../../model/sound/parameters'
import { TEMPO_PARAMETER } from '../../model/sound/script-params'
import { MAX_TEMPO, MIN_TEMPO } from '../../time/clock'
import { clamp } from '../../util/numbers'
import { excerpt } from '../../util/text'
import { perform } from '../mapping/button'

/** norns' manual has both spellings. */
const PARAM = /^\/params?\/(.+)$/
const REMOTE_CONTROLS = [1, 2, 3]
const MOST_STEPS = 1000
/** A channel that nothing declares comes into being when it is set, and is then saved with the set. */
const MOST_NEW_CHANNELS = 256
const COMPLAINT_SECONDS = 5

/** The addresses that need no mapping: `/param/NAME`, `/remote/key` and `/remote/enc`. */
export class NornsAddresses {
  private readonly newChannels = new Set<string>()
  private complainedAt = -Infinity

  constructor(private readonly context: EngineContext) {
    context.setOpened.listen(() => this.newChannels.clear())
  }

  /** Returns whether the address is one of them. */
  consume({ address, args }: OscMessage, time: number): boolean {
    const [first, second] = [numberOf(args[0]), numberOf(args[1])]
    const name = PARAM.exec(address)?.[1]
    if (name !== undefined) this.setChannel(name, first, time)
    else if (address !== '/remote/key' && address !== '/remote/enc') return false
    else if (first === undefined || second === undefined || !REMOTE_CONTROLS.includes(first))
      this.complain(`${address} takes 1, 2 or 3, and then a number.`)
    else if (address === '/remote/key')
      perform(this.context, { type: 'script.key', number: first, pressed: second !== 0 })
    else
      perform(this.context, {
        type: 'script.encoder',
        number: first,
        delta: clamp(second, -MOST_STEPS, MOST_STEPS),
      })
    return true
  }

  private setChannel(name: string, value: number | undefined, time: number): void {
    const { context } = this
    const parameter = parameterNamed(name, declaredIn(context.set))
    const play = (to: number): void =>
      context.hands.play(OSC_PORT, { type: 'control', target: { kind: 'channel', name }, value: to }, time)
    if (parameter?.param?.type === 'trigger') (value === 0 ? [] : [1, 0]).forEach(play)
    else if (value === undefined) this.complain(`/param/${excerpt(name)} takes a number.`)
    else if (name === TEMPO_PARAMETER)
      perform(context, { type: 'transport.tempo', bpm: clamp(value, MIN_TEMPO, MAX_TEMPO) })
    else if ((parameter && !oscAddressOf(name)) || this.mayAdd(name)) play(value)
    else this.complain(`The set has no channel called “${excerpt(name)}”.`)
  }

  /** A script can read a channel of any name. */
  private mayAdd(name: string): boolean {
    const isOfUse = oscAddressOf(name) || (this.context.set.script !== '' && name !== '__proto__')
    if (isOfUse && this.newChannels.size < MOST_NEW_CHANNELS) this.newChannels.add(name)
    return this.newChannels.has(name)
  }

  /** A fader with a wrong address sends it a hundred times a second. */
  private complain(text: string): void {
    const { now } = this.context.clock
    if (now - this.complainedAt < COMPLAINT_SECONDS) return
    this.complainedAt = now
    this.context.notify({ level: 'warning', text: `An OSC message was not used. ${text}` })
  }
}
