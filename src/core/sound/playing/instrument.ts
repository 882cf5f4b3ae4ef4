import { BlockProcessor } from '../dsp/block-processor'
import { advanceParameters, type SmoothedParameter } from '../dsp/smoothed-parameter'
import { SlowWave } from '../dsp/waves'
import { BLOCK } from '../kernels/layout'
import type { InstrumentDesign } from '../voices/tone-generator'
import { NoteInput } from './note-input'
import type { Playable } from './playable'
import { Polyphony } from './polyphony'
import { MID, SIDE, Strip, type Buses } from './strip'

/** A synthesiser's voices and its strip of the mixer. */
export class Instrument extends BlockProcessor implements Playable {
  readonly noteInput: NoteInput
  readonly settings: readonly SmoothedParameter[]
  readonly strip: Strip
  private readonly polyphony: Polyphony
  private readonly tremolo: SlowWave

  constructor(
    private readonly design: InstrumentDesign,
    buses: Buses,
    sampleRate: number,
  ) {
    super()
    this.settings = Object.values(design.settings)
    this.strip = new Strip(design.settings, buses)
    this.tremolo = new SlowWave(sampleRate)
    this.polyphony = new Polyphony(design, sampleRate)
    this.noteInput = new NoteInput(this.polyphony, sampleRate)
  }

  get voiceCount(): number {
    return this.polyphony.voices.count
  }

  grow(): boolean {
    return this.polyphony.voices.grow()
  }

  process(frames: number): void {
    this.strip.peak = 0
    if (this.voiceCount === 0) return
    if (!this.awake) this.wake()
    this.advance(0, frames)
  }

  protected tick(first: boolean): void {
    const { voices } = this.polyphony
    advanceParameters(this.settings, first)
    this.noteInput.endDueNotes()
    this.polyphony.freeFinishedVoices()
    this.awake = voices.count > 0
    for (let index = 0; index < voices.count; index++) voices.at(index).update(BLOCK)
    this.aimMixer(first)
  }

  private aimMixer(first: boolean): void {
    const { tremolo } = this.design
    const frames = first ? 0 : BLOCK
    if (tremolo) {
      if (first) this.tremolo.phase = 0
      this.tremolo.hertz = tremolo.rate.value
      this.tremolo.advance(frames)
      this.strip.swing = tremolo.depth.value * this.tremolo.value
    }
    this.strip.aim(frames)
  }

  protected run(start: number, end: number): void {
    const { voices } = this.polyphony
    const frames = end - start
    for (let index = 0; index < voices.count; index++) {
      const voice = voices.at(index)
      if (voice.fresh) voice.update(this.untilTick)
      voice.generator.render(frames, this.untilTick, voice.tone)
    }
    this.design.finish?.(frames, this.untilTick)
    if (this.design.takeMix) this.design.takeMix(MID, SIDE, frames, this.untilTick)
    else this.mixVoices(frames)
    this.strip.mix(start, frames)
    this.noteInput.frame += frames
  }

  private mixVoices(frames: number): void {
    const { voices } = this.polyphony
    for (let i = 0; i < frames; i++) MID[i] = SIDE[i] = 0
    for (let index = 0; index < voices.count; index++) {
      const voice = voices.at(index)
      voice.generator.afterKernels?.(frames)
      voice.mixInto(MID, SIDE, frames)
    }
  }
}
