import { expect } from '@playwright/test'
import { parseMidi } from 'midi-file'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { freshSet } from '../../src/core/model/set/knobs'
import { pickPeer, saveSetFile, test } from '../desktop/rig'
import { MODELS, Surface } from '../midi/grid-controllers'
import { answerDialogs } from '../support/app'
import { leftHeld, noteOns } from '../support/live-sets'
import { startMidiPeer, type TimedMessage } from '../support/midi-peer'

test.skip(process.platform === 'win32', 'Windows has no virtual MIDI ports')

const MODEL = MODELS['Launchpad X']
const { pad, side, buttons } = MODEL
const SHIFTED = {
  stop: (slot: number) => pad(slot, 3),
  playSong: pad(3, 7),
  recordPerformance: pad(6, 7),
  makeSong: pad(7, 7),
  undo: pad(1, 8),
}

/** Bars of 0.8 s, and takes of one bar. Each slot plays to its own channel of the synthesiser. */
function emptyPiece() {
  const set = freshSet()
  const slots = set.slots.map((slot, index) => ({
    ...slot,
    destination: { kind: 'port', port: '', midiChannel: index + 1 } as const,
    sync: 2,
    fixedLength: 2,
    quantise: { ...slot.quantise, grid: 0.25 },
  }))
  return { ...set, tempo: 150, signature: { beats: 2, unit: 4 } as const, slots }
}

/** The notes and CCs of a file that has one tempo. */
function timedMessagesOf(file: Buffer): TimedMessage[] {
  const { header, tracks } = parseMidi(file)
  const { microsecondsPerBeat } = tracks.flat().find((event) => event.type === 'setTempo')!
  return tracks.flatMap((track) => {
    let time = 0
    return track.flatMap((event) => {
      time += (event.deltaTime * microsecondsPerBeat) / 1e6 / header.ticksPerBeat!
      if (event.type === 'noteOn')
        return { time, bytes: [0x90 + event.channel, event.noteNumber, event.velocity] }
      return event.type === 'controller'
        ? { time, bytes: [0xb0 + event.channel, event.controllerType, event.value] }
        : []
    })
  })
}

/** The notes of each channel in turn, in seconds from the first. */
function music(messages: TimedMessage[]) {
  const notes = noteOns(messages)
  return notes
    .map(({ time, bytes }) => ({ time: time - notes[0]!.time, bytes }))
    .sort((a, b) => a.bytes[0]! - b.bytes[0]! || a.time - b.time)
}

function expectSame(heard: TimedMessage[], exported: TimedMessage[]) {
  const [live, file] = [music(heard), music(exported)]
  expect(live.map(({ bytes }) => bytes)).toEqual(file.map(({ bytes }) => bytes))
  // The notes lie on sixteenths, which are 100 ms apart.
  expect(Math.max(...live.map(({ time }, index) => Math.abs(time - file[index]!.time)))).toBeLessThan(0.03)
}

