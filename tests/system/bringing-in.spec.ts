// Runs: foreground
import { expect } from '@playwright/test'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { emptySet } from '../../src/core/model/set/set'
import { saveSetFile, test, type Driver } from '../desktop/rig'
import { end, midiFile, off, on, tempo } from '../formats/support'
import { button, dropFiles, laneRow, pointIn, press, slider, valueOf } from '../support/window'

const track = (text: string, channel: number) => [
  { deltaTime: 0, type: 'trackName', text },
  on(0, 48, channel),
  off(300, 48, channel),
  end(500),
]
const slotsOf = (driver: Driver) =>
  driver.read(({ set }) =>
    set.slots.flatMap(({ name, destination, pattern }) =>
      pattern ? `${name}, ${Object.values(destination)[1]}, ${pattern.length} ${pattern.unit}` : [],
    ),
  )

test('a dropped song gets a slot for each part, and can be opened another way', async ({ start, folder }) => {
  const driver = await start({ args: [saveSetFile(folder, 'Empty.knobloop', emptySet())] })
  const { page } = driver
  const [song, orchestra] = [join(folder, 'Song.mid'), join(folder, 'Orchestra.mid')]
  const tempos = [tempo(0, 60), tempo(600, 120), end()]
  writeFileSync(song, midiFile([tempos, track('<b>Piano</b>', 0), track('Bass', 1), track('Kit', 2)]))
  writeFileSync(orchestra, midiFile(Array.from({ length: 18 }, (_, index) => track(`Desk ${index + 1}`, 0))))

  await dropFiles(page, song)
  await expect
    .poll(() => slotsOf(driver))
    .toEqual(['<b>Piano</b>, keys, 7 seconds', 'Bass, bass, 7 seconds', 'Kit, drums, 7 seconds'])

  await button(page, 'Use beats').click()
  await expect.poll(() => slotsOf(driver)).toContain('Kit, drums, 8 beats')
  await expect(button(page, 'Use seconds')).toBeVisible()
  await button(page, 'Merge').click()
  await expect.poll(() => slotsOf(driver)).toEqual(['Song, keys, 8 beats'])
  await expect(page.getByRole('region', { name: 'Opened song' })).toContainText('is merged')
  expect(await driver.read(({ set }) => set.tempo)).toBe(60)

  await driver.command({ type: 'undo' })
  await expect(page.getByRole('region', { name: 'Opened song' })).toBeHidden()
  expect(await driver.read(({ set, live }) => [set.tempo, live.history.undo])).toEqual([120, null])

  await dropFiles(page, orchestra)
  const part = (name: string) => page.getByRole('dialog').getByRole('checkbox', { name: `${name} ` })
  await expect(part('Desk 18')).toBeDisabled()
  expect(await slotsOf(driver)).toEqual([])
  await page.getByRole('checkbox').first().uncheck()
  await part('Desk 18').check()
  await button(page, 'Open 16 parts').click()
  await expect
    .poll(async () => (await slotsOf(driver)).map((slot) => parseInt(slot.slice('Desk '.length))))
    .toEqual([2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 18])
})

test('on a first launch a gesture is dragged to a knob, and put on a lane by keyboard', async ({ start }) => {
  const driver = await start()
  const { page } = driver
  const library = page.getByRole('tab', { name: 'Library' })
  await library.click()
  await page.getByRole('searchbox').fill('wobble quarters')

  await page.mouse.move(...(await pointIn(page.getByRole('button', { name: /^Wobble, quarters/ }), 0.2, 0.5)))
  await page.mouse.down()
  await page.mouse.move(500, 400, { steps: 4 })
  const knob = slider(page, 'Bass Drive')
  await expect(knob).toBeVisible()
  await page.mouse.move(...(await pointIn(knob, 0.5, 0.5)), { steps: 4 })
  await page.mouse.up()
  await expect.poll(() => slotsOf(driver)).toContain('Wobble, quarters → Drive, bass, 4 beats')
  await driver.command({ type: 'transport.play' })
  await expect.poll(() => valueOf(knob), { intervals: [70] }).toBeGreaterThan(40)

  await library.click()
  await button(page, 'Put on a knob or a lane: Wobble, quarters').press('Enter')
  await expect(slider(page, 'Bass Cutoff')).toBeFocused()
  const hint = page.getByRole('complementary', { name: 'Hint' })
  await expect(hint).toBeHidden()
  await press(page, 'ArrowLeft')
  await expect(laneRow(page, 'Bass Delay').locator(':focus')).toBeVisible()
  await press(page, 'Enter')
  const highest = () =>
    driver.read(({ set }) =>
      Math.round(Math.max(...(set.slots[0]!.pattern!.lanes.at(-1) as { values: Float64Array }).values)),
    )
  await expect.poll(highest).toBe(72)
  await expect(button(page, 'Put on a knob or a lane: Wobble, quarters')).toBeFocused()

  await page.getByRole('tab', { name: 'Knobs' }).click()
  await button(page, 'Hide the hints').click()
  await expect(hint).toBeHidden()
})
