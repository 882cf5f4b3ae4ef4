// Runs inside the QEMU guest, where the prebuilt addon meets a real ALSA sequencer. It writes what it saw to
// report.json; alsa.spec.ts judges it.
import { execFileSync, fork, spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'

const report = {}
// The guest powers off when this ends, and takes every other process with it.
process.on('exit', () => writeFileSync('report.json', JSON.stringify(report)))

function start(program, ...args) {
  const child = spawn(program, args)
  const running = { child, text: '', ended: once(child, 'close') }
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (running.text += text))
  return running
}

async function until(what, condition) {
  for (const end = Date.now() + 120_000; !condition(); await sleep(100)) {
    if (Date.now() > end) throw new Error(`Timed out waiting for ${what}`)
  }
}

async function startDump() {
  const dump = start('stdbuf', '-oL', 'aseqdump')
  await until('aseqdump', () => dump.text.includes('Waiting for data'))
  return dump
}

/** The rows of aseqdump's table without their source, such as "Note on 0, note 60, velocity 100". */
const rows = (dump) =>
  [...dump.text.matchAll(/^ *\d+:\d+ +((?:Note|Control|Pitch).*)\n/gm)].map(([, row]) =>
    row.replace(/ +/g, ' '),
  )
const hasRow = (dump, start) => rows(dump).some((row) => row.startsWith(start))
const connections = () => execFileSync('aconnect', ['-l'], { encoding: 'utf8' })

/** The fewest in a second. A scan or a save holds a file for a moment, and a leak holds it for good. */
async function handles({ child }) {
  const [clients, files] = [[], []]
  for (let look = 0; look < 8; look++, await sleep(130)) {
    clients.push(connections().match(/^client /gm).length)
    files.push(readdirSync(`/proc/${child.pid}/fd`).length)
  }
  return { clients: Math.min(...clients), files: Math.min(...files) }
}

let dump = await startDump()
const device = fork(join(import.meta.dirname, '../../support/midi-peer-process.js'), ['Knob box'])
device.on('exit', () => process.exit(1))
async function ask(action, argument) {
  device.send({ id: 0, action, argument })
  await once(device, 'message')
}

/** Presses a key again and again, since nothing shows from outside when Knobloop has begun to listen. */
async function holdKey(pitch) {
  for (let tries = 0; !hasRow(dump, `Note on 0, note ${pitch}`); tries++) {
    if (tries === 100) throw new Error(`Note ${pitch} never came through`)
    await ask('play', [{ time: 0, bytes: [0x90, pitch, 100] }])
    await sleep(300)
  }
}
const released = (pitch) =>
  until(`note ${pitch} to end`, () =>
    rows(dump)
      .findLast((row) => row.includes(`note ${pitch}`))
      .startsWith('Note off'),
  )

await ask('plug')
const cli = join(import.meta.dirname, '../../../out/main/cli.js')
const knobloop = start(process.execPath, cli, 'play', '--out', 'aseqdump', '--save', 'take.knobloop')
try {
  await until('Knobloop', () => knobloop.text.includes('Ctrl-C'))
  const virtualInput = /client (\d+):.*\n +0 'Knobloop In/.exec(connections())[1]
  await start('aplaymidi', '--delay=0', `--port=${virtualInput}:0`, 'phrase.mid').ended
  await until('the phrase', () => hasRow(dump, 'Note off 1, note 67'))
  report.thru = rows(dump)

  await holdKey(40)
  const before = await handles(knobloop)
  await ask('unplug')
  await released(40)
  await ask('plug')
  await holdKey(41)

  // Both are back before a scan can miss them, with the same names and numbers.
  knobloop.child.kill('SIGSTOP')
  await ask('unplug')
  await ask('plug')
  knobloop.child.kill('SIGCONT')
  await released(41)
  await holdKey(42)

  report.beforeReturn = rows(dump)
  dump.child.kill()
  await dump.ended
  await sleep(1000)
  dump = await startDump()
  await holdKey(43)
  report.handles = { before, after: await handles(knobloop) }

  knobloop.child.kill('SIGINT')
  report.exit = await knobloop.ended
  await released(43)
  report.afterReturn = rows(dump)
} finally {
  console.log(knobloop.text, dump.text)
}
process.exit()
