import { readdirSync, readFileSync } from 'node:fs'
import { readProfile } from '../../src/core/formats/native/profile-file'

const FOLDER = 'resources/profiles'
export const texts = readdirSync(FOLDER).map((name) => readFileSync(`${FOLDER}/${name}`, 'utf8'))
export const read = (text: string) => readProfile(new TextEncoder().encode(text))
export const BUILT_IN = texts.map((text) => ({ ...read(text), builtIn: true }))

const note = (number: number) => [0x90, number]
const cc = (number: number) => [0xb0, number]
const named = (names: string, first: number, control: typeof note) =>
  Object.fromEntries(names.split(' ').map((name, index) => [name, control(first + index)]))

const HUES = { 1: 'dim', 3: 'white', 5: 'red', 13: 'yellow', 21: 'green', 45: 'blue', 49: 'purple' }

const launchpad = (id: string) => ({
  pad: (column: number, row: number) => note(10 * (9 - row) + column),
  side: (row: number) => cc(10 * (9 - row) + 9),
  buttons: named('up down left right play fill delete shift', 91, cc),
  mode: `F0 00 20 29 02 ${id} 0E`,
  look: (value: number, channel: number) => ['', 'flashing ', 'pulsing '][channel] + (HUES[value] ?? 'dim'),
})
const apcPad = (column: number, row: number) => note(8 * (8 - row) + column - 1)

/** Each as its maker describes it, and not as its profile does. Columns and rows count from 1, at the top left. */
export const MODELS = {
  'Launchpad X': { ...launchpad('0C'), port: 'Launchpad X LPX MIDI Out' },
  'Launchpad Mini MK3': { ...launchpad('0D'), port: 'Launchpad Mini MK3 LPMiniMK3 MI' },
  'APC mini mk2': {
    port: 'APC mini mk2 Control',
    pad: apcPad,
    side: (row: number) => note(111 + row),
    buttons: { ...named('play fill delete undo up down left right', 100, note), shift: note(122) },
    look: (value: number, channel: number) =>
      (channel > 10 ? 'flashing ' : channel > 6 ? 'pulsing ' : '') +
      (channel < 6 ? 'dim' : (HUES[value] ?? 'dim')),
  },
  'APC mini': {
    port: 'APC MINI',
    pad: apcPad,
    side: (row: number) => note(81 + row),
    buttons: { ...named('up down left right play fill delete undo', 64, note), shift: note(98) },
    look: (value: number) => (value % 2 ? '' : 'flashing ') + ['green', 'red', 'yellow'][(value - 1) >> 1],
  },
}

/** The lights of a controller, which it is told of by `receive`. */
export class Surface {
  isInProgrammerMode = false
  private readonly lit = new Map<string, [value: number, channel: number]>()

  constructor(readonly model: (typeof MODELS)[keyof typeof MODELS]) {}

  receive(bytes: readonly number[]) {
    const [status, number, value] = bytes
    if (status === 0xf0) {
      const text = Buffer.from(bytes).toString('hex').toUpperCase()
      if (text.startsWith(this.model.mode?.replaceAll(' ', ''))) this.isInProgrammerMode = bytes.at(-2) === 1
      return
    }
    if (status >> 4 === 0xa || (this.model.mode && !this.isInProgrammerMode)) return
    const control = String([status < 0xb0 ? 0x90 : 0xb0, number])
    if (value === 0 || status < 0x90) this.lit.delete(control)
    else this.lit.set(control, [value, status & 0x0f])
  }

  /** Such as "flashing green". */
  colour(control: number[]) {
    const lit = this.lit.get(String(control))
    return lit ? this.model.look(...lit) : 'dark'
  }

  get litCount() {
    return this.lit.size
  }
}
