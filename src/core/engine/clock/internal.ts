import type { ClockKind } from './kind'

export const INTERNAL_CLOCK: ClockKind = {
  label: 'Internal',
  describe: () => ['internal', 'Knobloop keeps its own time.'],
  open: () => ({ state: 'internal', leader: null, close() {} }),
}
