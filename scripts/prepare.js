// npm runs this before packing, and when it installs from git, where there is no build yet.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs'
import { join } from 'node:path'
import { ensureBuild } from './setup/build.js'
import { main, ROOT } from './setup/run.js'

/**
 * Installing from git with --global, npm links its temporary clone into the place where it is about to unpack the
 * package, and then deletes the clone. The link also displaces the dependencies, which is why they are bundled.
 */
function unlinkTemporaryClone() {
  const { npm_config_global: isGlobal, npm_config_global_prefix: prefix } = process.env
  if (isGlobal !== 'true' || !prefix || !/_cacache[\\/]tmp[\\/]git-clone/.test(ROOT)) return
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'knobloop')
  if (!existsSync(place) || realpathSync(place) !== realpathSync(ROOT)) return
  unlinkSync(place)
  mkdirSync(place)
}

await main(() => {
  ensureBuild()
  // The first of npm's two runs belongs to the inner installation, which still needs its link.
  if (!process.env._PACOTE_NO_PREPARE_) unlinkTemporaryClone()
})
