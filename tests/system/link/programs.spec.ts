// The app and the command line against Ableton's own library.
// Needs: ableton-link-dev, libasio-dev, iproute2, g++, pulseaudio, pulseaudio-utils
// Rig: scripts/rigs/with-link
import { expect, test } from '@playwright/test'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { writeSet } from '../../../src/core/formats/native/set-file'
import { emptySet } from '../../../src/core/model/set/set'
import { launchApp, ROOT } from '../../support/app'
import { startMidiPeer } from '../../support/midi-peer'
import { onThread } from '../../support/on-thread'
import { startSoundServer } from '../../support/sound-server'
import { button } from '../../support/window'
import { afterTest, allowLink, expectWithin, monotonic, startAbletonPeer } from './rig'

allowLink()

const RATE = 48000
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1]!

async function openApp(env = {}) {
  const file = test.info().outputPath('Click.knobloop')
  writeFileSync(file, [...writeSet({ ...emptySet(), name: 'Click', metronome: true })].join(''))
  const running = await launchApp({ args: [file], env })
  afterTest(running.close)
  await expect(running.page.getByRole('banner')).toContainText('Click')
  const clock = button(running.page, /^Clock:/)
  async function choose(label: string) {
    await clock.click()
    await button(running.page, label).click()
  }
  return { ...running, clock, choose }
}

/** Gives the times at which clicks have left a sound server's device so far. */
function listenForClicks(env: object, device: string) {
  const format = ['--format=float32le', `--rate=${RATE}`, '--channels=1', '--latency-msec=1']
  const recorder = spawn('parec', ['--device', `${device}.monitor`, ...format], {
    env: { ...process.env, ...env },
  })
  afterTest(() => recorder.kill())
  const onsets: number[] = []
  const arrivals: { frames: number; start: number }[] = []
  let [frames, lastLoud, unread] = [0, 0, Buffer.alloc(0)]
  recorder.stdout.on('data', (chunk) => {
    for (unread = Buffer.concat([unread, chunk]); unread.length >= 4; unread = unread.subarray(4), frames++) {
      if (Math.abs(unread.readFloatLE(0)) < 0.002) continue
      if (frames - lastLoud > RATE / 10) onsets.push(frames)
      lastLoud = frames
    }
    arrivals.push({ frames, start: monotonic() - frames / RATE })
  })
  // A recording can be held up but never hurried, so the quickest part near a click dates it.
  const timeOf = (onset: number) => {
    const near = arrivals.filter((arrival) => Math.abs(arrival.frames - onset) < RATE / 4)
    return Math.min(...near.map(({ start }) => start)) + onset / RATE
  }
  return () => onsets.map(timeOf)
}

test('the app shows a peer, follows it, and shares start and stop', async () => {
  const peer = await startAbletonPeer(97)
  const { app, page, clock, choose } = await openApp()
  await expect(clock).toContainText('internal')
  expect(peer.state().peers).toBe(0)

  await choose('Link')
  await expect(clock).toContainText('Link, 1 peer')
  const tempo = page.getByRole('banner').getByLabel(/^tempo/i)
  const shownTempo = () => tempo.evaluate((field) => Number(field.ariaValueNow ?? field.value))
  await expect.poll(shownTempo).toBe(97)
  peer.order('tempo 60')
  await expect.poll(shownTempo).toBe(60)
  const phase = page.getByLabel('Beat of the shared bar')
  const beatsApart = async () =>
    Number(await phase.getAttribute('aria-valuenow')) - 1 - (Math.floor(peer.beatAt(monotonic())) % 4)
  await expect.poll(beatsApart).toBe(0)

  await clock.click()
  await page.getByLabel('Share start and stop').check()
  peer.order('play')
  await expect(button(page, 'Play').first()).toHaveAttribute('aria-pressed', 'true')
  await page.keyboard.press('Escape')
  await page.getByRole('banner').getByRole('button', { name: 'Stop', exact: true }).click()
  await expect.poll(peer.state).toMatchObject({ playing: false, peers: 1 })

  await test.step('when Link’s thread fails, only Link is started again', async () => {
    const slotName = () =>
      page.evaluate(
        () =>
          new Promise((resolve) => {
            const leave = window.knobloop.connect(({ set }) => (leave(), resolve(set.slots[0].name)))
          }),
      )
    await page.evaluate(() => window.knobloop.command({ type: 'slot.update', settings: { name: 'Bass' } }))
    await expect.poll(slotName).toBe('Bass')
    await onThread({ app }, 'link-thread.js', 'throw new Error("staged")')
    await expect(page.getByText('Link failed (staged)')).toBeVisible()
    peer.order('tempo 70')
    await expect.poll(shownTempo).toBe(70)
    await expect.poll(beatsApart).toBe(0)
    await page.evaluate(() => window.knobloop.command({ type: 'transport.tempo', bpm: 75 }))
    await expect.poll(() => peer.state().tempo).toBeCloseTo(75)
    await page.evaluate(() => window.knobloop.command({ type: 'undo' }))
    await expect.poll(slotName).toBe('')
    await expect(page.getByText('The engine failed')).toHaveCount(0)
  })

  await test.step('an engine that is restarted joins again, and still shares start and stop', async () => {
    await onThread({ app }, 'engine-thread.js', 'throw new Error("staged")')
    await expect(page.getByText('The engine failed (staged)')).toBeVisible()
    peer.order('tempo 88')
    await expect.poll(shownTempo).toBe(88)
    peer.order('play')
    await expect(button(page, 'Play').first()).toHaveAttribute('aria-pressed', 'true')
  })

  await choose('Internal')
  await expect.poll(peer.state).toMatchObject({ peers: 0 })
})

