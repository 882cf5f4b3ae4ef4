// The ways in which macOS and Windows close a window, raised by hand in the real app.
// Runs: foreground
import { expect } from '@playwright/test'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { decodeJournal } from '../../src/main/store/journal-format'
import { pickPeer, saveSetFile, test } from '../desktop/rig'
import { notes, patternOf, setWith } from '../desktop/sets'
import { shownDialogs } from '../support/app'
import { leftHeld, LONG_CHORD, loopingSet, toPort } from '../support/live-sets'

test('when Windows ends the session, the notes are released and the work is on the disk', async ({
  start,
  folder,
  peer,
}) => {
  const driver = await start({
    args: [saveSetFile(folder, 'Gig.knobloop', loopingSet(LONG_CHORD, 60, toPort('')))],
  })
  await pickPeer(driver, peer)
  await driver.command({ type: 'transport.play' })
  await expect.poll(() => leftHeld(peer.received)).toEqual(['note 60', 'pedal 64'])
  await driver.command({ type: 'set.update', fields: { name: 'Last words' } })
  await expect.poll(() => driver.read(({ set }) => set.name)).toBe('Last words')
  const returned = join(folder, 'returned')
  // The event loop gets no turn from here on, which is the worst that Windows can do. So this is never answered.
  void driver.app
    .evaluate(({ BrowserWindow }, returned) => {
      for (const event of ['query-session-end', 'session-end']) BrowserWindow.getAllWindows()[0]!.emit(event)
      process.getBuiltinModule('node:fs').writeFileSync(returned, '')
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)
    }, returned)
    .catch(() => {})
  await expect.poll(() => existsSync(returned), { intervals: [5] }).toBe(true)
  await driver.kill()
  await expect.poll(() => leftHeld(peer.received)).toEqual([])
  expect(decodeJournal(readFileSync(join(folder, 'profile/recovery/journal'))).set.name).toBe('Last words')
})

test('on macOS the music plays on when the window is closed, and Quit still asks', async ({
  start,
  folder,
}) => {
  const set = setWith([{ pattern: patternOf(1, notes(4, 1)), playing: true }])
  const driver = await start({ args: [saveSetFile(folder, 'Gig.knobloop', set)], answer: 'Cancel' })
  const { app } = driver
  const isVisible = () => app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]!.isVisible())
  const closeWindow = () =>
    app.evaluate(({ BrowserWindow }) => {
      const { platform } = process
      const window = BrowserWindow.getAllWindows()[0]!
      const pretend = (value: string) => void Object.defineProperty(process, 'platform', { value })
      window.prependOnceListener('close', () => pretend('darwin')).once('close', () => pretend(platform))
      window.close()
    })
  await driver.command({ type: 'set.update', fields: { name: 'Unsaved' } })
  await closeWindow()
  await expect.poll(isVisible).toBe(false)
  await driver.command({ type: 'transport.play' })
  await expect.poll(driver.isSounding).toBe(true)
  expect(await shownDialogs(app)).toEqual([])

  await app.evaluate(({ app }) => app.emit('activate'))
  await expect.poll(isVisible).toBe(true)

  await closeWindow()
  await expect.poll(isVisible).toBe(false)
  await app.evaluate(({ app }) => app.quit())
  await expect.poll(() => shownDialogs(app)).toMatchObject([{ buttons: ['Save', 'Don’t save', 'Cancel'] }])
  expect(await isVisible()).toBe(true)
  await driver.quit('Don’t save')
})
