import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '../setup/run.js'

/** The bundler writes one beside each bundle, for the packages that it took code from. */
const BUNDLE_LISTS = ['out/main/licenses.md', 'out/renderer/licenses.md']
/** Compiled into the MIDI addon. Its licence is the header's first comment. */
const RT_MIDI = 'node_modules/@julusian/midi/vendor/rtmidi/RtMidi.h'

/** Imported by a style sheet, which the bundler does not list. */
const FONTS = ['@fontsource-variable/inter', '@fontsource/tiny5']

const BANK_NOTICE = 'out/sounds/general-midi-licence.md'

const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8')

function section(title, folder) {
  const file = readdirSync(join(ROOT, folder)).find((name) => /^licen[cs]e/i.test(name))
  return `## ${title}\n\n${read(folder, file).trim()}`
}

export function writeLicences(path) {
  const bundled = BUNDLE_LISTS.flatMap((list) =>
    read(list)
      .split(/^(?=## \S+ - \d)/m)
      .slice(1),
  )
  const installed = Object.entries(JSON.parse(read('package-lock.json')).packages)
    .filter(([folder, { dev, devOptional }]) => folder !== '' && !dev && !devOptional)
    // koffi's binaries, one package for each system, are under koffi's own licence.
    .filter(([folder]) => !folder.includes('@koromix/'))
    .map(([folder, { version, license }]) =>
      section(`${folder.split('node_modules/').at(-1)} - ${version} (${license})`, folder),
    )
  const rtMidi = `## RtMidi\n\n${/RtMidi: realtime[^]*?(?=\*\/)/.exec(read(RT_MIDI))[0].replace(/^ +/gm, '')}`
  const bank = `## FluidR3Mono, the General MIDI bank (MIT)\n\n${read(BANK_NOTICE)}`
  const sections = new Set(
    [
      ...bundled,
      ...installed,
      rtMidi,
      bank,
      ...FONTS.map((font) => section(font, `node_modules/${font}`)),
    ].map((text) => text.trim()),
  )
  const heading =
    "# Third-party licences\n\nElectron's and Chromium's are in LICENSE.electron.txt and LICENSES.chromium.html."
  writeFileSync(path, `${[heading, ...[...sections].sort()].join('\n\n')}\n`)
}
