import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect } from '@playwright/test'

export const HAS_SOUND_SERVER = ['pulseaudio', 'pactl', 'parec'].every(
  (program) => spawnSync(program, ['--version']).status === 0,
)

/** A PulseAudio server of the test's own, whose devices can be plugged in, listened to and unplugged. */
export async function startSoundServer() {
  const folder = mkdtempSync(join(tmpdir(), 'knobloop-pulse-'))
  const socket = join(folder, 'socket')
  const env = { PULSE_SERVER: `unix:${socket}` }
  const options = {
    env: { ...process.env, ...env, HOME: folder, XDG_RUNTIME_DIR: folder, XDG_CONFIG_HOME: folder },
  }
  const protocol = `module-native-protocol-unix auth-anonymous=1 socket=${socket}`
  const flags = ['-n', '--daemonize=no', '--exit-idle-time=-1', '--use-pid-file=no', '--load', protocol]
  const server = spawn('pulseaudio', flags, { ...options, stdio: 'ignore' })
  const exited = once(server, 'exit')
  await expect.poll(() => spawnSync('pactl', ['info'], options).status).toBe(0)
  const control = (...args: string[]) => execFileSync('pactl', args, { ...options, encoding: 'utf8' }).trim()

  return {
    env,
    pid: server.pid!,
    /** Returns the function that unplugs it. */
    plugIn(name: string) {
      const settings = [
        `sink_name=${name}`,
        `sink_properties=device.description=${name}`,
        'rate=48000',
        'norewinds=1',
      ]
      const module = control('load-module', 'module-null-sink', ...settings)
      return () => void control('unload-module', module)
    },
    /** The streams that are playing, each by its number. */
    streams: () =>
      JSON.parse(control('--format=json', 'list', 'sink-inputs')).flatMap(({ index, corked }) =>
        corked ? [] : index,
      ),
    /** What the device plays from now on, in mono at 48 kHz. */
    async listen(name: string, seconds: number) {
      const format = ['--format=float32le', '--rate=48000', '--channels=1', '--latency-msec=50']
      const recorder = spawn('parec', ['--device', `${name}.monitor`, ...format], options)
      const chunks: Buffer[] = []
      let length = 0
      for await (const chunk of recorder.stdout) {
        chunks.push(chunk)
        if ((length += chunk.length) >= 4 * 48000 * seconds) break
      }
      recorder.kill()
      const bytes = Buffer.concat(chunks)
      return Float32Array.from({ length: bytes.length >> 2 }, (_, index) => bytes.readFloatLE(4 * index))
    },
    async stop() {
      server.kill()
      await exited
      rmSync(folder, { recursive: true })
    },
  }
}