test('a piece of four sections is built and performed on a Launchpad, and exports as it was played', async ({
  start,
  folder,
  peer: synth,
}) => {
  const launchpad = await startMidiPeer(MODEL.port)
  let surface = new Surface(MODEL)
  const look = () => {
    for (const { bytes } of launchpad.received.splice(0)) surface.receive(bytes)
    return surface
  }
  const quickly = { intervals: [10], timeout: 10_000 }
  const shows = (control: number[], colour: string) =>
    expect.poll(() => look().colour(control), quickly).toBe(colour)
  const press = (...controls: number[][]) =>
    launchpad.send(
      ...controls.map((each) => [...each, 127]),
      ...controls.toReversed().map((each) => [...each, 0]),
    )

  async function record(slot: number, clip: number, pitch: number) {
    await press(pad(slot, clip))
    await shows(pad(slot, clip), 'flashing red')
    await synth.play([
      { time: 0, bytes: [0x90, pitch, 100] },
      { time: 0.05, bytes: [0x80, pitch, 0] },
    ])
    await shows(pad(slot, clip), 'green')
  }

  async function addScene(scene: number) {
    await shows(side(scene), 'dark')
    await press(side(scene))
    await shows(side(scene), 'green')
  }

  try {
    const driver = await start({ args: [saveSetFile(folder, 'Piece.knobloop', emptyPiece())] })
    await pickPeer(driver, synth)

    await test.step('the Launchpad is lit before it is pressed', async () => {
      await expect.poll(driver.notices).toContain('uses the profile Novation Launchpad X')
      await shows(buttons.shift, 'dim')
      expect(look().colour(pad(1, 1))).toBe('dark')
    })

    await test.step('four clips make four scenes', async () => {
      await record(1, 1, 36)
      await addScene(1)
      await record(2, 1, 60)
      await addScene(2)
      await record(1, 2, 41)
      await record(2, 2, 65)
      await addScene(3)
      await press(buttons.shift, SHIFTED.stop(1))
      await shows(pad(1, 2), 'yellow')
      await addScene(4)
      await press(buttons.delete, pad(1, 1))
      await shows(pad(1, 1), 'dark')
      await press(buttons.shift, SHIFTED.undo)
      await shows(pad(1, 1), 'yellow')
    })

    await test.step('a scene that is held stores a knob', async () => {
      await launchpad.send([...side(3), 127])
      await shows(side(3), 'red')
      await synth.play([90, 95, 100].map((value, step) => ({ time: 0.25 * step, bytes: [0xb0, 74, value] })))
      // Two devices' messages have no order within one period of the MIDI server.
      await expect.poll(() => synth.received.map(({ bytes }) => bytes)).toContainEqual([0xb1, 74, 100])
      await launchpad.send([...side(3), 0])
      await shows(side(3), 'green')
      await press(buttons.play)
      await shows(buttons.play, 'dim')
    })

    await test.step('it is set up again after replugging', async () => {
      await launchpad.unplug()
      await expect
        .poll(() => driver.read(({ live }) => live.midi.ports.inputs.join()))
        .not.toContain('Launchpad')
      launchpad.received.length = 0
      surface = new Surface(MODEL)
      await launchpad.plug()
      await shows(pad(1, 1), 'yellow')
    })

    synth.received.length = 0
    await test.step('the scenes are performed, and become the song', async () => {
      await press(buttons.shift, SHIFTED.recordPerformance)
      await press(side(1))
      for (const scene of [2, 3, 4]) {
        await shows(side(scene - 1), 'green')
        // Until a quarter of a beat after its line, a press would count for that line.
        await launchpad.play([
          { time: 1, bytes: [...side(scene), 127] },
          { time: 1, bytes: [...side(scene), 0] },
        ])
        await shows(side(scene), 'flashing green')
        await shows(side(scene - 1), 'flashing yellow')
      }
      await shows(side(4), 'green')
      expect([pad(1, 1), pad(1, 2), pad(2, 1)].map((each) => look().colour(each))).toEqual(
        Array(3).fill('yellow'),
      )
      await launchpad.play([
        { time: 1.45, bytes: [...buttons.play, 127] },
        { time: 1.45, bytes: [...buttons.play, 0] },
      ])
      await press(buttons.shift, SHIFTED.recordPerformance)
      await press(buttons.shift, SHIFTED.makeSong)
      await expect
        .poll(() => driver.read(({ set }) => set.song))
        .toEqual([1, 2, 3, 4].map((scene) => ({ scene, bars: 2 })))
    })
    const performed = synth.received.splice(0)

    await test.step('the song plays to its end', async () => {
      await press(buttons.shift, SHIFTED.playSong)
      for (const scene of [1, 2, 3, 4]) await shows(side(scene), 'green')
      await shows(buttons.play, 'dim')
    })
    const played = synth.received.splice(0)

    await test.step('its export is what the synthesiser got, both times', async () => {
      const file = join(folder, 'Piece.mid')
      await answerDialogs(driver.app, { save: file })
      await driver.request({ type: 'exportMidi', source: { kind: 'song' } })
      const exported = timedMessagesOf(readFileSync(file))
      expect(music(exported).map(({ bytes }) => bytes[1])).toEqual([
        36, 36, 36, 36, 41, 41, 60, 60, 65, 65, 65, 65,
      ])
      for (const heard of [performed, played]) {
        expectSame(heard, exported)
        expect(leftHeld(heard)).toEqual([])
      }
      for (const messages of [performed, played, exported])
        expect(messages.findLast(({ bytes }) => bytes[1] === 74)?.bytes).toEqual([0xb1, 74, 100])
    })

    await test.step('quitting hands the Launchpad back', async () => {
      await driver.quit('Don’t save')
      await expect.poll(() => [look().isInProgrammerMode, look().litCount]).toEqual([false, 0])
    })
  } finally {
    await launchpad.close()
  }
})
