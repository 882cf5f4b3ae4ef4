import { expect } from '@playwright/test'
import { existsSync, readdirSync, readFileSync, watch } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { pickPeer, readSetFile, saveSetFile, test } from '../desktop/rig'
import { longTake, notes, patternOf, setWith } from '../desktop/sets'
import { clickMenu, shownDialogs } from '../support/app'
import type { MidiPeer } from '../support/midi-peer'
import { onThread } from '../support/on-thread'

const MAX_SECONDS_BEHIND = 2

test('a take is offered back after a kill during its recording', async ({ start, folder, peer }) => {
  const driver = await start({ args: [saveSetFile(folder, 'Gig.knobloop', setWith([]))] })
  await pickPeer(driver, peer)
  await clickMenu(driver.app, 'record')
  await expect
    .poll(async () => (await peer.send([0xb0, 74, 0]), driver.read(({ live }) => live.slots[0]!.phase)))
    .toBe('recording')
  const sweep = Array.from({ length: 127 }, (_, index) => ({
    time: index / 32,
    bytes: [0xb0, 74, index + 1],
  }))
  await peer.play(sweep)
  await driver.kill()

  const recovered = await start({ answer: 'Recover' })
  await expect.poll(() => shownDialogs(recovered.app)).toMatchObject([{ buttons: ['Recover', 'Discard'] }])
  expect(await recovered.title()).toBe('Gig.knobloop (unsaved) – Knobloop')
  const values = await recovered.read(({ set }) =>
    set.slots[0]!.pattern!.lanes.flatMap((lane) => ('values' in lane ? [...lane.values] : [])),
  )
  const kept = values.filter((value) => value > 0)
  expect(kept).toEqual(sweep.slice(0, kept.length).map(({ bytes }) => bytes[2]))
  expect((sweep.length - kept.length) / 32).toBeLessThanOrEqual(MAX_SECONDS_BEHIND)

  // A signal asks nothing, and keeps the work for the next start, where it can also be declined.
  recovered.child.kill('SIGTERM')
  await recovered.exited
  const declined = await start({ answer: 'Discard' })
  await expect.poll(() => shownDialogs(declined.app)).toHaveLength(1)
  await expect
    .poll(() => declined.read(({ set, app }) => [app.fileName, app.unsaved, set.slots[0]!.pattern]))
    .toEqual(['Gig.knobloop', false, null])
  await expect.poll(() => existsSync(join(folder, 'profile', 'recovery', 'journal'))).toBe(false)
})

test('so is an overdub on a very long lane', async ({ start, folder, peer }) => {
  const set = setWith([{ ...longTake(500_000), playing: true }])
  const driver = await start({ args: [saveSetFile(folder, 'Big.knobloop', set)] })
  await pickPeer(driver, peer)
  await driver.command({ type: 'transport.play' })
  await driver.command({ type: 'slot.overdub' })
  await expect.poll(() => driver.read(({ live }) => live.slots[0]!.phase)).toBe('overdubbing')
  const run = Array.from({ length: 48 }, (_, index) => index + 72)
  await peer.play(
    run.flatMap((pitch, index) => [
      { time: index / 8, bytes: [0x90, pitch, 100] },
      { time: index / 8 + 0.05, bytes: [0x80, pitch, 0] },
    ]),
  )
  const overdubbed = ({ set }) => [...set.slots[0].pattern.lanes[0].pitches.filter((pitch) => pitch >= 72)]
  await driver.kill()

  const recovered = await start({ answer: 'Recover' })
  await expect.poll(() => recovered.read(overdubbed)).toContain(72)
  const kept = await recovered.read(overdubbed)
  expect(kept).toEqual(run.slice(0, kept.length))
  expect((run.length - kept.length) / 8).toBeLessThanOrEqual(MAX_SECONDS_BEHIND)
})

test('a kill during a save leaves the old file whole and the work recoverable', async ({ start, folder }) => {
  const path = saveSetFile(folder, 'Big.knobloop', setWith([longTake(500_000)]))
  const driver = await start({ args: [path] })
  await driver.command({ type: 'transport.tempo', bpm: 99 })
  await expect.poll(() => existsSync(join(folder, 'profile', 'recovery', 'journal'))).toBe(true)
  const watcher = watch(folder, (_event, name) => name?.endsWith('.tmp') && driver.child.kill('SIGKILL'))
  await clickMenu(driver.app, 'save').catch(() => {})
  await driver.exited
  watcher.close()
  const leftovers = () => readdirSync(folder).filter((name) => name.endsWith('.tmp'))
  expect(leftovers()).toHaveLength(1)
  expect(readSetFile(path).tempo).toBe(120)

  const recovered = await start({ answer: 'Recover' })
  await recovered.request({ type: 'saveSet' })
  const saved = readSetFile(path)
  expect([saved.tempo, saved.slots[0]!.pattern!.lanes[1]!.times.length]).toEqual([99, 400_000])
  expect(leftovers()).toEqual([])
})

const messagesFor = (peer: MidiPeer, pitch: number) =>
  peer.received
    .filter(({ bytes }) => bytes[1] === pitch && bytes[0]! >> 5 === 4)
    .map(({ bytes }) => (bytes[0]! >> 4 === 9 && bytes[2]! > 0 ? 'on' : 'off'))

