// Runs: foreground
import AxeBuilder from '@axe-core/playwright'
import { expect, test, type Locator, type Page } from '@playwright/test'
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { EMPTY_CLIP } from '../../src/core/model/set/clips'
import { saveSetFile } from '../desktop/rig'
import { notes, setWith } from '../desktop/sets'
import { launchApp, ROOT, type RunningApp } from '../support/app'
import {
  button,
  drag,
  dropFilesAt,
  pointIn,
  press,
  resizeWindow,
  slider,
  slotRow,
  valueOf,
} from '../support/window'

// From a few clips to a song: each test goes on from the one before. A bar takes 0.8 s.
test.describe.configure({ mode: 'serial' })
let running: RunningApp
let page: Page
const errors: Error[] = []

const clip = (clipName: string, count: number) => ({
  ...EMPTY_CLIP,
  clipName,
  pattern: { unit: 'beats', length: 4, window: null, lanes: [notes(count, 4)] } as const,
})
const SET = setWith(
  [
    { name: 'Bass', sync: 4, ...clip('Roots', 2), otherClips: { 2: clip('Walk', 4), 3: clip('Run', 8) } },
    { name: 'Chords', sync: 4, ...clip('Stabs', 3) },
  ],
  { tempo: 300 },
)

test.beforeAll(async () => {
  const folder = test.info().outputPath()
  mkdirSync(folder, { recursive: true })
  running = await launchApp({ args: [saveSetFile(folder, 'Piece.knobloop', SET)] })
  page = running.page
  page.on('pageerror', (error) => errors.push(error))
  await resizeWindow(running, 1280, 720)
  await button(page, 'Hide the hints').click()
})
test.afterEach(async () => {
  expect(errors).toEqual([])
  await expect(page.getByRole('alert')).toHaveCount(0)
})
test.afterAll(() => running.close())

const cell = (slot: number, clip: number) =>
  page.locator(`[data-slot="${slot}"][data-clip="${clip}"] > .face`)
const scene = (name: string) => button(page, new RegExp(`^Scene ${name}`))
const parts = () => page.getByRole('list', { name: 'Song' }).locator('.face')
const labels = (all: Locator) => all.evaluateAll((each) => each.map(({ ariaLabel }) => ariaLabel))
/** Some states last less than a bar. */
const soon = <Value>(read: () => Promise<Value>) => expect.poll(read, { intervals: [20] })
const expectCell = (slot: number, clip: number, text: string) =>
  soon(() => cell(slot, clip).getAttribute('aria-label')).toContain(text)
const expectSong = (...wanted: string[]) =>
  soon(async () => (await labels(parts())).map((label) => label!.replace(/ bars? from bar \d+/, ''))).toEqual(
    wanted,
  )

async function typeValue(knob: string, value: string) {
  await slider(page, knob).press('Enter')
  await page.keyboard.type(`${value}\n`)
}

test('the grid opens level with the slots in use, and the pointer launches, fills, records and stops', async () => {
  await expect(page.getByRole('grid').getByRole('row')).toHaveCount(2)
  const [row, first] = [await slotRow(page, 2).boundingBox(), await cell(2, 1).boundingBox()]
  expect([first!.y, first!.height]).toEqual([row!.y, row!.height])

  await cell(1, 1).click()
  await expectCell(1, 1, 'Bass, Roots, Playing')
  await cell(1, 2).click()
  await expectCell(1, 2, 'Playing')
  await expectCell(1, 1, 'Stopped')

  await cell(1, 3).hover()
  await page.keyboard.down('Shift')
  await page.mouse.down()
  await page.keyboard.up('Shift')
  await expectCell(1, 3, 'Playing')
  await page.mouse.up()
  await expectCell(1, 2, 'Playing')

  await cell(2, 2).click()
  await expectCell(2, 2, 'Armed')
  await page.keyboard.press('h', { delay: 200 })
  await expectCell(2, 2, 'Recording')
  await cell(2, 2).click()
  await expectCell(2, 2, 'Chords, Clip 2, Playing')
  await cell(2, 2).click({ button: 'right' })
  await button(page, 'Stop on the bar').click()
  await expectCell(2, 2, 'Stopped')
})

