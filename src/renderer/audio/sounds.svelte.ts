import { untrack } from 'svelte'
import { SvelteMap } from 'svelte/reactivity'
import { soundsAhead } from '../../core/model/set/sounds-in-use'
import type { InstrumentSettings } from '../../core/model/sound/instruments'
import { filesOf } from '../../core/model/sound/sound-files'
import { isSampled, ownSound, soundKey } from '../../core/model/sound/sound-finder'
import { session } from '../state/session.svelte'
import { SoundSupply, type SoundStatus } from './sound-supply'

const statuses = new SvelteMap<string, SoundStatus>()

export const soundSupply = new SoundSupply(
  (request) => window.knobloop.loadSound(request),
  (key, status) => (status ? statuses.set(key, status) : statuses.delete(key)),
)

/** Undefined for a synthesiser, and while the instrument's sound is on its way. */
export function soundStatus(instrument: InstrumentSettings | undefined | null): SoundStatus | undefined {
  return isSampled(instrument) ? statuses.get(soundKey(ownSound(instrument))) : undefined
}

export async function locateSound(file: string): Promise<void> {
  await session.request({ type: 'locateSound', file })
  retryFailed()
}

function retryFailed(): void {
  soundSupply.reload((_, status) => status?.problem !== undefined)
}

/** Call it once, after the first frame. */
export function startSounds(): void {
  const follow = (): void => {
    const { audition } = session.live
    soundSupply.want([...(isSampled(audition) ? [ownSound(audition)] : []), ...soundsAhead(session.set)])
  }
  session.replaced.listen(() => {
    follow()
    // In another set's folder, the same name is another file.
    soundSupply.reload(({ settings }) => filesOf(settings).length > 0)
  })
  // The user may have put a file back meanwhile.
  window.addEventListener('focus', retryFailed)
  $effect.root(() => {
    const set = $derived(session.set)
    const audition = $derived(session.live.audition)
    $effect(() => {
      void [set, audition]
      untrack(follow)
    })
  })
}
