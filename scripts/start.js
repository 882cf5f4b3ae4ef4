import { resolve } from 'node:path'
import { ensureBuild } from './setup/build.js'
import { ELECTRON_FLAGS, ensureElectron } from './setup/electron-runtime.js'
import { exitCodeOf, main, ROOT, SetupError } from './setup/run.js'
import { sandboxRemedy } from './setup/sandbox.js'
import { APP_LIBRARIES, ensureSystemPackages } from './setup/system-packages.js'

await main(async (args) => {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    throw new SetupError(
      'There is no display to open the window on. `npm run demo` renders the demo set to a WAV file without one.',
    )
  }
  ensureSystemPackages(APP_LIBRARIES)
  ensureBuild()
  const { executable, folder } = await ensureElectron()
  // Editors built on Electron set this in their terminals, and it would start plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined }
  // npm moves to the project's folder, but a file is named from where the user was.
  const cwd = process.env.INIT_CWD ?? process.cwd()
  const code = exitCodeOf([executable, ...ELECTRON_FLAGS, resolve(ROOT), ...args], { cwd, env })
  const remedy = code !== 0 && sandboxRemedy(folder)
  if (remedy) throw new SetupError(`\n${remedy}`)
  return code
})