test('clips are moved and copied by dragging, and files and library patterns land on their cells', async () => {
  await cell(1, 3).dragTo(cell(1, 4))
  await expectCell(1, 4, 'Run')
  await expectCell(1, 3, 'Empty')
  await page.keyboard.down('Alt')
  await cell(1, 4).dragTo(cell(2, 3))
  await page.keyboard.up('Alt')
  await expectCell(2, 3, 'Run')
  await expectCell(1, 4, 'Run')

  const file = join(ROOT, 'tests/formats/samples/norns/encoder.data')
  await dropFilesAt(page, await pointIn(cell(1, 3), 0.5, 0.5), file, file)
  for (const place of [3, 5]) await expectCell(1, place, 'encoder')
  await page.getByRole('tab', { name: 'Library' }).click()
  await page.getByRole('searchbox').fill('chords')
  await button(page, /^Pad, four chords/).dragTo(cell(2, 4))
  await expectCell(2, 4, 'four chords')
  await page.getByRole('tab', { name: 'Knobs' }).click()
  await press(page, 'Escape')
})

test('the keyboard goes through the grid and edits it', async () => {
  await cell(1, 1).focus()
  await press(page, 'Enter')
  await expectCell(1, 1, 'Playing')
  await press(page, 'ArrowRight')
  await page.keyboard.down('Shift')
  await page.keyboard.down('Enter')
  await expectCell(1, 2, 'Playing')
  await page.keyboard.up('Shift')
  await page.keyboard.up('Enter')
  await expectCell(1, 1, 'Playing')

  // Below the last row, a slot unfolds.
  await press(page, 'Control+c', 'ArrowDown', 'ArrowDown')
  await expect(cell(3, 2)).toBeFocused()
  await press(page, 'Control+v')
  await expectCell(3, 2, 'Walk')
  await press(page, 'F2')
  await page.keyboard.type('Stroll\n')
  await expectCell(3, 2, 'Stroll')
  await press(page, 'Alt+ArrowLeft')
  await expectCell(3, 1, 'Stroll')
  await press(page, 'Delete')
  await expectCell(3, 1, 'Empty')
  await press(page, 'Control+z')
  await expectCell(3, 1, 'Stroll')

  await press(page, 'Control+Enter')
  await expect(page.getByRole('region', { name: 'Timeline' })).toContainText('4 notes')
  await press(page, 'Shift+G')
  await expect(cell(3, 1)).toBeFocused()
  await expectCell(3, 1, 'Stopped')
})

test('one mouse holds a scene and turns its knobs, and the morph moves between two', async () => {
  await expect(button(page, 'Song')).toBeHidden()
  await button(page, 'Add a scene').click()
  await scene('A').hover()
  await page.mouse.down()
  await expect(page.getByText('Turn knobs to store them')).toBeVisible()
  await page.mouse.up()
  await typeValue('Bass Cutoff', '200')
  await typeValue('Bass Drive', '50')
  await button(page, 'Done').click()
  await expect(scene('A')).toContainText('2 knobs')

  await button(page, 'Edit scene A').click()
  await expect(page.getByLabel('Stored Bass Cutoff')).toHaveValue('200 Hz')
  await button(page, 'Drop Bass Drive').click()
  await expect(scene('A')).toContainText('1 knob')
  await press(page, 'Escape')

  await cell(1, 2).click()
  await expectCell(1, 2, 'Playing')
  await typeValue('Bass Cutoff', '3.2k')
  await button(page, 'Add a scene').click()
  await button(page, 'Edit scene B').click()
  await button(page, 'Store all changes').click()
  await expect(page.getByLabel('Stored Bass Cutoff')).toHaveValue('3.20 kHz')
  await page.getByLabel('It sets the tempo').click()
  await expect(scene('B')).toContainText('300 BPM')
  await press(page, 'Escape')

  await button(page, 'Morph').click()
  const morph = page.getByRole('group', { name: 'Morph' }).getByRole('slider')
  await drag(page, await pointIn(morph, 0.1, 0.5), await pointIn(morph, 0.6, 0.5))
  await soon(() => valueOf(slider(page, 'Bass Cutoff'))).toBeCloseTo(800, -2)
})

