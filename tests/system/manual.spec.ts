import { AxeBuilder } from '@axe-core/playwright'
import { expect, test } from '@playwright/test'
import { mkdirSync, readFileSync } from 'node:fs'
import { readDocument } from '../../src/core/formats/open'
import { asPlayableSet } from '../../src/core/formats/playable'
import { clickMenu, launchApp, type RunningApp } from '../support/app'
import { firstSound, peak, readWav } from '../support/audio-analysis'
import { followWalk } from '../support/walk'

let running: RunningApp
test.beforeEach(async () => (running = await launchApp()))
test.afterEach(() => running.close())

test('the guide’s walk ends in three loops and two scenes, saved and exported', async () => {
  const folder = test.info().outputPath('piece')
  mkdirSync(folder, { recursive: true })
  const files = await followWalk(running, folder)

  const { slots, scenes, performances } = asPlayableSet(readDocument(readFileSync(files.set), files.set))
  expect(slots.filter(({ pattern }) => pattern)).toMatchObject([
    { destination: { instrument: 'drums' } },
    {
      destination: { instrument: 'bass' },
      pattern: { length: 8, lanes: [{ kind: 'notes' }, { target: { name: 'bass.cutoff' } }] },
    },
    { destination: { instrument: 'pad' } },
  ])
  expect(scenes.map((scene) => scene.slots)).toEqual([
    [1, 2, 3],
    [2, 3],
  ])
  expect(performances).toHaveLength(1)
  const { channels, frames, sampleRate } = readWav(readFileSync(files.wav))
  expect(frames / sampleRate).toBeGreaterThan(performances[0].seconds)
  // The file begins at the bar line before the recording.
  const music = channels[0].subarray(firstSound(channels[0], 0.001))
  expect(frames - music.length).toBeLessThan(2 * sampleRate)
  for (let second = 0; second < 4; second++)
    expect(peak(music.subarray(second * sampleRate, (second + 1) * sampleRate))).toBeGreaterThan(0.02)
})

test('Help opens the manual, with its pictures and links, and nothing of the app', async () => {
  const { app, page } = running
  await page.getByRole('list', { name: 'Slots' }).waitFor()
  await expect.poll(() => app.evaluate(({ Menu }) => Menu.getApplicationMenu() !== null)).toBe(true)
  const [manual] = await Promise.all([app.waitForEvent('window'), clickMenu(app, 'manual')])
  const title = manual.getByRole('heading', { level: 1 })
  await expect(title).toHaveText("Player's guide")
  await manual.waitForLoadState()
  const widths = await manual.evaluate(() => [...document.images].map((image) => image.naturalWidth))
  expect(widths.length).toBeGreaterThan(4)
  expect(widths).not.toContain(0)
  await expect(manual.getByRole('navigation')).toHaveCSS('position', 'fixed')
  expect(await manual.evaluate(() => ['knobloop', 'require'].filter((name) => name in window))).toEqual([])
  expect((await new AxeBuilder({ page: manual }).setLegacyMode().analyze()).violations).toEqual([])
  await manual.screenshot({ path: test.info().outputPath('guide.png') })

  await manual.getByRole('main').getByRole('link', { name: 'Learn mode' }).click()
  await expect(title).toHaveText('The window')
  await expect(manual.getByRole('heading', { name: 'Learn', exact: true })).toBeInViewport()
  await manual.screenshot({ path: test.info().outputPath('window.png') })
  await clickMenu(app, 'manual')
  expect(app.windows()).toHaveLength(2)

  await manual.close()
  const [again] = await Promise.all([app.waitForEvent('window'), clickMenu(app, 'manual')])
  await expect(again).toHaveTitle(/Player's guide/)
})