test('the music and the set outlive the window, the engine and the store', async ({
  start,
  folder,
  peer,
}) => {
  const toPort = { kind: 'port', port: '', midiChannel: null } as const
  const drone = { ...notes(1, 600, 0.9), pitches: Float64Array.of(40) }
  const set = setWith([
    { pattern: patternOf(0.1, notes(1, 0.1)), playing: true, destination: toPort },
    { pattern: patternOf(600, drone), playing: true, destination: toPort },
    { pattern: patternOf(1, notes(4, 1)), playing: true },
  ])
  const path = saveSetFile(folder, 'Gig.knobloop', set)
  const driver = await start({ args: [path] })
  await pickPeer(driver, peer)
  await driver.command({ type: 'set.update', fields: { name: 'Unsaved name' } })
  await driver.command({ type: 'transport.play' })
  await expect.poll(() => messagesFor(peer, 40)).toEqual(['on'])

  await test.step('the window crashes', async () => {
    await driver.app.evaluate(async ({ webContents }) => {
      const contents = webContents.getAllWebContents()[0]!
      process.kill(contents.getOSProcessId(), 'SIGKILL')
      await new Promise<void>((loaded) => contents.once('did-finish-load', loaded))
    })
    await expect.poll(driver.notices).toContain('The window failed')
    await expect.poll(driver.isSounding).toBe(true)
    expect(await driver.read(({ set, app }) => [set.name, app.unsaved])).toEqual(['Unsaved name', true])
    // The drone was never let go, and the pulse has a note for every tenth of a second.
    expect(messagesFor(peer, 40)).toEqual(['on'])
    const pulses = peer.received.filter(({ bytes }) => bytes[0] === 0x90 && bytes[1] === 60 && bytes[2]! > 0)
    expect(Math.abs((pulses.at(-1)!.time - pulses[0]!.time) / 0.1 + 1 - pulses.length)).toBeLessThan(2)
  })

  await test.step('the engine dies: its notes are released, and the show goes on', async () => {
    await onThread(driver, 'engine-thread.js', 'throw new Error("staged")')
    await expect.poll(driver.notices).toContain('The engine failed (staged)')
    await expect.poll(() => messagesFor(peer, 40)).toEqual(['on', 'off', 'on'])
    await expect.poll(driver.isSounding).toBe(true)
  })

  await test.step('it hangs soon after: it restarts, stopped', async () => {
    await onThread(driver, 'engine-thread.js', 'for (;;);')
    await expect.poll(driver.notices).toContain('did not respond')
    await expect.poll(() => messagesFor(peer, 40)).toEqual(['on', 'off', 'on', 'off'])
    await expect.poll(() => messagesFor(peer, 60).at(-1)).toBe('off')
    expect(await driver.read(({ set, live }) => [set.name, live.transport.running])).toEqual([
      'Unsaved name',
      false,
    ])
  })

  await test.step('the store dies: the next one has the whole set', async () => {
    await onThread(driver, 'store-thread.js', 'throw new Error("staged")')
    await driver.command({ type: 'transport.tempo', bpm: 99 })
    await expect
      .poll(async () => (await driver.request({ type: 'saveSet' }), readSetFile(path)))
      .toMatchObject({ name: 'Unsaved name', tempo: 99 })
  })

  await test.step('Help opens a log of all that', async () => {
    await driver.app.evaluate(({ shell }) => {
      shell.openPath = async (path) => ((globalThis.opened = path), '')
    })
    await clickMenu(driver.app, 'log')
    const opened = () => driver.app.evaluate(() => globalThis.opened)
    await expect.poll(opened).toBeTruthy()
    const log = readFileSync(await opened(), 'utf8')
    expect(log).toMatch(/The window failed: killed, exit code 9/)
    expect(log).toMatch(/Error: staged\n +at .*The engine failed: staged/s)
    expect(log).toMatch(/The engine failed: it did not respond.*The store thread failed: staged/s)
  })
})

test('a page that is merely busy is given time, and one that stays stuck is replaced', async ({ start }) => {
  const { app, inPage, notices } = await start()
  // Chromium reports a busy page only after a real key or click has waited for long, and so would the test.
  const report = (event, waitMs) =>
    app.evaluate(
      ({ BrowserWindow }, { event, waitMs }) => {
        const { setTimeout } = globalThis
        globalThis.setTimeout = (run, ms) => ((globalThis.patience = ms), setTimeout(run, waitMs))
        BrowserWindow.getAllWindows()[0]!.emit(event)
        globalThis.setTimeout = setTimeout
        return globalThis.patience
      },
      { event, waitMs },
    )
  await inPage('window.isFirstPage = true')
  expect(await report('unresponsive', 1500)).toBe(30_000)
  await report('responsive', 0)
  await sleep(2000)
  expect(await inPage('window.isFirstPage')).toBe(true)
  const reloaded = app.evaluate(
    ({ webContents }) =>
      new Promise<void>((loaded) => webContents.getAllWebContents()[0]!.once('did-finish-load', loaded)),
  )
  await report('unresponsive', 0)
  await reloaded
  await expect.poll(notices).toContain('The window failed')
})
