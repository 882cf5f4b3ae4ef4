// The app and the command line against liblo's oscsend and oscdump.
// Needs: liblo-tools, iproute2
// Rig: scripts/rigs/with-loopback
import { expect, test } from '@playwright/test'
import { execFileSync, spawn } from 'node:child_process'
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout as sleep } from 'node:timers/promises'
import { launchApp, ROOT } from '../support/app'
import { checkIsolation } from '../support/isolation'
import { onThread } from '../support/on-thread'
import { button } from '../support/window'

const cleanUps: (() => unknown)[] = []
test.beforeEach(checkIsolation)
test.afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp()
})

const run = (words: string) => String(execFileSync(words.split(' ')[0]!, words.split(' ').slice(1)))
const oscsend = (words: string, host = '127.0.0.1') => run(`oscsend ${host} 10111 ${words}`)
const listeningOn = (port: number) => run(`ss -Hlun sport = :${port}`).match(/[\d.]+(?=:\d)/g) ?? []
const span = (values: number[]) => Math.max(...values) - Math.min(...values)

function start(program: string, ...words: string[]) {
  const child = spawn(program, words)
  const ended = once(child, 'close').then(([code]) => code)
  cleanUps.push(() => (child.kill('SIGKILL'), ended))
  let told = ''
  child.stderr.on('data', (text) => (told += text))
  return { child, ended, told: () => told }
}

/** Gives what an address has been sent, with the time in seconds at which oscdump got it. */
async function oscdump(port: number) {
  const lines: string[][] = []
  const { child } = start('oscdump', '-L', String(port))
  createInterface(child.stdout).on('line', (line) => lines.push(line.split(' ')))
  await expect.poll(() => listeningOn(port)).not.toEqual([])
  return (address: string) =>
    lines
      .filter((line) => line[1] === address)
      .map(([tag, , types, value]) => ({
        time: parseInt(tag!.slice(0, 8), 16) + parseInt(tag!.slice(9), 16) / 2 ** 32,
        types,
        value: Number(value),
      }))
}

async function takePort(port: number) {
  const socket = createSocket('udp4').bind(port, '127.0.0.1')
  await once(socket, 'listening')
  return socket.unref()
}

test('oscsend plays a gesture into the app, and oscdump receives its loop', async () => {
  const sentTo = await oscdump(9000)
  const running = await launchApp()
  cleanUps.push(running.close)
  const { page } = running
  const settings = page.getByRole('dialog', { name: 'Settings' })
  await button(page, 'Settings').click()
  expect(listeningOn(10111)).toEqual([])

  await test.step('a port that is taken, and a peer with no port, are named', async () => {
    const other = await takePort(10111)
    await settings.getByLabel('Listen to').selectOption({ label: 'This computer' })
    await expect(settings).toContainText(
      'OSC cannot listen on port 10111: another program is using that port.',
    )
    await settings.getByLabel('Send to').fill('127.0.0.1')
    await page.keyboard.press('Tab')
    await expect(settings).toContainText('OSC cannot be sent to “127.0.0.1”. Give a host and a port')
    other.close()
    await settings.getByLabel('Send to').fill('127.0.0.1:9000')
    await page.keyboard.press('Tab')
    await expect(settings).toContainText('send to 127.0.0.1:10111')
    await expect(settings).not.toContainText('OSC cannot')
    expect(listeningOn(10111)).toEqual(['127.0.0.1'])
  })

  await test.step('the gesture takes a knob, and comes back round and round', async () => {
    const began = performance.now()
    for (let step = 0; step <= 30; step++) {
      await sleep(began + 30 * step - performance.now())
      oscsend(`/1/fader1 f ${0.2 + 0.6 * Math.sin((Math.PI * step) / 30)}`)
    }
    await expect(page.getByText('/1/fader1 now turns knob 1')).toBeAttached()
    const values = () => sentTo('/1/fader1').map(({ value }) => value)
    const rises = () => values().filter((value, at, all) => value >= 0.7 && all[at - 1]! < 0.7).length
    await expect.poll(rises, { timeout: 12_000, intervals: [100] }).toBeGreaterThanOrEqual(2)
    expect(Math.max(...values())).toBeCloseTo(0.8, 1)
    expect(span(values())).toBeGreaterThan(0.5)
    expect(sentTo('/1/fader1')[0]!.types).toBe('f')
  })

  await test.step('a bad packet is counted', async () => {
    const socket = createSocket('udp4')
    socket.send('not OSC', 10111, '127.0.0.1', () => socket.close())
    await expect(settings).toContainText('Messages received: 31 · Thinned out: 0 · Bad packets: 1')
  })

  await test.step('on the network it shows the address to type, also after its thread has failed', async () => {
    run('ip link add wifi type veth peer name phone')
    cleanUps.push(() => run('ip link delete wifi'))
    for (const words of ['address add 10.9.8.7/24 dev wifi', 'link set phone up', 'link set wifi up'])
      run(`ip ${words}`)
    await settings.getByLabel('Listen to').selectOption({ label: 'The network' })
    await expect(settings).toContainText('send to 10.9.8.7:10111')
    await onThread(running, 'osc-thread.js', 'throw new Error("staged")')
    await expect(page.getByText('OSC failed (staged)')).toBeAttached()
    await expect(settings).toContainText('send to 10.9.8.7:10111')
    oscsend('/param/osc:/hue f 0.25', '10.9.8.7')
    await expect.poll(() => sentTo('/hue')).toMatchObject([{ value: 0.25 }])
  })

  await settings.getByLabel('Listen to').selectOption({ label: 'Off' })
  await expect.poll(() => listeningOn(10111)).toEqual([])
})

