import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, chownSync, copyFileSync, mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { removeProfile } from '../../support/app'

const idOfNobody = (flag) => Number(execFileSync('id', [flag, 'nobody']))

/** A home and spawn options for `nobody`, with access to this test's display and MIDI ports. Needs root. */
export async function ordinaryUser() {
  const [uid, gid] = [idOfNobody('-u'), idOfNobody('-g')]
  const home = mkdtempSync(join(tmpdir(), 'knobloop-home-'))
  chownSync(home, uid, gid)
  copyFileSync(process.env.XAUTHORITY, join(home, '.Xauthority'))
  chmodSync(join(home, '.Xauthority'), 0o644)
  const jack = process.env.JACK_MIDI_ADDON ? startSharedJack(gid) : undefined
  const env = { PATH: '/usr/bin:/bin', HOME: home, DISPLAY: process.env.DISPLAY, ...jack?.env }
  return {
    home,
    uid,
    options: { uid, gid, env, cwd: home },
    async remove() {
      await jack?.stop()
      await removeProfile(home)
    },
  }
}

/** The rig's own server admits only root. Until `stop`, this process's children use one that admits the group. */
function startSharedJack(gid) {
  const rigServer = process.env.JACK_DEFAULT_SERVER
  const env = {
    JACK_DEFAULT_SERVER: `${rigServer}-shared`,
    JACK_PROMISCUOUS_SERVER: String(gid),
    JACK_NO_START_SERVER: '1',
  }
  Object.assign(process.env, env)
  const server = spawn(
    'jackd',
    ['--name', env.JACK_DEFAULT_SERVER, '--sync', '-d', 'dummy', '-r', '48000', '-p', '256'],
    { stdio: 'ignore' },
  )
  const exited = once(server, 'exit')
  execFileSync('jack_wait', ['--wait', '--timeout', '30'], { stdio: 'ignore' })
  return {
    env,
    stop() {
      process.env.JACK_DEFAULT_SERVER = rigServer
      delete process.env.JACK_PROMISCUOUS_SERVER
      server.kill()
      return exited
    },
  }
}
