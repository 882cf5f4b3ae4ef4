import { viewOf } from '../bytes'
import { decodeLossily } from '../text'
import type { SamplerHints } from './audio-file'

/** Long enough for any loop tag, and not for a picture. */
const LONGEST_TAG = 40

/** The loop in a Vorbis comment, which FLAC has too: LOOPSTART with LOOPLENGTH or LOOPEND, as game music has it. */
export function commentHints(comment: Uint8Array): SamplerHints {
  const numbers = new Map<string, number>()
  const lengthAt = (offset: number): number =>
    offset + 4 <= comment.length ? viewOf(comment).getUint32(offset, true) : 0
  // The writer's name and the count of tags come first. Each text has its length before it.
  for (let offset = 8 + lengthAt(0); lengthAt(offset) > 0; offset += 4 + lengthAt(offset)) {
    const tag = comment.subarray(offset + 4, offset + 4 + Math.min(lengthAt(offset), LONGEST_TAG))
    const [, name, value] = /^LOOP_?(START|LENGTH|END)=\s*(\d+)\s*$/i.exec(decodeLossily(tag)) ?? []
    if (name) numbers.set(name.toUpperCase(), Number(value))
  }
  const start = numbers.get('START')
  if (start === undefined) return {}
  return { loop: { start, end: numbers.get('END') ?? start + (numbers.get('LENGTH') ?? Infinity) } }
}
