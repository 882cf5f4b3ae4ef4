import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { Plugin } from 'vite'

/** Every kind of package holds it. */
const OUTPUT = 'out/THIRD-PARTY-LICENSES.md'
/** For the code that libraries have compiled in, and do not credit in their own licence files. */
const INNER_LICENCES = 'packaging/inner-licences.md'
const BANK_NOTICE = 'out/sounds/general-midi-licence.md'
/** Compiled into the MIDI addon. Its licence is the header's first comment. */
const RT_MIDI = 'node_modules/@julusian/midi/vendor/rtmidi/RtMidi.h'
/** These reach the bundler as files of ours: QuickJS once it is metered, and the standard library in the kernels. */
const PREBUILT = ['@jitl/quickjs-singlefile-mjs-release-sync', 'assemblyscript']
const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/

const read = (...path: string[]): string => readFileSync(join(...path), 'utf8').trim()

/** The packages that ship whole. koffi's binaries, one package for each system, are under koffi's own licence. */
function runtimePackages(): string[] {
  const lock: Record<string, { dev?: true; devOptional?: true }> = JSON.parse(
    read('package-lock.json'),
  ).packages
  return Object.entries(lock)
    .filter(([folder, { dev, devOptional }]) => existsSync(folder) && !dev && !devOptional)
    .flatMap(([folder]) => (folder.includes('@koromix/') ? [] : folder))
}

function sectionFor(folder: string): string {
  const { name, version, license } = JSON.parse(read(folder, 'package.json'))
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
  if (files.length === 0) throw new Error(`${name} would ship, but has no licence file.`)
  return [`## ${name} - ${version} (${license})`, ...files.map((file) => read(folder, file))].join('\n\n')
}

function writeLicences(bundled: Iterable<string>): void {
  const folders = [...bundled, ...runtimePackages(), ...PREBUILT.map((name) => `node_modules/${name}`)]
  const sections = [
    '# Third-party licences',
    "The desktop app has Electron's and Chromium's in LICENSE.electron.txt and LICENSES.chromium.html.",
    ...[...new Set(folders.map(sectionFor))].sort(),
    `## RtMidi\n\n${/RtMidi: realtime[^]*?(?=\*\/)/.exec(read(RT_MIDI))![0].replace(/^ +/gm, '').trim()}`,
    `## FluidR3Mono, the General MIDI bank (MIT)\n\n${read(BANK_NOTICE)}`,
    read(INNER_LICENCES),
  ]
  writeFileSync(OUTPUT, `${sections.join('\n\n')}\n`)
}

const bundled = new Set<string>()

/** Each bundle needs one. Vite's own list leaves out workers, and the fonts that style sheets import. */
export function collectLicences(): Plugin {
  return {
    name: 'collect-licences',
    generateBundle(_options, bundle) {
      for (const file of Object.values(bundle)) {
        for (const source of file.type === 'chunk' ? file.moduleIds : file.originalFileNames) {
          const [folder] = PACKAGE_FOLDER.exec(source.replaceAll('\\', '/').replace('\0', '')) ?? []
          if (folder) bundled.add(resolve(this.environment.config.root, folder))
        }
      }
    },
    writeBundle: () => writeLicences(bundled),
  }
}
