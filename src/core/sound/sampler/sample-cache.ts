import type { Sample } from '../../model/sound/sampled'
import type { KernelExports } from '../kernels/kernels'
import { CACHE_PAGE_BYTES, CACHE_PAGES, ZONE_CACHE } from '../kernels/layout'

const pagedSamples = new WeakMap<Sample['frames'], PagedSample>()
let pagesNumbered = 0

/** A sample's bytes, as pages whose numbers no other sample has. */
export class PagedSample {
  readonly bytes: DataView
  readonly byteLength: number
  /** 2 for 16-bit frames, and 4 for floats. */
  readonly frameBytes: number
  readonly firstPage = pagesNumbered

  private constructor({ buffer, byteOffset, byteLength, BYTES_PER_ELEMENT }: Sample['frames']) {
    this.bytes = new DataView(buffer, byteOffset, byteLength)
    this.byteLength = byteLength
    this.frameBytes = BYTES_PER_ELEMENT
    pagesNumbered += Math.ceil(byteLength / CACHE_PAGE_BYTES)
  }

  /** It is made at the sample's first note. */
  static of(frames: Sample['frames']): PagedSample {
    if (!pagedSamples.has(frames)) pagedSamples.set(frames, new PagedSample(frames))
    return pagedSamples.get(frames)!
  }
}

/**
 * Samples stay outside the kernel's memory, since copying one there whole would stall the sound. A page is copied when
 * it is played, and stays for the next turn of its loop or the next note, until another takes its place.
 */
export class SampleCache {
  private readonly fillWindow: KernelExports['fillWindow']
  private readonly memory: DataView
  /** The number of the page in each place. */
  private readonly pages = new Int32Array(CACHE_PAGES).fill(-1)

  constructor({ fillWindow, memory }: KernelExports) {
    this.fillWindow = fillWindow
    this.memory = new DataView(memory.buffer)
  }

  /** Writes frames as floats, from the address `to` on, but none past the end of a page. Returns how many. */
  fetch(sample: PagedSample, from: number, to: number, most: number): number {
    const { frameBytes } = sample
    const byte = from * frameBytes
    const within = byte & (CACHE_PAGE_BYTES - 1)
    const start = byte - within
    const page = (sample.firstPage + start / CACHE_PAGE_BYTES) | 0
    const place = page & (CACHE_PAGES - 1)
    const address = ZONE_CACHE + place * CACHE_PAGE_BYTES
    if (this.pages[place] !== page) {
      this.pages[place] = page
      copy(sample.bytes, start, this.memory, address, Math.min(CACHE_PAGE_BYTES, sample.byteLength - start))
    }
    const count = Math.min(most, (CACHE_PAGE_BYTES - within) >> (frameBytes >> 1))
    this.fillWindow(address + within, to, count, frameBytes)
    return count
  }

  /** Writes silence, from one address up to another. */
  clear(from: number, to: number): void {
    for (; from < to; from += 4) this.memory.setInt32(from, 0)
  }
}

/** An even `count` of bytes. `set` would need a new subarray each time. */
function copy(source: DataView, from: number, memory: DataView, at: number, count: number): void {
  const end = (at + count) | 0
  for (; ((at + 16) | 0) <= end; at = (at + 16) | 0, from = (from + 16) | 0) {
    memory.setInt32(at, source.getInt32(from, true), true)
    memory.setInt32((at + 4) | 0, source.getInt32((from + 4) | 0, true), true)
    memory.setInt32((at + 8) | 0, source.getInt32((from + 8) | 0, true), true)
    memory.setInt32((at + 12) | 0, source.getInt32((from + 12) | 0, true), true)
  }
  for (; at < end; at += 2, from += 2) memory.setInt16(at, source.getInt16(from, true), true)
}
