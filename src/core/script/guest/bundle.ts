import { SCREEN } from '../../model/contract/screen'
import { MUSIC_TABLES } from '../music-tables'
import { seededRandom } from '../seeded-random'
import { installApi } from './api'
import { createFormatter } from './format'
import { installHelpers } from './helpers'
import { createKernel } from './kernel'
import { installMidi } from './midi'
import { installControlSpec } from './norns/controlspec'
import { installLattice } from './norns/lattice'
import { installLeftOut } from './norns/left-out'
import { installMetro } from './norns/metro'
import { installMusicUtil } from './norns/musicutil'
import { installOsc } from './norns/osc'
import { installParams } from './norns/params'
import { installScreen } from './norns/screen'
import { installSequins } from './norns/sequins'
import { installTab } from './norns/tab'
import { timerMaker } from './norns/timer'
import { installUtil } from './norns/util'
import { installPatterns } from './patterns'
import { HOOKS, SCRIPT_FILE, type Callable } from './protocol'

// The functions in this folder run inside the sandbox, and get there as their own source text. So none of them may
// use anything from outside its body, except types.

const PARTS = {
  createKernel,
  installApi,
  installHelpers,
  installPatterns,
  installMidi,
  installTab,
  installUtil,
  installMusicUtil,
  installSequins,
  installMetro,
  installLattice,
  installControlSpec,
  installParams,
  installScreen,
  installOsc,
  installLeftOut,
  timerMaker,
  createFormatter,
  seededRandom,
}

const FACTS = { file: SCRIPT_FILE, hooks: HOOKS, music: MUSIC_TABLES, screen: SCREEN }

function start(parts: typeof PARTS, facts: typeof FACTS, bridge: Callable): Callable {
  const { parse } = JSON
  const format = parts.createFormatter()
  const kernel = parts.createKernel(bridge, facts, format)
  parts.installApi(kernel)
  parts.installMidi(kernel)
  const offTheRecord = parts.installHelpers(kernel, format, parts.seededRandom)
  parts.installPatterns(kernel)
  parts.installTab(kernel)
  parts.installUtil(kernel)
  parts.installMusicUtil(kernel, facts.music)
  parts.installSequins(kernel)
  parts.installMetro(kernel, parts.timerMaker(kernel))
  parts.installLattice(kernel, parts.timerMaker(kernel))
  parts.installControlSpec(kernel)
  parts.installParams(kernel)
  parts.installScreen(kernel, facts.screen, offTheRecord)
  parts.installOsc(kernel)
  parts.installLeftOut(kernel)
  return (name) => {
    const handler = kernel.handlers[name as string] as Callable
    return (given: unknown) =>
      typeof given === 'string' ? handler(...(parse(given) as unknown[])) : handler(given)
  }
}

const parts = Object.entries(PARTS).map(([name, part]) => `${name}: ${part}`)

/** A function of the bridge to the host, whose result looks up the guest's handlers. esbuild may call `__name`. */
export const GUEST_SOURCE = `'use strict'; (bridge, __name = (fn) => fn) => (${start})({ ${parts.join()} }, ${JSON.stringify(FACTS)}, bridge)`
