import type { Timer } from '../../../core/time/timer-queue'
import type { EngineContext } from '../../../core/model/contract/context'
import { isStoredController, type EngineEvent, type Emitter } from '../../../core/model/events/events'
import { DRUM_CHANNEL } from '../../../core/model/transpose'
import { STATUS, type MidiBytes } from '../../../core/model/midi/message'
import { findInstrument, isKit } from '../../../core/model/sound/instruments'
import { pitchOfFrequency } from '../../../core/model/sound/tuning'
import { clamp } from '../../../core/util/numbers'

type ScriptNoteEvent = Extract<EngineEvent, { type: 'note' }>

/** Sends everything that is played as MIDI to one port, whatever its destination, and the script's notes too. */
export function sendEverythingTo(port: string, engine: EngineContext): void {
  const sounding = new Map<string, { from: Emitter; noteOff: MidiBytes; timer: Timer }>()
  const send = (from: Emitter, bytes: MidiBytes): void =>
    engine.emit(from, { type: 'midi', to: { kind: 'port', port, midiChannel: null }, bytes })

  function end(key: string): void {
    const note = sounding.get(key)
    if (!note) return
    sounding.delete(key)
    note.timer.cancel()
    send(note.from, note.noteOff)
  }

  function begin({ from, time, instrument, frequency, amplitude, duration }: ScriptNoteEvent): void {
    const channel = isKit(findInstrument(engine.set.instruments, instrument)) ? DRUM_CHANNEL - 1 : 0
    const pitch = clamp(Math.round(pitchOfFrequency(frequency)), 0, 127)
    const key = `${channel}:${pitch}`
    end(key)
    send(from, [STATUS.noteOn | channel, pitch, clamp(Math.round(amplitude * 127), 1, 127)])
    const timer = engine.clock.at(time + duration, () => end(key))
    sounding.set(key, { from, noteOff: [STATUS.noteOff | channel, pitch, 0], timer })
  }

  engine.events.listen((event) => {
    if (event.type === 'midi') {
      const goesThere = event.to.kind === 'port' && (event.to.port || engine.set.midi.mainOutput) === port
      if (!goesThere && !isStoredController(event)) send(event.from, event.bytes)
    } else if (event.type === 'note') {
      if (event.amplitude > 0) begin(event)
    } else if (event.type === 'release' || event.type === 'silence' || event.type === 'reset') {
      for (const [key, { from }] of sounding) if (event.type !== 'release' || from === event.from) end(key)
    }
  })
}