test('play hears norns’ addresses, and sends a script’s messages on time and only where it was told', async () => {
  const [sentTo, elsewhere] = [await oscdump(9000), await oscdump(9001)]
  const file = test.info().outputPath('pulse.js')
  writeFileSync(
    file,
    `const send = (path, value) => osc.send(['127.0.0.1', 9001], path, [value])
    params.add({ type: 'number', id: 'steps', min: 1, max: 16, action: (steps) => send('/steps', steps) })
    function key(n, z) { send('/key', 10 * n + z) }
    osc.event = (path, args) => path === '/double' && send('/doubled', 2 * args[0])
    clock.run(async () => { for (let tick = 0; ; tick++) { send('/tick', tick); await clock.sleep(0.05) } })`,
  )
  const play = (...words: string[]) =>
    start(process.execPath, join(ROOT, 'out/main/cli.js'), 'play', file, ...words)
  const { ended, told } = play('--osc-in', '10111', '--osc-out', '127.0.0.1:9000', '--seconds', '2')
  await expect.poll(() => sentTo('/tick').length, { intervals: [20] }).toBeGreaterThan(0)
  expect(listeningOn(10111)).toEqual(['127.0.0.1'])
  for (const words of ['/param/steps i 12', '/remote/key ii 2 1', '/double d 1.25']) oscsend(words)
  expect([await ended, told()]).toEqual([0, expect.stringContaining('Listening for OSC at 127.0.0.1:10111.')])
  expect(['/steps', '/key', '/doubled'].map((address) => sentTo(address).at(-1)?.value)).toEqual([
    12, 21, 2.5,
  ])
  expect(sentTo('/tick').map(({ value }) => value)).toEqual([...Array(40).keys()])
  expect(elsewhere('/tick')).toEqual([])
  const offsets = sentTo('/tick')
    .map(({ time, value }) => time - value * 0.05)
    .sort((a, b) => a - b)
  expect(span(offsets.slice(5, -5))).toBeLessThan(0.005)

  const other = await takePort(10111)
  cleanUps.push(() => other.close())
  const refusals = [play('--osc-in', '10111'), play('--osc-in', 'all'), play('--osc-out', '9000')]
  expect(await Promise.all(refusals.map(({ ended }) => ended))).toEqual([1, 1, 1])
  expect(refusals.map((refusal) => refusal.told().trim().split('\n'))).toEqual([
    [expect.stringContaining('port 10111: another program is using that port')],
    [expect.stringContaining('--osc-in needs a port from 1 to 65535, not "all"')],
    [expect.stringContaining('Give a host and a port')],
  ])
})
