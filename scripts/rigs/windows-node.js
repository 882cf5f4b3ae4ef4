// Prints the path of Windows' Node.js, having fetched it and koffi's addon for it, which npm installs only on Windows.
import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ensureNode } from '../setup/other-nodes.js'
import { ensurePinned } from '../setup/pinned-package.js'
import { main, ROOT } from '../setup/run.js'

const ADDON = '@koromix/koffi-win32-x64'

await main(() => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'))
  const { version, integrity } = packages[`node_modules/${ADDON}`]
  const addon = ensurePinned(`${ADDON}@${version}`, integrity.replace('sha512-', ''))
  console.log(ensureNode('windows'))
  cpSync(addon, join(ROOT, 'node_modules', ADDON), { recursive: true })
})
