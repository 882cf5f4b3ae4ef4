import debian from 'electron-installer-debian'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { FILE_TYPES } from '../../packaging/electron-builder.js'
import { ROOT } from '../setup/run.js'
import { APP_LIBRARIES } from '../setup/system-packages.js'

/** Also teaches the desktop which files are Knobloop's. dpkg's triggers refresh its databases. */
class Installer extends debian.Installer {
  get contentFunctions() {
    return [...super.contentFunctions, 'createMimeTypes']
  }

  createMimeTypes() {
    const folder = join(this.stagingDir, 'usr/share/mime/packages')
    const types = FILE_TYPES.map(
      ({ ext, name, mimeType }) =>
        `  <mime-type type="${mimeType}"><comment>${name}</comment><icon name="knobloop"/><glob pattern="*.${ext}"/></mime-type>\n`,
    )
    mkdirSync(folder, { recursive: true })
    writeFileSync(
      join(folder, 'knobloop.xml'),
      `<?xml version="1.0" encoding="UTF-8"?>\n<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">\n${types.join('')}</mime-info>\n`,
    )
  }
}

/** electron-builder's own deb target downloads its tools; this needs only dpkg and fakeroot. */
export async function buildDeb(unpacked, path) {
  const installer = new Installer({
    src: unpacked,
    dest: join(ROOT, 'dist'),
    rename: () => path,
    logger: () => {},
    arch: process.arch === 'x64' ? 'amd64' : process.arch,
    section: 'sound',
    bin: 'knobloop',
    compression: 'gzip',
    description: 'Gesture looper for MIDI controllers',
    productDescription:
      'Records knob moves and notes, loops them on a beat clock, and plays them through its own instruments or to hardware.',
    icon: { '512x512': join(ROOT, 'resources/icon.png'), scalable: join(ROOT, 'packaging/icon.svg') },
    desktopTemplate: join(ROOT, 'packaging/linux/desktop.ejs'),
    mimeType: FILE_TYPES.map((type) => type.mimeType),
  })
  await installer.generateDefaults()
  installer.generateOptions()
  // Its defaults are for features that Knobloop does not use, and leave out ALSA.
  Object.assign(installer.options, { depends: APP_LIBRARIES, recommends: [], suggests: [] })
  await installer.createStagingDir()
  await installer.createContents()
  // dpkg-deb's own level, 9, takes four times as long, for a package that is 0.3 % smaller.
  process.env.DPKG_DEB_COMPRESSOR_LEVEL ??= '6'
  await installer.createPackage()
  await installer.movePackage()
}
