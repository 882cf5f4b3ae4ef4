// Runs: foreground
import { expect } from '@playwright/test'
import { execFileSync } from 'node:child_process'
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { writePattern } from '../../src/core/formats/native/pattern-file'
import { countEvents } from '../../src/core/model/pattern/pattern'
import { readSetFile, saveSetFile, test, type Driver } from '../desktop/rig'
import { longTake, notes, patternOf, setWith, sweep } from '../desktop/sets'
import { dropFiles } from '../support/window'
import { answerDialogs, clickMenu, shownDialogs } from '../support/app'

const riff = patternOf(2, notes(8, 2), sweep(40, 2))
const tempoOf = (driver: Driver) => driver.read(({ set }) => set.tempo)
const eventsIn = async (driver: Driver, slot: number) =>
  (
    await driver.read(({ set }) =>
      set.slots.map(({ pattern }) => pattern?.lanes.map(({ times }) => times.length)),
    )
  )[slot - 1]

test('New, Open, Examples and Quit ask about unsaved work, and a failed save keeps it', async ({
  start,
  folder,
}) => {
  const path = saveSetFile(folder, 'Gig.knobloop', setWith([longTake(200_000)], { script: '// mine' }))
  const original = readFileSync(path)
  const driver = await start({ args: [path] })
  const { app } = driver
  await driver.command({ type: 'transport.tempo', bpm: 99 })
  await expect.poll(driver.title).toBe('Gig.knobloop (unsaved) – Knobloop')

  await test.step('Cancel keeps everything', async () => {
    await answerDialogs(app, { open: saveSetFile(folder, 'Other.knobloop', setWith([])), button: 'Cancel' })
    const example = await app.evaluate(
      ({ Menu }) => Menu.getApplicationMenu()!.getMenuItemById('demo')!.menu.items.at(-1)!.id,
    )
    for (const id of ['new', 'open', 'demo', example]) await clickMenu(app, id)
    await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]!.close())
    const questions = async () =>
      (await shownDialogs(app)).filter(({ kind }) => kind === 'message').map(({ message }) => message)
    await expect.poll(questions).toEqual(Array(5).fill('Save the changes to “Gig.knobloop”?'))
    expect(await driver.read(({ set }) => [set.tempo, set.script])).toEqual([99, '// mine'])
  })

  await test.step('a bad file is refused with its cause', async () => {
    writeFileSync(join(folder, 'Cut.knobloop'), original.subarray(0, 500))
    await answerDialogs(app, { open: join(folder, 'Cut.knobloop'), button: 'Don’t save' })
    await driver.request({ type: 'openSet' })
    await expect.poll(driver.notices).toContain('Cut.knobloop: ')
    expect(await tempoOf(driver)).toBe(99)
  })

  await test.step('a read-only file stops New', async () => {
    chmodSync(path, 0o444)
    await answerDialogs(app, { button: 'Save' })
    await driver.request({ type: 'newSet' })
    await expect.poll(driver.notices).toContain('read-only')
    expect(await tempoOf(driver)).toBe(99)
    chmodSync(path, 0o644)
  })

  if (process.platform === 'linux') {
    await test.step('a write that runs out of room half way leaves the old file whole', async () => {
      const limit = (bytes: string) =>
        execFileSync('prlimit', [`--pid=${driver.child.pid}`, `--fsize=${bytes}:`])
      await app.evaluate(() => void process.on('SIGXFSZ', () => {}))
      limit(String(original.length >> 1))
      await driver.request({ type: 'saveSet' })
      limit('unlimited')
      await expect.poll(driver.notices).toContain('larger than this disk')
      expect(readFileSync(path).equals(original)).toBe(true)
      expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([])
      expect(await driver.title()).toContain('(unsaved)')
    })
  }

  await test.step('Save keeps the previous version, and opening the same file gives what was just saved', async () => {
    await answerDialogs(app, { open: path, button: 'Save' })
    await driver.request({ type: 'openSet' })
    expect([readSetFile(path).tempo, await tempoOf(driver)]).toEqual([99, 99])
    expect(readFileSync(`${path}.bak`).equals(original)).toBe(true)
    expect(await driver.title()).toBe('Gig.knobloop – Knobloop')
  })

  await test.step('Save As adds the extension, and asks before that replaces a file', async () => {
    await answerDialogs(app, { save: join(folder, 'Other'), button: 'Cancel' })
    await driver.request({ type: 'saveSetAs' })
    expect((await shownDialogs(app)).at(-1)!.message).toBe('Replace “Other.knobloop”?')
    expect(readSetFile(join(folder, 'Other.knobloop')).tempo).toBe(120)
  })

  await driver.command({ type: 'transport.tempo', bpm: 101 })
  await driver.quit('Save')
  expect(readSetFile(path).tempo).toBe(101)
  expect(existsSync(join(folder, 'profile', 'recovery', 'journal'))).toBe(false)
})

