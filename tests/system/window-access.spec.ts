// Runs: foreground
import AxeBuilder from '@axe-core/playwright'
import { expect, test, type Page } from '@playwright/test'
import { launchApp, type RunningApp } from '../support/app'
import { button, laneRow, press, resizeWindow, slotRow } from '../support/window'

const TABS = ['Sound', 'Mixer', 'Script', 'MIDI', 'Library', 'Performances', 'Knobs']
const DIALOGS = ['Export…', 'All keys', 'Settings']
const POPOVERS = [
  'Edit scene A',
  '4/4',
  'More for this slot',
  /^Length/,
  /^Speed/,
  /^Quantise/,
  /^To:/,
  'Options of Bass Cutoff',
  'Add lane',
  'How knobs loop',
]

let running: RunningApp
let page: Page

test.beforeAll(async () => {
  running = await launchApp()
  page = running.page
  // The least height, less a title bar and a menu bar.
  await resizeWindow(running, 1024, 585)
  await expect(slotRow(page, 1)).toContainText('Playing')
})
test.afterAll(() => running.close())

async function expectAccessible(what: string, selector = 'html') {
  // Electron cannot open the second page that axe otherwise merges its results in.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .include(selector)
    .analyze()
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
  expect
    .soft(
      serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
      what,
    )
    .toEqual([])
}

test('nothing in the bars sticks out of the smallest window, and every control has a tooltip', async () => {
  const faults = await page
    .locator('button:visible, select:visible, [role=slider]:visible')
    .evaluateAll((controls) =>
      controls
        .filter(
          (control) =>
            control.getBoundingClientRect().right > innerWidth ||
            !(control.closest('[title]') || control.role === 'tab'),
        )
        .map((control) => control.outerHTML),
    )
  expect(faults).toEqual([])
})

test('no name is squeezed out of a tab in the smallest window', async () => {
  const squeezed = () =>
    page
      .locator('[role=tabpanel]:not([hidden]) .truncate')
      .evaluateAll((names) =>
        names
          .filter(({ clientWidth, scrollWidth }) => clientWidth < Math.min(scrollWidth, 60))
          .map(({ textContent }) => textContent),
      )
  for (const name of TABS) {
    await page.getByRole('tab', { name, exact: true }).click()
    await page.locator(`#panel-${name} > *`).first().waitFor()
    if (name === 'MIDI' && process.platform !== 'win32')
      await expect(page.getByRole('region', { name: 'Outputs' })).toContainText('Knobloop Out')
    expect(await squeezed(), name).toEqual([])
  }
})

test('the hint covers no control, and is not cut short', async () => {
  const faults = await page.getByRole('complementary', { name: 'Hint' }).evaluate((hint) => {
    const { left, right, top, bottom } = hint.getBoundingClientRect()
    const covered = [...document.querySelectorAll('button, [role=slider]:not(.edge)')].filter((control) => {
      const box = control.getBoundingClientRect()
      return (
        !hint.contains(control) &&
        box.left < right &&
        box.right > left &&
        box.top < bottom &&
        box.bottom > top
      )
    })
    const cut = [...hint.querySelectorAll('p')].filter((text) => text.scrollWidth > text.clientWidth)
    return [...covered, ...cut].map(({ outerHTML }) => outerHTML)
  })
  expect(faults).toEqual([])
})

for (const theme of ['Dark', 'Light']) {
  test(`axe finds no serious violation in the ${theme.toLowerCase()} theme`, async () => {
    await button(page, 'Settings').click()
    await page.getByRole('combobox', { name: 'Theme' }).selectOption(theme)
    await expect(page.locator('html')).toHaveCSS('color-scheme', theme.toLowerCase())
    await press(page, 'Escape')
    await button(page, 'Play').first().click()
    await expectAccessible('the window, playing')
    await button(page, 'Stop').first().click()

    for (const name of TABS) {
      await page.getByRole('tab', { name, exact: true }).click()
      await page.locator(`#panel-${name} > *`).first().waitFor()
      await expectAccessible(`the ${name} tab`, `#panel-${name}`)
    }
    for (const name of [...DIALOGS, ...POPOVERS]) {
      await button(page, name).click()
      await page.getByRole('dialog').waitFor()
      await expectAccessible(String(name), 'dialog, [role=dialog]:popover-open')
      await press(page, 'Escape')
      await expect(button(page, name)).toBeFocused()
    }

    await press(page, 'l', 'i')
    await expectAccessible('all slots, in Learn mode', 'main')
    await press(page, 'l', 'i', 'v')
    await page.getByRole('main', { name: 'Stage view' }).waitFor()
    await expectAccessible('the stage view')
    await press(page, 'Escape')
  })
}

test('a new lane comes into view, and a long name takes the room that there is', async () => {
  const name = 'Drums, four on the floor, again'
  await press(page, '1')
  await button(page, 'This slot').click()
  await page.evaluate(async (name) => {
    await knobloop.command({ type: 'slot.update', slot: 1, settings: { name } })
    await knobloop.command({ type: 'lane.add', slot: 1, target: { kind: 'channel', name: 'bass.drive' } })
  }, name)
  await expect(laneRow(page, 'Bass Drive')).toBeInViewport({ ratio: 0.9 })
  const heading = page.getByRole('heading').getByText(name)
  expect(await heading.evaluate((text) => text.scrollWidth - text.clientWidth)).toBe(0)
})

test('on a Mac, the tooltips and the key sheet name its keys', async () => {
  await page.addInitScript(() => Object.defineProperty(navigator, 'platform', { value: 'MacIntel' }))
  await page.reload()
  await page.getByRole('tab', { name: 'Script' }).click()
  await page.getByRole('textbox', { name: 'Script' }).waitFor()
  for (const name of ['Edit', 'More for this slot', 'Edit scene A', 'Grid', 'All keys']) {
    await press(page, 'Escape')
    await button(page, name).click()
    if (name !== 'Grid') await page.getByRole('dialog').waitFor()
    expect((await page.locator('body').innerHTML()).match(/.{20}\b(Ctrl|Alt|F11|PgUp)\b/g), name).toBeNull()
  }
  await expect(page.getByRole('dialog')).toContainText(/Option\+1.*Control\+Cmd\+F.*Option\+I/s)
})
