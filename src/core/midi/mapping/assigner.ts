import type { EngineContext } from '../../model/contract/context'
import { isDataEntry, isSelector } from '../../model/midi/message'
import { targetKey } from '../../model/pattern/target'
import {
  DEFAULT_MAPPING_OPTIONS,
  MAX_MAPPINGS,
  type Mapping,
  type MappingSource,
} from '../../model/set/mapping'
import { declaredIn } from '../../model/set/declared'
import type { Timer } from '../../time/timer-queue'
import { isCommandCc, type ControlInput } from './control-input'
import { detectSweep, isFrom, isSameControl } from './detect'
import { EncoderWatch } from './encoder-watch'
import { describeSource, describeTarget } from './labels'
import { LowByteWatch } from './low-byte-watch'
import type { Mapper } from './mapper'
import { PlayingStyle } from './playing-style'
import { isRelative } from './sources'
import { mappingTargetFor, mappingTargetKey } from './targets'

/** A message waits this long for those that would show it to be a knob's. After that it is played as it came. */
const HOLD_SECONDS = 0.2
/** Messages further apart than this are not one turn. */
const TURN_SECONDS = 1
const MESSAGES_WEIGHED = 8
/** OSC has no end of addresses, and each message is compared with these. */
const MOST_REMEMBERED = { candidates: 64, settled: 256 }

/** A control that may turn out to be a knob. */
interface Candidate {
  heard: ControlInput[]
  readonly held: { readonly input: ControlInput; readonly play: () => void }[]
  timer?: Timer
}

/** Gives a knob that nothing listens to the next free on-screen knob. It owns the controls that are being weighed. */
export class Assigner {
  private candidates: Candidate[] = []
  /** The knobs that have been dealt with. One whose mapping was undone is not taken again. */
  private settled: MappingSource[] = []
  private readonly styles = new Map<string, PlayingStyle>()
  private readonly encoders: EncoderWatch
  private readonly lowBytes: LowByteWatch

  constructor(
    private readonly context: EngineContext,
    private readonly mapper: Mapper,
    private readonly inputs: () => readonly string[],
  ) {
    this.encoders = new EncoderWatch(context, mapper)
    this.lowBytes = new LowByteWatch(context, mapper, (source) => {
      // Its high byte is being held back as another control's.
      for (const { heard, held } of this.candidates) if (isFrom(source, heard[0]!)) held.length = 0
    })
  }

  /** Sees every message ahead of the mappings. */
  observe(input: ControlInput): void {
    this.encoders.observe(input)
    this.lowBytes.observe(input)
    // A selector that is followed by a value did select something.
    if (input.kind === 'nrpn' || input.kind === 'rpn' || (input.kind === 'cc' && isDataEntry(input.number)))
      this.candidates = this.candidates.filter(
        ({ heard }) => heard[0]!.kind !== 'cc' || !isSelector(heard[0]!.number),
      )
  }

  /** Takes a message that no mapping has used. Returns whether it has kept it; if so it may `play` it later. */
  consume(input: ControlInput, play?: () => void): boolean {
    const { clock } = this.context
    const mayBeKnob = this.styleOf(input.port).observe(input)
    // What sets a note or a program up has to be there before it.
    if (input.kind === 'note' || input.kind === 'program') this.release(input.port)
    const mayAssign = mayBeKnob && this.mayAssign(input)
    const isReserved = isCommandCc(this.context, input)
    if (!(mayAssign || isReserved) || this.settled.some((source) => isFrom(source, input))) return false

    const candidate = this.candidateOf(input)
    const source = detectSweep(candidate.heard)
    // A command that is sent again and again would pass for an encoder.
    if (source && !(isReserved && isRelative(source.encoding)))
      return this.settle(candidate, source, mayAssign)
    if (!play || !mayAssign) return false
    candidate.held.push({ input, play })
    candidate.timer ??= clock.at(clock.now + HOLD_SECONDS, () => this.playHeld(candidate))
    return true
  }

  /** Plays what is being held back from a device. */
  release(port: string): void {
    for (const candidate of this.candidates) if (candidate.heard[0]!.port === port) this.playHeld(candidate)
  }

