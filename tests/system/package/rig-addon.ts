import { copyFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'

/** Where the machine has no ALSA sequencer, gives an installed copy the addon that speaks to the rig's JACK server. */
export function useRigAddon(appFolder) {
  if (!process.env.JACK_MIDI_ADDON) return
  const addon = join(
    appFolder,
    `node_modules/@julusian/midi/prebuilds/midi-linux-${process.arch}/node-napi-v7.node`,
  )
  // Fails if the addon was not shipped.
  rmSync(addon)
  copyFileSync(process.env.JACK_MIDI_ADDON, addon)
}
