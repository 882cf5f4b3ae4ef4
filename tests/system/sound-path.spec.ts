// Needs: pulseaudio, pulseaudio-utils
import { expect, test } from '@playwright/test'
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { saveSetFile } from '../desktop/rig'
import { notes, patternOf, setWith } from '../desktop/sets'
import { launchApp, removeProfile, type RunningApp } from '../support/app'
import { peak } from '../support/audio-analysis'
import { onThread } from '../support/on-thread'
import { killRelay } from '../support/relay'
import { HAS_SOUND_SERVER, startSoundServer } from '../support/sound-server'

const STEP = 0.2
const RATE = 48000
const HI_HAT = 42

test.skip(!HAS_SOUND_SERVER, 'It needs pulseaudio and pulseaudio-utils')

let folder: string
let server: Awaited<ReturnType<typeof startSoundServer>>
let running: RunningApp

test.beforeEach(async () => {
  folder = mkdtempSync(join(tmpdir(), 'knobloop-sound-'))
  mkdirSync(join(folder, 'tmp'))
  server = await startSoundServer()
  server.plugIn('Speakers')
  const pattern = patternOf(STEP, { ...notes(1, STEP), pitches: Float64Array.of(HI_HAT) })
  const set = setWith([{ pattern, playing: true, destination: { kind: 'instrument', instrument: 'drums' } }])
  const env = { ...server.env, TMPDIR: join(folder, 'tmp') }
  running = await launchApp({ args: [saveSetFile(folder, 'Hats.knobloop', set)], env })
  await expect(running.page.getByRole('list', { name: 'Slots' })).toBeVisible()
})

test.afterEach(async () => {
  await running.close()
  await server.stop()
  await removeProfile(folder)
})

/** The times at which the sound rises to a third of its peak, after half a step below that. */
function onsets(samples: Float32Array) {
  const threshold = Math.max(0.005, peak(samples) / 3)
  const times = []
  let lastLoud = 0
  for (const [frame, sample] of samples.entries()) {
    if (Math.abs(sample) < threshold) continue
    if (frame - lastLoud > (STEP / 2) * RATE) times.push(frame / RATE)
    lastLoud = frame
  }
  return times
}

const hearsHats = () =>
  expect.poll(async () => onsets(await server.listen('Speakers', 0.8)).length).toBeGreaterThan(2)

/** A busy machine can drop out by itself, so it gets more than one try. A sound that stops with the thread passes none. */
async function keepsTimeWhileMainThreadIsBlocked() {
  await hearsHats()
  await expect(async () => {
    const recording = server.listen('Speakers', 3.2)
    await sleep(400)
    await running.app.evaluate(() => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000))
    const times = onsets(await recording)
    const worst = Math.max(...times.map((time, index) => Math.abs(time - times[0]! - index * STEP)))
    expect(times.length).toBeGreaterThanOrEqual(15)
    expect(worst).toBeLessThan(0.005)
  }).toPass({ timeout: 30_000 })
}

test('every note is on time while the main thread stands still, whichever part was restarted', async () => {
  test.setTimeout(240_000)
  const { app, page } = running
  await page.evaluate(() => window.knobloop.command({ type: 'transport.play' }))
  await keepsTimeWhileMainThreadIsBlocked()

  await test.step('the relay', async () => {
    await killRelay(app)
    await keepsTimeWhileMainThreadIsBlocked()
  })

  await test.step('the engine', async () => {
    await onThread(running, 'engine-thread.js', 'throw new Error("staged")')
    await expect(page.getByText('The engine failed (staged)')).toBeVisible()
    await keepsTimeWhileMainThreadIsBlocked()
  })

  await test.step('the window', async () => {
    await app.evaluate(async ({ webContents }) => {
      const contents = webContents.getAllWebContents()[0]!
      process.kill(contents.getOSProcessId(), 'SIGKILL')
      await new Promise<void>((loaded) => contents.once('did-finish-load', loaded))
    })
    await keepsTimeWhileMainThreadIsBlocked()
  })

  expect(readdirSync(join(folder, 'tmp')).filter((name) => name.startsWith('knobloop'))).toEqual([])
})

test('the sound goes on while the relay keeps failing, and returns to it when it works', async () => {
  const { app, page } = running
  await page.evaluate(() => window.knobloop.command({ type: 'transport.play' }))
  // Without a folder for its pipe, every new relay fails.
  rmSync(join(folder, 'tmp'), { recursive: true })
  await killRelay(app)
  await expect(page.getByText(/carries the sound keeps failing/)).toBeVisible()
  await hearsHats()
  mkdirSync(join(folder, 'tmp'))
  await keepsTimeWhileMainThreadIsBlocked()
})

test('the device is kept open through more than 30 seconds of silence', async () => {
  await expect.poll(server.streams).toHaveLength(1)
  await sleep(3000)
  const streams = server.streams()
  await sleep(35_000)
  expect(server.streams()).toEqual(streams)
  expect(peak(await server.listen('Speakers', 0.3))).toBe(0)
})