test('patterns go out and come in by menu, by drop and through the library', async ({ start, folder }) => {
  const set = setWith([{ name: '../<b>Riff</b>', pattern: riff, playing: true }])
  const driver = await start({ args: [saveSetFile(folder, 'Gig.knobloop', set)] })
  const { app, page } = driver

  await test.step('each export reads back', async () => {
    const files = { 'save-pattern': 'a.knobpattern', 'export-slot-midi': 'b.mid', 'export-norns': 'c.data' }
    for (const [id, name] of Object.entries(files)) {
      await answerDialogs(app, { save: join(folder, name) })
      await clickMenu(app, id)
      await expect.poll(driver.notices).toContain(name)
      expect(countEvents(readSetFile(join(folder, name)).slots[0]!.pattern)).toBeGreaterThanOrEqual(48)
    }
    expect((await shownDialogs(app)).at(-1)!.defaultPath).toBe(join(folder, 'b Riff b.data'))
  })

  await test.step('drops', async () => {
    await dropFiles(page, join(folder, 'b.mid'))
    await expect.poll(() => eventsIn(driver, 2)).toEqual([8, 40])
    writeFileSync(join(folder, 'tune.js'), 'print("dropped")')
    await dropFiles(page, join(folder, 'tune.js'))
    await expect
      .poll(() => driver.read(({ set, live }) => [set.script, live.script.running]))
      .toEqual(['print("dropped")', false])
    writeFileSync(join(folder, 'fifths.scl'), '! fifths.scl\nFifths\n2\n3/2\n2/1\n')
    await dropFiles(page, join(folder, 'fifths.scl'))
    await expect.poll(() => driver.read(({ set }) => set.tuning)).not.toBeNull()
  })

  await test.step('the library', async () => {
    const library = join(folder, 'Shelf')
    mkdirSync(library)
    const drone = { pattern: patternOf(1, notes(3, 1)), name: 'Drone', speed: 1 }
    writeFileSync(join(library, 'Drône.knobpattern'), [...writePattern(drone)].join(''))
    await answerDialogs(app, { open: library })
    await clickMenu(app, 'library')
    await page.getByRole('button', { name: /^Folder/ }).click()
    await driver.command({ type: 'slot.select', slot: 1 })
    await page.getByRole('button', { name: 'Save slot 1' }).click()
    const cards = page.getByRole('list', { name: 'Patterns' }).getByRole('button')
    await expect(cards).toHaveText([/b Riff b\s+2 s · Notes, CC 74/, /Drône\s+1 s · Notes/])
    await expect(cards.first().locator('path')).toHaveCount(2)

    await page.getByRole('searchbox').fill('drone')
    await expect(cards).toHaveCount(1)
    await driver.command({ type: 'slot.select', slot: 5 })
    await driver.command({ type: 'transport.tempo', bpm: 15 })
    await driver.command({ type: 'transport.play' })
    // For a quarter of a beat, it would still count as on the first bar.
    await page.waitForTimeout(1200)
    await expect(page.getByText('Loads into slot 5 on the next bar')).toBeVisible()
    await cards.press('Enter')
    await expect
      .poll(() => driver.read(({ live }) => live.slots[4]))
      .toMatchObject({ phase: 'starting', changeAtBeat: 4 })
    await driver.command({ type: 'transport.tempo', bpm: 999 })
    await expect.poll(() => eventsIn(driver, 5)).toEqual([3])
  })

  await test.step('a cancelled export leaves no file', async () => {
    await answerDialogs(app, { save: join(folder, 'long.wav') })
    const format = { sampleRate: 48000, bitDepth: 16, tail: 'cut', stems: false, normalise: false } as const
    const options = {
      ...format,
      source: { kind: 'slot', slot: 1 },
      length: { unit: 'seconds', count: 3600 },
    } as const
    const done = driver.request({ type: 'exportAudio', options })
    await expect.poll(() => readdirSync(folder).filter((name) => name.includes('long'))).toHaveLength(1)
    await driver.request({ type: 'cancelExport' })
    await done
    expect(readdirSync(folder).filter((name) => name.includes('long'))).toEqual([])
    expect(await driver.read(({ app }) => app.exportProgress)).toBeNull()
  })

  await answerDialogs(app, { button: 'Don’t save' })
  await dropFiles(page, saveSetFile(folder, 'Dropped.knobloop', setWith([])))
  await expect.poll(driver.title).toBe('Dropped.knobloop – Knobloop')
})
