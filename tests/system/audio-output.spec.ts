// Runs: foreground
import { expect, test, type Page } from '@playwright/test'
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { SCHEDULING_DELAY } from '../../src/core/sound/live/live-renderer'
import { renderChunks } from '../../src/core/engine/export/render'
import { Simulation } from '../../src/core/engine/export/simulate'
import { writeSet } from '../../src/core/formats/native/set-file'
import { band, FLOAT_MIX } from '../export/sets'
import { launchApp, ROOT, type RunningApp } from '../support/app'
import { peak } from '../support/audio-analysis'
import { HAS_SOUND_SERVER, startSoundServer } from '../support/sound-server'

async function launchPlaying(env?: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), 'knobloop-audio-'))
  const file = join(folder, 'band.knobloop')
  writeFileSync(file, [...writeSet(band({ name: 'Band' }))].join(''))
  const running = await launchApp({ args: [file], env })
  await expect(running.page.getByRole('banner')).toContainText(/band/i)
  rmSync(folder, { recursive: true })
  await running.page.evaluate(() => window.knobloop.command({ type: 'transport.play' }))
  return running
}

const level = async (page: Page) =>
  Number(await page.getByRole('meter', { name: 'Left level' }).getAttribute('aria-valuenow'))
const openSettings = (page: Page) => page.getByTitle(/^Audio output/).click()
const chooseBuffer = (page: Page, frames: string) =>
  page.getByRole('combobox', { name: 'Buffer size' }).selectOption(frames)

test.describe('the live sound', () => {
  let running: RunningApp
  test.beforeAll(async () => void (running = await launchPlaying()))
  test.afterAll(() => running.close())

  test('the built worklet gives the exporter’s samples for the same events', async () => {
    const set = band({
      script: "linslide('bass.cutoff', 3, 4000, 0); schedule('keys', 0.3, 0.5, 0.5, 333.3)",
    })
    const frames = 96000
    const exported = [new Float32Array(frames), new Float32Array(frames)]
    for await (const { frame, channels } of renderChunks(
      { set, options: FLOAT_MIX },
      { seconds: 2, frames, bytes: 0, stems: null },
    ))
      channels.forEach((samples, index) => exported[index]!.set(samples, frame))

    const simulation = await Simulation.create(set, { kind: 'set' })
    const events = [
      { time: 0, beat: 0, from: 'engine', type: 'reset', state: simulation.soundState },
      ...simulation.until(2),
    ]
    simulation.dispose()
    const module = readdirSync(join(ROOT, 'out/renderer/assets')).find((name) => name.startsWith('processor'))
    const { lookAhead, channels } = await running.page.evaluate(
      async ({ module, packet, frames }) => {
        const context = new OfflineAudioContext(2, frames + 128, 48000)
        await context.audioWorklet.addModule(`./assets/${module}`)
        const options = { outputChannelCount: [2], processorOptions: { bufferSeconds: 0.01 } }
        const node = new AudioWorkletNode(context, 'knobloop', options)
        node.connect(context.destination)
        const { port1, port2 } = new MessageChannel()
        port1.postMessage(packet)
        node.port.postMessage({ type: 'connect', port: port2 }, [port2])
        // The two ports keep no order between them, but each round trip lets the worklet read the other.
        let lookAhead = 0
        for (let trip = 0; trip < 20; trip++) {
          node.port.postMessage({ type: 'poll' })
          lookAhead = await new Promise(
            (done) => (node.port.onmessage = ({ data }) => done(data.lookAheadSeconds)),
          )
        }
        const buffer = await context.startRendering()
        // As text, because Playwright carries a typed array one number at a time.
        const asText = (samples: Float32Array) =>
          btoa(Array.from(new Uint8Array(samples.buffer), (byte) => String.fromCharCode(byte)).join(''))
        return { lookAhead, channels: [0, 1].map((index) => asText(buffer.getChannelData(index))) }
      },
      // Sent one delay after time 0, which puts time 0 on the first frame.
      { module, packet: { sentAt: SCHEDULING_DELAY, events }, frames },
    )
    for (const [index, samples] of exported.entries()) {
      const bytes = Uint8Array.from(Buffer.from(channels[index]!, 'base64'))
      const heard = new Float32Array(bytes.buffer).subarray(Math.round(lookAhead * 48000))
      expect(peak(samples)).toBeGreaterThan(0.05)
      expect(peak(samples.map((sample, frame) => sample - heard[frame]!))).toBe(0)
    }
  })

  test('it shows its figures, follows the buffer size, and returns after its device stops', async () => {
    const { page } = running
    await expect.poll(() => level(page)).toBeGreaterThan(-40)
    await page.evaluate(() => {
      const opened: AudioContext[] = []
      class Watched extends AudioContext {
        constructor(options?: AudioContextOptions) {
          super(options)
          opened.push(this)
        }
      }
      Object.assign(window, { opened, AudioContext: Watched })
    })
    const states = () => page.evaluate('opened.map((context) => context.state)')

    await openSettings(page)
    await expect(page.getByText(/\d+ ms live, \d+ ms for loops/)).toBeVisible()
    await chooseBuffer(page, '2048')
    await expect(page.getByText(/kHz, 2\d{3} frames/)).toBeVisible()
    expect(await states()).toEqual(['running'])

    // To the app, a context that takes no more sound is a device that has gone without a word.
    await page.evaluate('opened[0].suspend()')
    await expect(page.getByText(/Loops and MIDI play on/)).toBeVisible()
    await expect.poll(states).toEqual(['closed', 'running'])
    await expect.poll(() => level(page)).toBeGreaterThan(-40)
  })
})

test('the sound moves to the default device when the chosen one is unplugged, and back', async () => {
  test.skip(!HAS_SOUND_SERVER, 'It needs pulseaudio and pulseaudio-utils')
  const server = await startSoundServer()
  const loudness = (device: string) => expect.poll(async () => peak(await server.listen(device, 0.4)))
  let running: RunningApp | undefined
  try {
    server.plugIn('Speakers')
    const unplug = server.plugIn('Interface')
    running = await launchPlaying(server.env)
    const { page } = running
    await loudness('Speakers').toBeGreaterThan(0.01)

    await openSettings(page)
    await page.getByRole('combobox', { name: 'Audio device' }).selectOption({ label: 'Interface' })
    await loudness('Interface').toBeGreaterThan(0.01)
    await loudness('Speakers').toBe(0)

    unplug()
    await loudness('Speakers').toBeGreaterThan(0.01)
    await expect(page.getByText(/the default one is playing/)).toBeVisible()
    await loudness('Speakers').toBeGreaterThan(0.01)

    server.plugIn('Interface')
    await loudness('Interface').toBeGreaterThan(0.01)
  } finally {
    await running?.close()
    await server.stop()
  }
})
