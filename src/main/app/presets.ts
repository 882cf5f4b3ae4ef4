import { instrumentWithId } from '../../core/model/set/instrument-edits'
import { soundOf, type Sound } from '../../core/model/sound/sound'
import { UserError } from '../../core/util/user-error'
import type { AppServices } from './services'

/** Keeps an instrument's sound among the player's own presets, in place of one of the same type and name. */
export async function savePreset(
  { engine, settings, page, sounds }: AppServices,
  id: string,
  typed: string,
): Promise<void> {
  const name = typed.trim()
  if (!name) throw new UserError('Give the preset a name.')
  await engine.flush()
  const preset = await sounds.keepAsPreset(
    soundOf(instrumentWithId(engine.set, id), engine.set.channels, name),
  )
  settings.update({ presets: [...allBut(settings.current.presets, preset), preset] })
  page.notify({ level: 'info', text: `Saved the preset “${name}”.` })
}

export function removePreset({ settings }: AppServices, preset: Pick<Sound, 'type' | 'name'>): void {
  settings.update({ presets: allBut(settings.current.presets, preset) })
}

function allBut(presets: readonly Sound[], { type, name }: Pick<Sound, 'type' | 'name'>): Sound[] {
  return presets.filter((other) => other.type !== type || other.name !== name)
}
