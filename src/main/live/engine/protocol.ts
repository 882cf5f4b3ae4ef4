import type { MessagePort } from 'node:worker_threads'
import type { Command } from '../../../core/model/contract/commands'
import type { AudioPacket } from '../../../core/model/events/events'
import type { Performance } from '../../../core/model/events/performance'
import type { Import } from '../../../core/model/contract/imports'
import type { OscSettings } from '../../../core/model/contract/osc-settings'
import type { Update } from '../../../core/model/contract/state'
import type { KnobSet } from '../../../core/model/set/set'
import type { PortConnection } from '../ports/protocol'
import type { PortDirection, PortChoice } from '../ports/system'
import type { ScoreEvent } from './score-player'

export type ToEngineThread =
  /** Commands arrive validated. */
  | { readonly type: 'command'; readonly command: Command }
  /** Stops everything and opens a set. Answered by `opened`; later updates are changes to this set. */
  | { readonly type: 'open'; readonly set: KnobSet }
  | { readonly type: 'import'; readonly what: Import }
  /** With `deferSetUp`: finds the ports and loads the interpreter, and does nothing else meanwhile. Send it before any music. */
  | { readonly type: 'setUp' }
  /** Asks for an audio packet that brings a new worklet up to date. With `pipe`, it and all later ones go to the relay. */
  | { readonly type: 'resetAudio'; readonly pipe?: string }
  /** Answered by an update with everything so far, then `flushed`. */
  | { readonly type: 'flush'; readonly id: number }
  /** Runs the commands at one instant, and falls silent for good exactly `seconds` later. */
  | { readonly type: 'playFor'; readonly commands: readonly Command[]; readonly seconds: number }
  /** For a bounce or a measurement, which plays to these outputs. Null ends it. Answered by `score`. */
  | { readonly type: 'playScore'; readonly score: Performance | null; readonly ports: readonly string[] }
  /** No command, so that nothing in a set can lead to it. */
  | { readonly type: 'osc'; readonly settings: OscSettings }
  /** From `EngineThread` itself. */
  | { readonly type: 'midiThread'; readonly change: MidiThreadChange }
  /** Releases every note, closes the ports and ends the thread. */
  | { readonly type: 'close' }

export type FromEngineThread =
  | { readonly type: 'opened' }
  | { readonly type: 'update'; readonly update: Update }
  | { readonly type: 'audio'; readonly packet: AudioPacket }
  | { readonly type: 'score'; readonly event: ScoreEvent }
  | { readonly type: 'flushed'; readonly id: number }
  /** The time of `playFor` is up, and its last update has been sent. */
  | { readonly type: 'finished' }
  /** For `EngineThread` itself. */
  | ({ readonly type: 'startPortThread' } & PortThreadId)
  /** A failure that the thread has outlived. */
  | { readonly type: 'log'; readonly line: string }

/** The engine numbers the threads of each direction from 0. A successor has the same number. */
export interface PortThreadId {
  readonly direction: PortDirection
  readonly thread: number
}

/** A MIDI thread has started, or has failed. */
export type MidiThreadChange =
  | { readonly type: 'watcher'; readonly messages: MessagePort }
  | { readonly type: 'watcherFailed'; readonly reason: string }
  | ({ readonly type: 'port'; readonly connection: PortConnection } & PortThreadId)
  | ({ readonly type: 'portFailed'; readonly reason: string } & PortThreadId)

export interface LiveOptions {
  /** A chosen output gets everything that is played as MIDI, whatever its destination, and the script's notes. */
  readonly ports?: PortChoice
  /** No audio packets are sent. */
  readonly silent?: boolean
  /** Leaves the ports and the script interpreter until `setUp`, so that the set can be shown sooner. */
  readonly deferSetUp?: boolean
  /** No script will run, so the interpreter, which costs more than all the rest, is not loaded. */
  readonly noScripts?: boolean
}

export interface EngineThreadData extends LiveOptions {
  readonly wakeup: SharedArrayBuffer
  readonly heartbeat: SharedArrayBuffer
}
