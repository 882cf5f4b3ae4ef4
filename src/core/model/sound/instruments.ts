export const INSTRUMENTS = ['keys', 'bass', 'pad', 'drums'] as const
export type InstrumentName = (typeof INSTRUMENTS)[number]

/** What has a strip of the mixer, and can be a stem. */
export const STRIPS = [...INSTRUMENTS, 'input'] as const
export type StripName = (typeof STRIPS)[number]