test('the app’s click leaves the sound device on the peer’s beat (AUDIOENGINE-1)', async () => {
  const server = await startSoundServer()
  afterTest(server.stop)
  server.plugIn('speaker')
  // Before the app, since a recorder changes the device's latency.
  const clickTimes = listenForClicks(server.env, 'speaker')
  const peer = await startAbletonPeer(150)
  const { page, clock, choose } = await openApp(server.env)
  await choose('Link')
  await expect(clock).toContainText('Link, 1 peer')
  await page.evaluate(() => window.knobloop.command({ type: 'transport.play' }))
  const errors = () =>
    clickTimes().map((time) => peer.lateness({ time, beat: Math.round(peer.beatAt(time)) }))
  await sleep(12_000)
  // On a busy machine each dropout displaces a few clicks, so this waits for two bars in a row without one.
  const worstOfTwoBars = () => Math.max(...errors().slice(-8).map(Math.abs))
  expect(errors().length).toBeGreaterThan(8)
  await expect.poll(worstOfTwoBars, { timeout: 80_000, intervals: [400] }).toBeLessThan(3)
  console.log(
    `    clicks, in ms after the peer's beat: ${errors()
      .map((error) => error.toFixed(1))
      .join(' ')}`,
  )
})

/** `knobloop play --clock link --send-clock`, to a MIDI device. */
async function bridge(...options: string[]) {
  const synth = await startMidiPeer()
  afterTest(synth.close)
  const words = ['play', '--clock', 'link', '--send-clock', '--out', synth.name, ...options]
  const child = spawn(process.execPath, [join(ROOT, 'out/main/cli.js'), ...words])
  afterTest(() => child.kill('SIGKILL'))
  let told = ''
  child.stderr.on('data', (text) => (told += text))
  const { received } = synth
  // The driver's times are even but have no origin, which the quickest arrival supplies.
  let origin = Infinity
  const watching = setInterval(
    () => (origin = Math.min(origin, monotonic() - (received.at(-1)?.time ?? -Infinity))),
    1,
  )
  afterTest(() => clearInterval(watching))
  return {
    child,
    ended: once(child, 'close').then(([code]) => code),
    told: () => told,
    statuses: () => received.map(({ bytes }) => bytes[0]!.toString(16)).join(' '),
    /** The ticks since the last Start or Continue, each with the beat that a follower takes it for. */
    ticks() {
      const start = received.findLastIndex(({ bytes }) => bytes[0] === 0xfa || bytes[0] === 0xfb)
      const position = received.slice(0, start).findLast(({ bytes }) => bytes[0] === 0xf2)?.bytes
      const first = received[start]?.bytes[0] === 0xfb ? (position![1]! + 128 * position![2]!) / 4 : 0
      const ticks = start < 0 ? [] : received.slice(start).filter(({ bytes }) => bytes[0] === 0xf8)
      return ticks.map(({ time }, tick) => ({ time: origin + time, beat: first + tick / 24 }))
    },
  }
}

/** Half a tick at 150 BPM. JACK's cable takes a few milliseconds of it. */
const TICK_TOLERANCE = 8

test('play --clock link --send-clock joins, starts on the next bar, and bridges the tempo to MIDI clock', async () => {
  const peer = await startAbletonPeer(150)
  const { ended, told, statuses, ticks } = await bridge('--seconds', '5')
  expect([await ended, told()]).toEqual([0, expect.stringContaining('with 1 peer')])
  await expect.poll(statuses).toMatch(/^(f8 )*fa( f8){192,} fc/)
  expectWithin(TICK_TOLERANCE, [median(ticks().map(peer.lateness))], 'median tick')
  expect(peer.states.every(({ tempo, playing }) => tempo === 150 && !playing)).toBe(true)
  await expect.poll(peer.state, { timeout: 3000 }).toMatchObject({ peers: 0 })
})

test('play finds the bar again after standing still, and can share start and stop', async () => {
  const peer = await startAbletonPeer(150)
  const { child, statuses, ticks } = await bridge('--share-start-stop')
  await expect.poll(statuses).toContain('fa f8')
  expect(peer.state().playing).toBe(true)
  child.kill('SIGSTOP')
  await sleep(2300)
  child.kill('SIGCONT')
  await expect.poll(statuses).toMatch(/fb( f8){96}/)
  expectWithin(TICK_TOLERANCE, [median(ticks().map(peer.lateness))], 'median tick')
  expect(peer.largestStep()).toBeLessThan(0.5)
  peer.order('stop')
  await expect.poll(statuses).toMatch(/fb( f8)+ fc/)
})
