export const INSTRUMENTS = ['keys', 'bass', 'pad', 'drums'] as const
export type InstrumentName = (typeof INSTRUMENTS)[number]
