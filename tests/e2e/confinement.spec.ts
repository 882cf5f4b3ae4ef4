// Runs: foreground
import { expect } from '@playwright/test'
import { existsSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { saveSetFile, test } from '../desktop/rig'
import { setWith } from '../desktop/sets'
import { answerDialogs, ROOT } from '../support/app'

test('the page has its API and nothing else', async ({ start, folder }) => {
  const requests: string[] = []
  const server = createServer((request, response) => response.end(void requests.push(request.url!))).unref()
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening))
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`
  const unchosen = saveSetFile(folder, 'Unchosen.knobloop', setWith([], { name: 'Unchosen' }))
  const { app, page, inPage, read, notices } = await start({ args: ['--use-fake-device-for-media-stream'] })
  const outcome = (code: string) =>
    inPage<string>(`(async () => ${code})().then(() => 'allowed', (error) => String(error))`)

  await test.step('no Node, and only the typed API', async () => {
    expect(await inPage('[typeof require, typeof process, typeof Buffer]')).toEqual(
      Array(3).fill('undefined'),
    )
    expect(await inPage('Object.keys(knobloop).sort().join()')).toBe(
      'banks,command,connect,library,loadSound,measure,openDropped,openDroppedSamples,request,requestAudioPort,sendInput',
    )
    const preferences = await app.evaluate(({ webContents }) =>
      (
        webContents.getAllWebContents()[0] as unknown as { getLastWebPreferences(): object }
      ).getLastWebPreferences(),
    )
    expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false })
  })

  await test.step('no code from text, no network and no files', async () => {
    expect(await outcome(`eval('1')`)).toContain('Content Security Policy')
    await inPage(
      `void document.head.append(Object.assign(document.createElement('script'), { text: 'window.ran = 1' }))`,
    )
    expect(await inPage('window.ran')).toBeUndefined()
    expect(await outcome(`fetch('${url}')`)).toContain('Failed to fetch')
    expect(await outcome(`fetch('${pathToFileURL(unchosen)}')`)).toContain('Failed to fetch')
    expect(await outcome(`Object.assign(new Image(), { src: '${url}' }).decode()`)).not.toBe('allowed')
    const served = await app.evaluate(({ net }) => {
      const paths = ['index.html', '..%2fmain%2findex.js', 'assets/..%2f..%2fmain%2findex.js']
      return Promise.all(
        paths.map((path) =>
          net.fetch(`knobloop://app/${path}`).then(
            ({ ok }) => ok,
            () => false,
          ),
        ),
      )
    })
    expect(served).toEqual([true, false, false])
  })

  await test.step('outputs can be named, and nothing else is granted', async () => {
    const devices = await inPage<string[]>(
      `navigator.mediaDevices.enumerateDevices().then((all) => all.filter((one) => one.label).map((one) => one.kind))`,
    )
    expect(devices).toContain('audiooutput')
    for (const wish of [
      'mediaDevices.getUserMedia({ audio: true })',
      'mediaDevices.getUserMedia({ video: true })',
      'requestMIDIAccess()',
      'clipboard.readText()',
    ]) {
      expect(await outcome(`navigator.${wish}`), wish).toMatch(/NotAllowed|Security/)
    }
  })

  await test.step('messages are checked, and name no paths', async () => {
    const path = JSON.stringify(unchosen)
    expect(await outcome(`knobloop.command({ type: 'slot.select', slot: 17 })`)).toContain('Malformed')
    expect(await outcome(`knobloop.command({ type: 'transport.tempo', bpm: NaN })`)).toContain('Malformed')
    expect(await outcome(`knobloop.request({ type: 'readFile', path: ${path} })`)).toContain('Malformed')
    expect(await outcome(`knobloop.openDropped({ path: ${path} }, 1)`)).not.toBe('allowed')
    await inPage(`knobloop.openDropped(new File([], ${path}), 1)`)
    await expect.poll(notices).toContain('not a file on this computer')
    await inPage(`knobloop.request({ type: 'loadFromLibrary', id: '../Unchosen.knobloop', slot: 1 })`)
    await expect.poll(notices).toContain('not in the library')

    await answerDialogs(app, {})
    const target = join(folder, 'Written.knobloop')
    await inPage(`knobloop.request({ type: 'openSet', path: ${path} })`)
    await inPage(`knobloop.request({ type: 'saveSetAs', path: ${JSON.stringify(target)} })`)
    expect(existsSync(target)).toBe(false)
    expect(await read(({ set }) => set.name)).not.toBe('Unchosen')
  })

  await test.step('no navigation and no new windows', async () => {
    expect(await inPage(`window.open('${url}')`)).toBeNull()
    const prevented = app.evaluate(
      ({ webContents }) =>
        new Promise((resolve) =>
          webContents
            .getAllWebContents()[0]!
            .once('will-frame-navigate', (event) => resolve(event.defaultPrevented)),
        ),
    )
    await inPage(`void (location.href = '${url}')`)
    expect(await prevented).toBe(true)
    expect([page.url(), app.windows().length, requests]).toEqual(['knobloop://app/index.html', 1, []])
  })

  await test.step('another window with the same preload is refused', async () => {
    const refusal = await app.evaluate(
      async ({ BrowserWindow }, preload) => {
        const other = new BrowserWindow({ show: false, webPreferences: { preload } })
        await other.loadURL('data:text/html,')
        return other.webContents.executeJavaScript(`knobloop.command({ type: 'panic' }).catch(String)`)
      },
      join(ROOT, 'out/preload/index.cjs'),
    )
    expect(refusal).toContain('own page')
  })
  server.close()
})
