import type { ScriptOutput, Slide } from '../contract/context'
import type { ControlGesture, KeyGesture, ToneGesture } from '../pattern/gesture'
import type { Destination } from '../set/slot'
import type { SetStore } from '../set/store'
import type { SlotBank } from '../slots/bank'
import { Presence } from '../stage/presence'
import { routeTo } from '../stage/route'
import { fitChannel, type Slides } from '../stage/slides'
import type { Stage } from '../stage/stage'

/** Puts what the script plays on the stage, and offers it to the slots that record the script. */
export class ScriptPerformer implements ScriptOutput {
  private readonly presence: Presence
  private hasTones = false

  constructor(
    private readonly stage: Stage,
    private readonly bank: SlotBank,
    private readonly slides: Slides,
    private readonly store: SetStore,
  ) {
    this.presence = new Presence(stage, 'script')
  }

  tone(tone: ToneGesture): void {
    const { instrument, frequency, amplitude, duration } = tone
    this.hasTones = true
    this.stage.emit('script', { type: 'note', instrument, frequency, amplitude, duration })
    this.bank.hearScript(tone)
  }

  play(to: Destination, gesture: KeyGesture | ControlGesture): void {
    const route = routeTo(to, this.store.set.midi.mainOutput)
    const group = JSON.stringify(to)
    this.bank.hearScript(gesture)
    if (gesture.type === 'control')
      this.presence.control(route, gesture.target, group).set(this.presence, gesture.value)
    else this.presence.key(route, gesture, group)
  }

  setChannel(name: string, given: number): void {
    const value = fitChannel(name, given)
    const channel = this.stage.channel(name)
    this.slides.end(name)
    this.bank.hearScript({ type: 'control', target: { kind: 'channel', name }, value })
    channel.set(this.presence, value)
  }

  slide(name: string, slide: Slide): void {
    this.slides.begin(name, slide)
  }

  endSlides(): void {
    this.slides.endAll()
  }

  release(): void {
    for (const note of this.presence.heldNotes())
      this.bank.hearScript({ ...note, type: 'noteOff', velocity: 0 })
    this.presence.releaseAll()
    if (this.hasTones) this.stage.emit('script', { type: 'release' })
    this.hasTones = false
  }
}
