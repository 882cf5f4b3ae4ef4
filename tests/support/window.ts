import { expect, type Locator, type Page } from '@playwright/test'
import type { RunningApp } from './app'

/** Sets the size of the page. */
export async function resizeWindow({ app, page }: RunningApp, width: number, height: number) {
  await page.getByRole('list', { name: 'Slots' }).waitFor({ timeout: 60_000 })
  await app.evaluate(
    ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0]!.setContentSize(size.width, size.height),
    { width, height },
  )
  // macOS and Windows keep a window within its screen, so on a small one the size is emulated.
  const fits = await page.evaluate(
    (size) =>
      size.width <= screen.availWidth && size.height <= screen.availHeight - (outerHeight - innerHeight),
    { width, height },
  )
  if (!fits || page.viewportSize()) await page.setViewportSize({ width, height })
  await expect.poll(() => page.evaluate(() => innerWidth)).toBe(width)
}

export const slotRow = (page: Page, slot: number) =>
  page.getByRole('list', { name: 'Slots' }).locator(`[data-slot="${slot}"]`)
export const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true })
export const slider = (page: Page, name: string) => page.getByRole('slider', { name, exact: true })
export const lane = (page: Page, title: string) => page.getByRole('application', { name: `Edit ${title}` })
export const laneRow = (page: Page, title: string) => page.getByRole('group', { name: `Lane ${title}` })

/** A point of an element, given as fractions of its width and height. */
export async function pointIn(element: Locator, across: number, down: number): Promise<[number, number]> {
  const { x, y, width, height } = (await element.boundingBox())!
  return [x + width * across, y + height * down]
}

export async function drag(page: Page, from: [number, number], to: [number, number]) {
  await page.mouse.move(...from)
  await page.mouse.down()
  await page.mouse.move(...to, { steps: 4 })
  await page.mouse.up()
}

export async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key)
}

export const valueOf = async (control: Locator) => Number(await control.getAttribute('aria-valuenow'))

/** As from the system's file manager, on the timeline. */
export const dropFiles = (page: Page, ...files: string[]) => dropFilesAt(page, [600, 300], ...files)

export async function dropFilesAt(page: Page, [x, y]: [number, number], ...files: string[]) {
  const session = await page.context().newCDPSession(page)
  const data = { items: [], files, dragOperationsMask: 1 }
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await session.send('Input.dispatchDragEvent', { type, x, y, data })
}