  /** Another set has been opened. */
  reset(): void {
    for (const { timer } of this.candidates) timer?.cancel()
    this.candidates = []
    this.settled = []
  }

  private mayAssign({ port, midiChannel, kind, number }: ControlInput): boolean {
    const { set, hands } = this.context
    if (kind === 'osc') return set.midi.autoAssign && !this.context.scriptHearsOsc
    if (!set.midi.autoAssign || hands.destinationOf(port, midiChannel)?.kind === 'port') return false
    const isOnScreen = set.knobs.some((knob) => targetKey(knob) === `${kind}:${midiChannel}:${number}`)
    return !isOnScreen && !this.context.scriptHearsMidi
  }

  private candidateOf(input: ControlInput): Candidate {
    this.candidates = this.candidates.filter(
      ({ heard, timer }, index, { length }) =>
        timer ||
        (input.time - heard.at(-1)!.time <= TURN_SECONDS && index >= length - MOST_REMEMBERED.candidates),
    )
    let candidate = this.candidates.find(({ heard }) => isSameControl(heard[0]!, input))
    if (!candidate) this.candidates.push((candidate = { heard: [], held: [] }))
    candidate.heard = [...candidate.heard, input].slice(-MESSAGES_WEIGHED)
    return candidate
  }

  private settle(candidate: Candidate, source: MappingSource, mayAssign: boolean): boolean {
    const { context } = this
    const last = candidate.heard.at(-1)!
    const name = describeSource(source)
    this.candidates = this.candidates.filter((other) => other !== candidate)
    this.settled = [...this.settled, source].slice(-MOST_REMEMBERED.settled)
    const number = mayAssign ? this.freeKnob(last.port) : undefined
    if (number === undefined) {
      this.playHeld(candidate)
      const cause = mayAssign
        ? `All eight knobs are taken, so ${name} has none.`
        : `MIDI reserves ${name} for commands, so a knob that sends it is not passed on as it is.`
      context.notify({ level: 'info', text: `${cause} To use it, map it in Learn mode (L).` })
      return false
    }

    const mapping: Mapping = {
      ...DEFAULT_MAPPING_OPTIONS,
      source,
      target: { kind: 'knob', number },
      automatic: true,
    }
    context.editSet(`Assign ${name}`, { mappings: [...context.set.mappings, mapping] })
    const turned = describeTarget(mappingTargetFor(context.set.knobs[number - 1]!)!, declaredIn(context.set))
    context.notify({ level: 'info', text: `${name} now turns knob ${number}, ${turned}. Undo frees it.` })
    this.encoders.add(mapping, candidate.heard)
    this.lowBytes.add(mapping, candidate.heard)
    candidate.timer?.cancel()
    for (const input of [...candidate.held.map((held) => held.input), last]) this.mapper.consume(input)
    return true
  }

  /** The first that no controller which is plugged in has; failing that, the first that this one has not. */
  private freeKnob(port: string): number | undefined {
    const { knobs, mappings } = this.context.set
    if (mappings.length >= MAX_MAPPINGS) return undefined
    const freeOf = (ports: readonly string[]): number | undefined => {
      const taken = this.mapper
        .all()
        .filter(({ mapping: { source } }) => source.port === null || ports.includes(source.port))
        .map(({ mapping }) => mappingTargetKey(mapping.target))
      const index = knobs.findIndex(
        (knob, index) =>
          knob.kind !== 'field' && !taken.includes(`knob:${index + 1}`) && !taken.includes(targetKey(knob)),
      )
      return index < 0 ? undefined : index + 1
    }
    return freeOf([port, ...this.inputs()]) ?? freeOf([port])
  }

  private playHeld(candidate: Candidate): void {
    candidate.timer?.cancel()
    candidate.timer = undefined
    for (const { play } of candidate.held.splice(0)) play()
  }

  private styleOf(port: string): PlayingStyle {
    if (!this.styles.has(port)) this.styles.set(port, new PlayingStyle())
    return this.styles.get(port)!
  }
}
