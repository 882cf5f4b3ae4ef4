// Follows the guide and its page on gestures in the real app, plays the demo, and writes docs/pictures.
// Run it with `npm run pictures`.
import type { Page } from '@playwright/test'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { answerDialogs, clickMenu, launchApp, ROOT, type RunningApp } from '../../tests/support/app'
import { HAS_SOUND_SERVER, startSoundServer } from '../../tests/support/sound-server'
import { followGestureWalk } from '../../tests/support/gesture-walk'
import { followWalk, type Camera } from '../../tests/support/walk'
import { button, resizeWindow } from '../../tests/support/window'
import { encodeGif, type Frame } from './gif'

const PICTURES = join(ROOT, 'docs/pictures')
const MIN_FRAME_SECONDS = 0.045

/** A capture leaves out the system's pointer, so a ring stands for it, filled while the button is down. */
function showPointer(page: Page) {
  return page.evaluateHandle(() => {
    const ring = document.body.appendChild(document.createElement('div'))
    ring.style.cssText =
      'position: fixed; top: -50px; z-index: 99; width: 26px; height: 26px; margin: -13px; border: 2px solid white; border-radius: 50%; pointer-events: none'
    for (const type of ['pointermove', 'pointerdown', 'pointerup'] as const)
      addEventListener(
        type,
        ({ x, y, buttons }) =>
          Object.assign(ring.style, {
            left: `${x}px`,
            top: `${y}px`,
            background: buttons ? '#fffa' : 'none',
          }),
        true,
      )
    return ring
  })
}

async function film(page: Page, action: () => Promise<void>): Promise<Frame[]> {
  const frames: Frame[] = []
  const ring = await showPointer(page)
  const session = await page.context().newCDPSession(page)
  session.on('Page.screencastFrame', ({ data, metadata, sessionId }) => {
    const seconds = metadata.timestamp!
    if (seconds - (frames.at(-1)?.seconds ?? 0) >= MIN_FRAME_SECONDS)
      frames.push({ png: Buffer.from(data, 'base64'), seconds })
    // The last frames may come after the session has ended.
    session.send('Page.screencastFrameAck', { sessionId }).catch(() => {})
  })
  await session.send('Page.startScreencast', { format: 'png' })
  await sleep(900)
  await action()
  await sleep(3000)
  await session.detach()
  await ring.evaluate((element) => element.remove())
  return frames
}

/** The demo in its verse, with the clips of the next scene marked. */
async function pictureGrid(running: RunningApp): Promise<void> {
  const { app, page } = running
  await answerDialogs(app, { button: 'Don’t save' })
  await clickMenu(app, 'demo')
  await resizeWindow(running, 1280, 840)
  await page.getByRole('tab', { name: 'Knobs' }).click()
  await page.getByRole('button', { name: /^Verse, / }).click()
  await page.mouse.move(0, 0)
  await page.getByText('in 6 bars').waitFor()
  await page.screenshot({ path: join(PICTURES, 'grid.png') })
}

// Without a sound device, the status bar would show a warning in every picture.
const server = HAS_SOUND_SERVER ? await startSoundServer() : undefined
server?.plugIn('speakers')
const folder = mkdtempSync(join(tmpdir(), 'knobloop-walk-'))
const running = await launchApp({ env: { ...server?.env, KNOBLOOP_NO_LINK: '1' } })
const { page } = running
const films = new Map<string, Frame[]>()
try {
  await page.getByRole('list', { name: 'Slots' }).waitFor()
  // Filming loads the machine, and a small buffer would drop out.
  await page.evaluate(() =>
    window.knobloop.request({ type: 'preferences', preferences: { theme: 'dark', audioBuffer: 1024 } }),
  )
  const camera: Camera = {
    async picture(name) {
      await sleep(600)
      await page.screenshot({ path: join(PICTURES, `${name}.png`) })
    },
    film: async (name, action) => void films.set(name, await film(page, action)),
  }
  await followWalk(running, folder, camera)
  await button(page, 'This slot').click()
  await followGestureWalk(running, camera)
  await pictureGrid(running)
} finally {
  await running.close()
  await server?.stop()
  rmSync(folder, { recursive: true })
}
for (const [name, frames] of films) writeFileSync(join(PICTURES, `${name}.gif`), encodeGif(frames))
