import { cycleOf, travelAt } from '../../model/pattern/motion'
import { entryInScene, startInScene, type Scene } from '../../model/set/scene'
import { beatsPerBar } from '../../model/set/set'
import { lineAtOrAfter } from '../../time/grid'
import { modulo } from '../../util/numbers'
import type { LoopEnvironment } from './environment'
import type { Loop } from './loop'
import { cueOf } from './loop-state'

/** Cues the loops of a scene for the next bar, or for Play, lying against each other as they did when it was stored. */
export function cueScene(scene: Scene, all: readonly Loop[], environment: LoopEnvironment): void {
  const { clock, store, timeline } = environment
  const bar = beatsPerBar(store.set.signature)
  const loops = all.filter((loop) => loop.settings.pattern && !loop.hasTake)
  const startOf = (loop: Loop): { entry: number; rank: number } =>
    entryInScene(scene, loop.number, loop.settings)
  const wanted = loops
    .filter(({ number }) => scene.slots.includes(number))
    .sort((a, b) => startOf(a).rank - startOf(b).rank)
  const continuing = wanted.filter((loop) => loop.playing && !cueOf(loop.state)?.load)
  timeline.together(() => {
    for (const loop of continuing) loop.cues.carryOn()
    const beats = beatsIntoScene(scene, continuing, lineAtOrAfter(clock.beat, bar), bar)
    for (const loop of loops.filter((each) => !wanted.includes(each))) {
      if (loop.playing || cueOf(loop.state)?.load) loop.cues.cue('bar', { plays: false })
      else loop.stop()
    }
    for (const loop of wanted.filter((each) => !continuing.includes(each))) {
      const { settings, launcher } = loop
      if (clock.running)
        loop.cues.cue('bar', { travel: travelAtLine(scene, loop, continuing.length > 0 ? beats : 0) })
      else {
        loop.stored.update({ playing: true })
        launcher.plan(launcher.motionFrom(0, entryInScene(scene, loop.number, settings).entry))
      }
    }
  })
}

/** How far into the scene the loops that carry on will be at a line. Undefined unless one keeps to the bar. */
function beatsIntoScene(
  scene: Scene,
  continuing: readonly Loop[],
  line: number,
  bar: number,
): number | undefined {
  const isWholeBars = (beats: number): boolean => modulo(beats + 1e-6, bar) < 2e-6
  const places = continuing.flatMap(({ number, settings, status: { motion } }) => {
    const start = startInScene(scene, number, settings)
    if (!start || motion?.unit !== 'beats' || settings.direction === 'oneShot') return []
    const length = cycleOf(settings.pattern!, settings.direction) / motion.speed
    const beats = modulo((travelAt(motion, line) - start.entry) / motion.speed + 1e-6, length)
    return isWholeBars(length) && isWholeBars(beats - 1e-6)
      ? [{ length, beats: Math.round(beats / bar) * bar }]
      : []
  })
  return places.sort((a, b) => b.length - a.length)[0]?.beats
}

function travelAtLine(scene: Scene, { number, settings }: Loop, beatsIntoScene: number | undefined): number {
  const start = startInScene(scene, number, settings)
  if (!start || settings.direction === 'oneShot') return 0
  if (settings.sync > 0) return start.entry + (beatsIntoScene ?? 0) * settings.speed
  // A free loop drifts against those that carry on, so there is no place that it belongs in.
  return beatsIntoScene === 0 ? start.entry : 0
}
