// The other builds of Node.js that the system tests run Knobloop on. They are conda-forge's.
import { existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { CACHE, hasProgram, run, SetupError } from './run.js'

export const CAN_RUN_OTHER_NODES = process.platform === 'linux' && process.arch === 'x64'

const NODES = {
  /** The oldest that Knobloop supports. */
  20: { version: '20.20.2', platform: 'linux-64', program: 'bin/node' },
  /** The one inside the Electron that users get. */
  24: { version: '24.16.0', platform: 'linux-64', program: 'bin/node' },
  /** Node 24 does not start on Debian 12's Wine. */
  windows: { version: '20.20.0', platform: 'win-64', program: 'node.exe' },
}

function install({ version, platform }, folder) {
  if (!hasProgram('micromamba')) {
    throw new SetupError(
      `The system tests fetch Node.js ${version} with micromamba. Install micromamba, then try again.`,
    )
  }
  console.error(`Fetching Node.js ${version} for ${platform}…`)
  rmSync(folder, { recursive: true, force: true })
  const where = ['--root-prefix', join(CACHE, 'micromamba'), '--prefix', folder]
  const what = [
    '--override-channels',
    '--channel',
    'conda-forge',
    '--platform',
    platform,
    `nodejs=${version}`,
  ]
  // A caller may be printing the program's path on its standard output.
  run(['micromamba', 'create', '--yes', '--quiet', ...where, ...what], { stdio: ['ignore', 2, 2] })
}

/** Returns the path of its program. */
export function ensureNode(name) {
  if (process.versions.node.startsWith(`${name}.`)) return process.execPath
  const node = NODES[name]
  const folder = join(CACHE, `node-${node.version}-${node.platform}`)
  const program = join(folder, node.program)
  if (!existsSync(program)) install(node, folder)
  return program
}
