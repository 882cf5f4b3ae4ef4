// Builds the desktop app for this system, into dist/. Arguments name other electron-builder targets, such as AppImage.
import { execFile } from 'node:child_process'
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { builderConfig, testBuildMark } from '../packaging/electron-builder.js'
import { ensureBuild } from './setup/build.js'
import { ensureElectron } from './setup/electron-runtime.js'
import { hasProgram, main, ROOT, SetupError } from './setup/run.js'
import { ensureSystemPackages } from './setup/system-packages.js'

const DIST = join(ROOT, 'dist')

/** The app would run without it, but with looser timing. npm installs only the binary for the machine that it is on. */
function checkKoffi(arch) {
  const name = `@koromix/koffi-${process.platform}-${arch}`
  if (!existsSync(join(ROOT, 'node_modules', name)))
    throw new SetupError(
      `${name} is not installed. Run "npm install", on a machine of the kind that the app is for.`,
    )
}

/** Returns the folder of the unpacked app, and the files that were built from it. */
async function runBuilder(runtime, targets) {
  const { Arch, build, Platform } = await import('electron-builder')
  let unpacked
  const afterPack = ({ appOutDir, arch, packager }) => {
    checkKoffi(Arch[arch])
    unpacked = appOutDir
    // The runtime's own default app, which opens any folder that it is given.
    for (const name of ['app', 'default_app.asar'])
      rmSync(join(packager.getResourcesDir(appOutDir), name), { recursive: true, force: true })
  }
  const config = { ...builderConfig(runtime), afterPack }
  const files = await build({
    projectDir: ROOT,
    config,
    publish: 'never',
    targets: Platform.current().createTarget(targets),
  })
  return { unpacked, files }
}

async function buildLinuxPackages(runtime) {
  ensureSystemPackages(['fakeroot'])
  const { unpacked } = await runBuilder(runtime, ['dir'])
  writeFileSync(join(unpacked, 'version'), runtime.version)
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
  const name = `knobloop-${version}-linux-${process.arch}${testBuildMark(runtime)}`
  const [tarball, deb] = [join(DIST, `${name}.tar.gz`), join(DIST, `${name}.deb`)]
  const renameFolder = `--transform=s/^${basename(unpacked)}/${name}/`
  const tar = promisify(execFile)('tar', [
    'czf',
    tarball,
    '--owner=0',
    '--group=0',
    renameFolder,
    '-C',
    dirname(unpacked),
    basename(unpacked),
  ])
  if (!hasProgram('dpkg-deb')) {
    console.log('There is no dpkg-deb here, so only the tarball is built.')
    return tar.then(() => [tarball])
  }
  const { buildDeb } = await import('./packaging/debian.js')
  await Promise.all([tar, buildDeb(unpacked, deb)])
  return [deb, tarball]
}

await main(async (targets) => {
  ensureBuild()
  const runtime = await ensureElectron()
  const withoutDownloads = process.platform === 'linux' && targets.length === 0
  const files = withoutDownloads
    ? await buildLinuxPackages(runtime)
    : (await runBuilder(runtime, targets)).files
  for (const file of files) console.log(`Built ${file}`)
})
