export const META = 0xff
export const META_TYPE = {
  text: 0x01,
  trackName: 0x03,
  instrumentName: 0x04,
  lyric: 0x05,
  marker: 0x06,
  deviceName: 0x09,
  port: 0x21,
  endOfTrack: 0x2f,
  tempo: 0x51,
  signature: 0x58,
  sequencerSpecific: 0x7f,
} as const

/** A marker with this text gives a loop's exact end, which a release may come after. */
export const LOOP_END_MARKER = 'loopEnd'
export const MICROSECONDS_PER_MINUTE = 60_000_000
export const DEFAULT_MICROSECONDS_PER_BEAT = 500_000
