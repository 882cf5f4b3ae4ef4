import { ipcMain } from 'electron'
import { isAbsolute } from 'node:path'
import { z } from 'zod'
import { inputMessageSchema } from '../../core/model/contract/audio-input'
import { commandSchema } from '../../core/model/contract/commands'
import { BANK_PLACES, soundRequestSchema } from '../../core/model/contract/sounds'
import { portNameSchema } from '../../core/model/names'
import { clipNumberSchema, slotNumberSchema } from '../../core/model/set/slot'
import { instrumentIdSchema } from '../../core/model/sound/instruments'
import { UserError } from '../../core/util/user-error'
import { CHANNELS } from '../../preload/channels'
import { openSoundFiles } from './adding-sounds'
import { AudioConnection } from './audio-connection'
import type { InputRecorder } from './hardware/input-recorder'
import { measureRoundTrip } from './hardware/measure'
import type { AppServices } from './services'
import { openFile } from './opening'
import { isOwnPage } from './page-server'
import type { PatternLibrary } from './pattern-library'
import { requestSchema } from './request-schema'
import type { RequestHandler } from './requests'

const nothing = z.undefined()
const droppedSchema = z.object({
  path: z.string(),
  slot: slotNumberSchema,
  clip: clipNumberSchema.optional(),
})
const droppedSamplesSchema = z.object({
  paths: z.array(z.string()),
  place: z.object({
    slot: slotNumberSchema,
    instrument: instrumentIdSchema.optional(),
    key: z.int().min(0).max(127).optional(),
  }),
})

/** Everything that the page can ask for. Each message is checked, and so is its sender. */
export function answerPage(
  services: AppServices,
  library: PatternLibrary,
  handleRequest: RequestHandler,
  recorder: InputRecorder,
): void {
  const { window, page, engine, sounds } = services
  const audio = new AudioConnection(engine, page)

  function answer<Message>(
    channel: string,
    schema: z.ZodType<Message>,
    act: (message: Message) => unknown,
  ): void {
    ipcMain.handle(channel, ({ sender, senderFrame }, message: unknown) => {
      const isFromPage =
        sender === window.webContents && senderFrame?.parent === null && isOwnPage(senderFrame.url)
      if (!isFromPage) throw new UserError('Only Knobloop’s own page may ask this.')
      const parsed = schema.safeParse(message)
      if (!parsed.success) throw new UserError(`Malformed message: ${z.prettifyError(parsed.error)}`)
      return act(parsed.data)
    })
  }

  answer(CHANNELS.connect, z.tuple([z.int(), z.boolean()]), (given) => page.connect(...given))
  answer(CHANNELS.command, commandSchema, (command) => engine.command(command))
  answer(CHANNELS.request, requestSchema, handleRequest)
  answer(CHANNELS.library, nothing, () => library.list())
  answer(CHANNELS.input, inputMessageSchema, (message) => recorder.input.emit(message))
  answer(CHANNELS.measure, portNameSchema, (port) => measureRoundTrip(engine, recorder, port))
  answer(CHANNELS.audioPort, nothing, () => {
    audio.connect()
    // The page asks for this once it is up.
    engine.setUp()
  })
  answer(CHANNELS.dropped, droppedSchema, ({ path, slot, clip }) =>
    services.inTurn(() => {
      if (clip) engine.command({ type: 'clip.select', slot, clip })
      return openFile(services, onDisk(path), slot)
    }),
  )
  answer(CHANNELS.droppedSamples, droppedSamplesSchema, ({ paths, place }) =>
    services.inTurn(() => openSoundFiles(services, paths.map(onDisk), place)),
  )
  answer(CHANNELS.loadSound, soundRequestSchema, (request) => sounds.load(request))
  answer(CHANNELS.banks, z.enum(BANK_PLACES), (place) => sounds.banks(place, engine.set))
}

function onDisk(path: string): string {
  if (isAbsolute(path)) return path
  throw new UserError('That is not a file on this computer. Save it to disk, then drop it.')
}
