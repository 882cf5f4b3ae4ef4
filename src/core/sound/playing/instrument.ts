import { BlockProcessor } from '../dsp/block-processor'
import { beginRamps, Ramp } from '../dsp/ramp'
import { advanceSettings, type Setting } from '../dsp/settings'
import { SlowWave } from '../dsp/slow-wave'
import type { StereoBuffer } from '../dsp/stereo-buffer'
import { BLOCK } from '../kernels/layout'
import type { InstrumentDesign } from '../voices/tone-generator'
import { NoteInput } from './note-input'
import { Polyphony } from './polyphony'

interface Buses {
  readonly dry: StereoBuffer
  readonly delay: StereoBuffer
  readonly reverb: StereoBuffer
}

// Instruments render one after another, so they can share these.
const MID = new Float64Array(BLOCK)
const SIDE = new Float64Array(BLOCK)
const LEFT = new Float64Array(BLOCK)
const RIGHT = new Float64Array(BLOCK)

/** An instrument's voices and its strip of the mixer. */
export class Instrument extends BlockProcessor {
  readonly noteInput: NoteInput
  readonly settings: readonly Setting[]
  /** The highest level in the last `process`. */
  peak = 0
  private readonly polyphony: Polyphony
  private readonly tremolo: SlowWave
  private readonly leftGain = new Ramp()
  private readonly rightGain = new Ramp()
  private readonly dry = new Ramp()
  private readonly delay = new Ramp()
  private readonly reverb = new Ramp()
  private readonly ramps = [this.leftGain, this.rightGain, this.dry, this.delay, this.reverb]

  constructor(
    private readonly design: InstrumentDesign,
    private readonly buses: Buses,
    sampleRate: number,
  ) {
    super()
    this.settings = Object.values(design.settings)
    this.tremolo = new SlowWave(sampleRate)
    this.polyphony = new Polyphony(design, sampleRate)
    this.noteInput = new NoteInput(this.polyphony, sampleRate)
  }

  get voiceCount(): number {
    return this.polyphony.voices.count
  }

  /** Adds to the buses. */
  process(frames: number): void {
    this.peak = 0
    if (this.voiceCount === 0) return
    if (!this.awake) this.wake()
    this.advance(0, frames)
  }

  protected tick(first: boolean): void {
    const { voices } = this.polyphony
    advanceSettings(this.settings, first)
    this.noteInput.endDueNotes()
    this.polyphony.freeFinishedVoices()
    this.awake = voices.count > 0
    for (let index = 0; index < voices.count; index++) voices.at(index).update(BLOCK)
    this.aimMixer(first)
  }

  private aimMixer(first: boolean): void {
    const { settings, tremolo } = this.design
    const frames = first ? 0 : BLOCK
    let swing = 0
    if (tremolo) {
      if (first) this.tremolo.phase = 0
      this.tremolo.hertz = tremolo.rate.value
      this.tremolo.advance(frames)
      swing = tremolo.depth.value * this.tremolo.value
    }
    const pan = settings.pan.value
    const level = settings.level.value / Math.sqrt((1 + pan * pan) * (1 + swing * swing))
    this.leftGain.target = level * (1 - pan) * (1 - swing)
    this.rightGain.target = level * (1 + pan) * (1 + swing)
    this.dry.target = settings.dry.value
    this.delay.target = settings.delay.value
    this.reverb.target = settings.reverb.value
    beginRamps(this.ramps, frames)
  }

  protected run(start: number, end: number): void {
    const { voices } = this.polyphony
    const frames = end - start
    for (let index = 0; index < voices.count; index++) {
      const voice = voices.at(index)
      if (voice.fresh) voice.update(this.untilTick)
      voice.generator.render(frames, this.untilTick)
    }
    this.design.finish?.(frames, this.untilTick)
    for (let i = 0; i < frames; i++) MID[i] = SIDE[i] = 0
    for (let index = 0; index < voices.count; index++) voices.at(index).mixInto(MID, SIDE, frames)
    this.place(frames)
    send(this.dry, this.buses.dry, start, frames)
    send(this.delay, this.buses.delay, start, frames)
    send(this.reverb, this.buses.reverb, start, frames)
    this.noteInput.frame += frames
  }

  private place(frames: number): void {
    let leftGain = this.leftGain.value
    let rightGain = this.rightGain.value
    let { peak } = this
    for (let i = 0; i < frames; i++) {
      const left = (LEFT[i] = (MID[i]! - SIDE[i]!) * (leftGain += this.leftGain.step))
      const right = (RIGHT[i] = (MID[i]! + SIDE[i]!) * (rightGain += this.rightGain.step))
      if (Math.abs(left) > peak) peak = Math.abs(left)
      if (Math.abs(right) > peak) peak = Math.abs(right)
    }
    this.leftGain.value = leftGain
    this.rightGain.value = rightGain
    this.peak = peak
  }
}

function send(amount: Ramp, { left, right }: StereoBuffer, start: number, frames: number): void {
  if (amount.isZero) return
  const { step } = amount
  let gain = amount.value
  for (let i = 0; i < frames; i++) {
    gain += step
    left[start + i]! += gain * LEFT[i]!
    right[start + i]! += gain * RIGHT[i]!
  }
  amount.value = gain
}
