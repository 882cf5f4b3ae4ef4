import type { Kernel } from '../protocol'

/** What norns has and Knobloop has not. Any use of it says what to use instead. Runs inside the sandbox. */
export function installLeftOut({ libraries }: Kernel): void {
  const { Error, Object, Proxy } = globalThis
  const complaint = (name: string, advice: string) => (): never => {
    throw new Error(`Knobloop has no ${name}. ${advice}`)
  }
  const modules = {
    engine:
      "Play a note with schedule('keys', 0, seconds, amplitude, hertz), and set its sound with params.set",
    softcut: 'Drop a sound file on a slot to play it, and loop notes and knobs with pattern_time or a slot',
    crow: 'Use midi.connect() with a MIDI-to-CV interface',
    grid: 'Use midi.connect() with a pad controller: its pads send notes, and notes light them',
    arc: 'Use enc(n, delta), or add params and learn them to a controller’s knobs',
  }
  for (const [name, advice] of Object.entries(modules)) {
    const complain = complaint(name, advice)
    libraries[name] = new Proxy({}, { get: complain, set: complain })
  }
  for (const name of ['file_exists', 'file_size', 'scandir', 'make_dir', 'os_capture'])
    Object.defineProperty(libraries.util, name, {
      writable: true,
      value: complaint(
        `util.${name}`,
        'A script has no files: tab.load gives null for what tab.save has not saved',
      ),
    })
}
