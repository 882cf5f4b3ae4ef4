import { _electron, test as base, expect, type ElectronApplication } from '@playwright/test'
import type { ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Command } from '../../src/core/model/contract/commands'
import { readDocument } from '../../src/core/formats/open'
import { asPlayableSet } from '../../src/core/formats/playable'
import { writeSet } from '../../src/core/formats/native/set-file'
import type { KnobSet } from '../../src/core/model/set/set'
import type { AppMessage, AppRequest } from '../../src/preload/api'
import { answerDialogs, appCommand, removeProfile, ROOT } from '../support/app'
import { startMidiPeer, type MidiPeer } from '../support/midi-peer'

type Snapshot = Extract<AppMessage, { type: 'snapshot' }>
export type Driver = Awaited<ReturnType<typeof drive>>

/** Reaches the page through the main process, which unlike Playwright's own link survives a crash of the page. */
async function drive(app: ElectronApplication) {
  const inPage = <Result>(code: string): Promise<Result> =>
    app.evaluate(
      ({ BrowserWindow }, code) => BrowserWindow.getAllWindows()[0]!.webContents.executeJavaScript(code),
      code,
    )
  const child = app.process()
  const exited = once(child, 'exit')
  const page = await app.firstWindow()
  await page.getByRole('list', { name: 'Slots' }).waitFor()
  return {
    app,
    page,
    child,
    exited,
    inPage,
    /** Picks from the app's state. `pick` runs in the page. */
    read: <Result>(pick: (state: Snapshot) => Result) =>
      inPage<Result>(`new Promise((resolve) => {
        const leave = knobloop.connect((state) => (leave(), resolve((${pick})(state))))
      })`),
    command: (command: Command) => inPage(`knobloop.command(${JSON.stringify(command)})`),
    request: (request: AppRequest) => inPage(`knobloop.request(${JSON.stringify(request)})`),
    title: () => app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]!.getTitle()),
    notices: () => inPage<string>(`document.querySelector('[aria-label=Notices]')?.textContent ?? ''`),
    /** The meters show what the worklet renders. */
    isSounding: () =>
      inPage<boolean>(`document.querySelector('[aria-label="Left level"]')?.ariaValueNow > -50`),
    async quit(button = 'Cancel') {
      await answerDialogs(app, { button })
      await app.close()
      await exited
    },
    async kill() {
      child.kill('SIGKILL')
      await exited
    },
  }
}

interface Fixtures {
  /** Holds the test's files, and the app's own in `profile`. */
  folder: string
  /** Every start in a test shares one profile. `answer` is for the question about recovery. */
  start(options?: { args?: string[]; answer?: string }): Promise<Driver>
  peer: MidiPeer
}

/* eslint-disable no-empty-pattern -- Playwright reads a fixture's needs from its first parameter. */
export const test = base.extend<Fixtures>({
  async folder({}, use) {
    const folder = mkdtempSync(join(tmpdir(), 'knobloop-desktop-'))
    await use(folder)
    await removeProfile(folder)
  },
  async start({ folder }, use) {
    const children: ChildProcess[] = []
    await use(async ({ args, answer = '' } = {}) => {
      const command = appCommand(join(folder, 'profile'), args)
      const app = await _electron.launch({
        executablePath: command.executablePath,
        args: command.args.map((arg) => (arg === ROOT ? join(import.meta.dirname, 'answering-app.js') : arg)),
        env: {
          ...(process.env as Record<string, string>),
          FIRST_ANSWER: answer,
          KNOBLOOP_SOUND_LIBRARY: join(folder, 'library'),
        },
      })
      children.push(app.process())
      return drive(app)
    })
    for (const child of children) {
      if (child.exitCode !== null || child.signalCode !== null) continue
      child.kill('SIGKILL')
      await once(child, 'exit')
    }
  },
  async peer({}, use) {
    const peer = await startMidiPeer()
    await use(peer)
    await peer.close()
  },
})

export function saveSetFile(folder: string, name: string, set: KnobSet): string {
  const path = join(folder, name)
  writeFileSync(path, [...writeSet(set)].join(''))
  return path
}

export function readSetFile(path: string): KnobSet {
  return asPlayableSet(readDocument(readFileSync(path), path))
}

/** Waits until the app has found the peer, and makes it the main output. */
export async function pickPeer(driver: Driver, peer: MidiPeer): Promise<string> {
  const find = async () => {
    const { inputs, outputs } = await driver.read(({ live }) => live.midi.ports)
    return inputs.some((name) => name.includes(peer.name)) && outputs.find((name) => name.includes(peer.name))
  }
  await expect.poll(find).toBeTruthy()
  const mainOutput = (await find()) as string
  await driver.command({ type: 'midi.settings', settings: { mainOutput } })
  return mainOutput
}
