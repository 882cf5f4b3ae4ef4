import { STATUS, statusOf, type MidiBytes } from '../../../core/model/midi/message'
import { BEND_CENTRE, isPedal } from '../../../core/model/pattern/target'

// For each MIDI channel: a flag for each note, one for each CC, and one for the bend. Then one for the transport.
const NOTES = 0
const PEDALS = 128
const BEND = 256
const PER_CHANNEL = 257
const RUNNING = 16 * PER_CHANNEL

/**
 * What has been left sounding on one output, and whether its clock runs. It cannot be a `Held`, whose map would die
 * with the thread that sent the notes: this is a fixed table in shared memory, and `note` allocates nothing.
 */
export class Ledger {
  private readonly flags: Uint8Array

  constructor(readonly memory = new SharedArrayBuffer(RUNNING + 1)) {
    this.flags = new Uint8Array(memory)
  }

  note(bytes: MidiBytes): void {
    const status = statusOf(bytes)
    const channel = (bytes[0]! & 0x0f) * PER_CHANNEL
    const first = bytes[1] ?? 0
    const second = bytes[2] ?? 0
    if (status === STATUS.noteOn) this.flags[channel + NOTES + first] = second
    else if (status === STATUS.noteOff) this.flags[channel + NOTES + first] = 0
    else if (status === STATUS.cc) this.flags[channel + PEDALS + first] = second
    else if (status === STATUS.bend)
      this.flags[channel + BEND] = Number((first | (second << 7)) !== BEND_CENTRE)
    else if (status === STATUS.start || status === STATUS.continue) this.flags[RUNNING] = 1
    else if (status === STATUS.stop) this.flags[RUNNING] = 0
  }

  /** Whether the key of this note message is down. */
  isSounding(bytes: MidiBytes): boolean {
    return this.flags[(bytes[0]! & 0x0f) * PER_CHANNEL + NOTES + bytes[1]!] !== 0
  }

  /** The messages that end it all. */
  releases(): number[][] {
    const messages: number[][] = []
    this.flags.forEach((flag, index) => {
      if (flag === 0) return
      const channel = Math.floor(index / PER_CHANNEL)
      const place = index % PER_CHANNEL
      if (index === RUNNING) messages.push([STATUS.stop])
      else if (place === BEND) messages.push([STATUS.bend | channel, 0, BEND_CENTRE >> 7])
      else if (place < PEDALS) messages.push([STATUS.noteOff | channel, place, 0])
      else if (isPedal({ kind: 'cc', midiChannel: channel + 1, number: place - PEDALS }))
        messages.push([STATUS.cc | channel, place - PEDALS, 0])
    })
    return messages
  }
}
