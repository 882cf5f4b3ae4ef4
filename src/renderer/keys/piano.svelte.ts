import { SvelteMap } from 'svelte/reactivity'
import { clamp } from '../../core/util/numbers'
import { session } from '../state/session.svelte'

/** One octave from C, on the home row and the row above it. */
export const PIANO_KEYS = [...'AWSEDFTGYHUJK'].map((letter) => `Key${letter}`)
const VELOCITY = 100
const HIGHEST_OCTAVE = 8

/** A key waits while the page draws, and is to be recorded where it was played. */
const ageOf = (event?: Event): number | undefined =>
  event && Math.max(0, performance.now() - event.timeStamp) / 1000

/** The computer keyboard as a piano. */
class Piano {
  octave = $state(4)
  /** A key is released on the pitch that it began with, whatever the octave is by then. */
  private readonly held = new SvelteMap<string, number>()

  get lowestPitch(): number {
    return (this.octave + 1) * 12
  }

  isHeld(code: string): boolean {
    return this.held.has(code)
  }

  press(code: string, event?: Event): void {
    if (this.held.has(code)) return
    const pitch = this.lowestPitch + PIANO_KEYS.indexOf(code)
    this.held.set(code, pitch)
    session.send({ type: 'hand.note', pitch, velocity: VELOCITY, age: ageOf(event) })
  }

  release(code: string, event?: Event): void {
    const pitch = this.held.get(code)
    if (pitch === undefined) return
    this.held.delete(code)
    session.send({ type: 'hand.note', pitch, velocity: 0, age: ageOf(event) })
  }

  releaseAll(): void {
    this.held.clear()
    session.send({ type: 'hand.release' })
  }

  shiftOctave(step: number): void {
    this.octave = clamp(this.octave + step, 0, HIGHEST_OCTAVE)
  }
}

export const piano = new Piano()
