import type { ScriptOutput, Slide } from '../model/contract/context'
import type { ControlGesture, KeyGesture, ToneGesture } from '../model/pattern/gesture'
import type { Destination } from '../model/destination'
import { fitChannel } from '../model/sound/parameters'
import type { SlotBank } from './slots/bank'
import { DirectPerformer } from './router/direct-performer'
import { routeTo } from './router/route'
import type { Slides } from './router/slides'
import type { SlotEnvironment } from './slots/slot'

/** Takes what the script plays to the router, and offers it to the slots that record the script. */
export class ScriptPerformer implements ScriptOutput {
  private readonly performer: DirectPerformer
  private hasTones = false

  constructor(
    private readonly environment: SlotEnvironment,
    private readonly bank: SlotBank,
    private readonly slides: Slides,
  ) {
    this.performer = new DirectPerformer(environment.router, 'script')
  }

  tone(tone: ToneGesture): void {
    const { instrument, frequency, amplitude, duration } = tone
    this.hasTones = this.environment.alignment.scriptKeepsTime = true
    this.environment.router.emit('script', { type: 'note', instrument, frequency, amplitude, duration })
    this.bank.recordScript(tone)
  }

  play(to: Destination, gesture: KeyGesture | ControlGesture): void {
    const route = routeTo(to, this.environment.store.set.midi.mainOutput)
    if (gesture.type === 'noteOn') this.environment.alignment.scriptKeepsTime = true
    const group = JSON.stringify(to)
    this.bank.recordScript(gesture)
    if (gesture.type === 'control')
      this.performer.control(route, gesture.target, group).set(this.performer, gesture.value)
    else this.performer.key(route, gesture, group)
  }

  heardValue(name: string): number {
    return this.environment.router.heardValue(name, this.slides.valueOf(name))
  }

  setChannel(name: string, given: number): void {
    const value = fitChannel(name, given, this.environment.router.declared)
    const channel = this.environment.router.channel(name)
    this.slides.end(name)
    this.bank.recordScript({ type: 'control', target: { kind: 'channel', name }, value })
    channel.set(this.performer, value)
  }

  slide(name: string, slide: Slide): void {
    this.slides.begin(name, slide)
  }

  endSlides(): void {
    this.slides.endAll()
  }

  release(): void {
    for (const note of this.performer.heldNotes())
      this.bank.recordScript({ ...note, type: 'noteOff', velocity: 0 })
    this.performer.releaseAll()
    if (this.hasTones) this.environment.router.emit('script', { type: 'release' })
    this.hasTones = false
    this.environment.router.released.emit()
  }
}
