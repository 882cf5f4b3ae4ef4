// Runs: foreground
import { expect } from '@playwright/test'
import { execFile } from 'node:child_process'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { pickPeer, saveSetFile, test, type Driver } from '../desktop/rig'
import { notes, patternOf, setWith } from '../desktop/sets'
import { appCommand, clickMenu, shownDialogs } from '../support/app'

const holdsOffSleep = ({ app }: Driver) =>
  app.evaluate(({ powerSaveBlocker }) => [0, 1, 2, 3].some((id) => powerSaveBlocker.isStarted(id)))

test('the first launch plays the demo, and the next comes back quietly as it was left', async ({
  start,
  peer,
}) => {
  const first = await start()
  await expect.poll(first.isSounding).toBe(true)
  expect(await holdsOffSleep(first)).toBe(true)
  await first.command({ type: 'slot.select', slot: 2 })
  await first.command({ type: 'slot.toggle', slot: 1 })
  await first.command({ type: 'transport.stop' })
  await expect.poll(() => holdsOffSleep(first)).toBe(false)
  const port = await pickPeer(first, peer)
  expect(peer.received).toEqual([])

  await clickMenu(first.app, 'example-4-drifting-bass')
  await expect.poll(first.title).toBe('Drifting bass – Knobloop')
  await expect(first.page.getByRole('textbox', { name: 'Script' })).toContainText('Drifting bass')
  await clickMenu(first.app, 'play-stop')
  await expect.poll(() => first.read(({ set }) => set.tempo)).not.toBe(120)

  await clickMenu(first.app, 'new')
  await expect.poll(first.title).toBe('Untitled – Knobloop')
  expect(await shownDialogs(first.app)).toEqual([])
  expect(await first.read(({ set }) => set.midi.mainOutput)).toBe(port)

  const bounds = { x: 30, y: 20, width: 1100, height: 700 }
  await first.app.evaluate(
    ({ BrowserWindow }, bounds) => BrowserWindow.getAllWindows()[0]!.setBounds(bounds),
    bounds,
  )
  await clickMenu(first.app, 'theme-light')
  await expect.poll(() => first.read(({ app }) => app.preferences.theme)).toBe('light')
  await first.quit()

  const next = await start()
  expect(
    await next.read(({ set, live, app }) => [
      set.name,
      set.midi.mainOutput,
      live.transport.running,
      app.preferences.theme,
    ]),
  ).toEqual(['Untitled', port, false, 'light'])
  expect(
    await next.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]!.getBounds()),
  ).toEqual(bounds)
})

test('a set from the command line or a second launch opens, and waits for Play', async ({
  start,
  folder,
  peer,
}) => {
  mkdirSync(join(folder, 'profile'))
  writeFileSync(join(folder, 'profile', 'settings.json'), '{"recentFiles": ["/cut sh')
  const driver = await start({ args: [saveSetFile(folder, 'Première set.knobloop', setWith([]))] })
  await expect.poll(driver.title).toBe('Première set.knobloop – Knobloop')
  await expect.poll(driver.notices).toContain('The settings could not be read')

  const port = await pickPeer(driver, peer)
  await driver.request({ type: 'saveSet' })
  const loop = {
    pattern: patternOf(0.2, notes(2, 0.2)),
    playing: true,
    destination: { kind: 'port', port, midiChannel: null },
  } as const
  const second = saveSetFile(folder, 'Second.knobloop', setWith([loop], { script: 'temposet(77)' }))
  const { executablePath, args } = appCommand(join(folder, 'profile'), ['Second.knobloop'])
  await promisify(execFile)(executablePath, args, { cwd: folder })
  await expect.poll(driver.title).toBe('Second.knobloop – Knobloop')

  // Long enough for the loop to have gone round three times.
  await driver.page.waitForTimeout(600)
  expect(await driver.read(({ live }) => [live.script.running, live.transport.tempo])).toEqual([false, 120])
  expect(peer.received).toEqual([])
  await clickMenu(driver.app, 'play-stop')
  await expect.poll(() => driver.read(({ live }) => live.transport.tempo)).toBe(77)
  await expect.poll(() => peer.received.length).toBeGreaterThan(0)
  await driver.quit('Don’t save')

  const restored = await start()
  await expect.poll(restored.title).toBe('Second.knobloop – Knobloop')
  expect(await shownDialogs(restored.app)).toEqual([])
  await clickMenu(restored.app, 'recent-2')
  await expect.poll(restored.title).toBe('Première set.knobloop – Knobloop')
  rmSync(second)
  await clickMenu(restored.app, 'recent-2')
  await expect.poll(restored.notices).toContain('There is no such file')
})