test('a song is put together by pointer and by keys', async () => {
  await button(page, 'Song').click()
  await scene('A').dragTo(page.getByText('Drag scenes here'))
  await expectSong('A, 4')
  await scene('B').press('Control+Enter')
  await expectSong('A, 4', 'B, 4')
  await drag(page, await pointIn(parts().last(), 1, 0.5), await pointIn(parts().last(), 0.25, 0.5))
  await expectSong('A, 4', 'B, 1')
  await parts()
    .last()
    .dragTo(parts().first(), { targetPosition: { x: 12, y: 10 } })
  await expectSong('B, 1', 'A, 4')

  await parts().first().press('Shift+ArrowRight')
  await expectSong('B, 2', 'A, 4')
  await press(page, 'Control+d')
  await expectSong('B, 2', 'B, 2', 'A, 4')
  await press(page, 'End', 'Alt+ArrowLeft')
  await expectSong('B, 2', 'A, 4', 'B, 2')
  await press(page, 'Home', 'Delete')
  await expectSong('A, 4', 'B, 2')
})

test('the song is played, looped, left and returned to, and the stage says what comes next', async () => {
  await button(page, 'Edit part 1').click()
  await page.getByRole('spinbutton', { name: 'Bars' }).fill('64')
  await press(page, 'Enter', 'Escape')
  await parts().first().click()
  await expect(button(page, 'Following')).toBeVisible()
  await expectCell(1, 1, 'Playing')
  await expect(scene('B')).toContainText(/in \d+ bars/)
  await press(page, 'v')
  const stage = page.getByRole('main', { name: 'Stage view' })
  await soon(() => stage.innerText()).toMatch(/Scene\s+A\s+Next\s+B\s+in \d+ bars/)
  await press(page, 'Escape')

  await parts().last().press('Shift+Enter')
  await expectSong('A, 64', 'B, 2, looped')
  await press(page, 'Enter', 'v')
  await soon(() => stage.innerText()).toMatch(/Scene\s+B\s+Next\s+Again/)
  await press(page, 'Escape')
  await expect(page.getByRole('banner').getByRole('timer')).toHaveText(/^\s*6[56]\.\d/)

  await scene('A').click()
  await expectCell(1, 1, 'Playing')
  await button(page, 'Back to the song').click()
  await expectCell(1, 2, 'Playing')
})

test('scenes launched in a performance become the song', async () => {
  await button(page, 'Record performance').click()
  await scene('A').click()
  await expect(scene('A')).toHaveAttribute('aria-current', 'true')
  await scene('B').click()
  await expect(scene('B')).toHaveAttribute('aria-current', 'true')
  await page.waitForTimeout(500)
  await button(page, 'Record performance').click()
  await page.getByRole('tab', { name: 'Performances' }).click()
  await button(page, 'Make Performance 1 the song').click()
  await soon(async () => (await labels(parts())).join()).toMatch(
    /A, \d bars? [^,]+,B, \d bars? from bar \d+$/,
  )
})

test('axe finds nothing wrong with any of it, and a cell is offered to Learn', async () => {
  await press(page, 'l')
  await cell(2, 1).click()
  await expect(cell(2, 1)).toHaveAttribute('data-learn', 'waiting')
  await expectCell(2, 1, 'Stopped')
  await press(page, 'l')
  await button(page, 'Edit scene B').click()
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().include('main').analyze()
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([])
})
